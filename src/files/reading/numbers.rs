//! Numbers as files hold them: as text, or as bytes of some type and order.

use crate::Result;
use crate::base::memory::append;

/// What a number is read into: a finite `f64`, or an `i64`.
pub trait Numeric: Copy {
    fn from_whole(whole: i64) -> Self;

    fn from_real(real: f64) -> Option<Self>;

    fn from_text(word: &[u8]) -> Option<Self>;
}

impl Numeric for f64 {
    fn from_whole(whole: i64) -> Self {
        whole as f64
    }

    fn from_real(real: f64) -> Option<Self> {
        real.is_finite().then_some(real)
    }

    /// Every digit counts, also where the file declares single precision.
    fn from_text(word: &[u8]) -> Option<Self> {
        let text = str::from_utf8(word).ok()?;
        Self::from_real(text.parse().ok().or_else(|| with_fortran_exponent(word))?)
    }
}

impl Numeric for i64 {
    fn from_whole(whole: i64) -> Self {
        whole
    }

    fn from_real(real: f64) -> Option<Self> {
        (real.abs() <= (1_u64 << f64::MANTISSA_DIGITS) as f64 && real.fract() == 0.0).then_some(real as i64)
    }

    /// Programs that hold every number as a double write indices such as `3.0` or `3e+00`.
    #[inline]
    fn from_text(word: &[u8]) -> Option<Self> {
        if (1..=i64::MAX.ilog10() as usize).contains(&word.len()) && word.iter().all(u8::is_ascii_digit) {
            return Some(word.iter().fold(0, |whole, digit| 10 * whole + i64::from(digit - b'0')));
        }
        Self::from_real(f64::from_text(word)?)
    }
}

/// Reads `1.5D+01`.
#[cold]
fn with_fortran_exponent(word: &[u8]) -> Option<f64> {
    let mut buffer = [0; 64];
    let copy = buffer.get_mut(..word.len())?;
    copy.copy_from_slice(word);
    *copy.iter_mut().find(|letter| letter.eq_ignore_ascii_case(&b'd'))? = b'e';
    str::from_utf8(copy).ok()?.parse().ok()
}

/// How the numbers of an array are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// The type of a binary number. Whole numbers carry their size in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

impl Scalar {
    /// The type that PLY or either of VTK's formats calls `name`.
    pub fn named(name: &[u8]) -> Option<Self> {
        const NAMES: [(Scalar, &[&str]); 10] = [
            (Scalar::Signed(1), &["int8", "char", "signed_char"]),
            (Scalar::Signed(2), &["int16", "short"]),
            (Scalar::Signed(4), &["int32", "int", "vtkidtype"]),
            (Scalar::Signed(8), &["int64", "long"]),
            (Scalar::Unsigned(1), &["uint8", "uchar", "unsigned_char"]),
            (Scalar::Unsigned(2), &["uint16", "ushort", "unsigned_short"]),
            (Scalar::Unsigned(4), &["uint32", "uint", "unsigned_int"]),
            (Scalar::Unsigned(8), &["uint64", "unsigned_long"]),
            (Scalar::Single, &["float32", "float"]),
            (Scalar::Double, &["float64", "double"]),
        ];
        let name = if begins(name, "vtktype") { &name["vtktype".len()..] } else { name };
        NAMES.iter().find(|(_, names)| is_any(name, names)).map(|&(scalar, _)| scalar)
    }

    pub fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) => size,
            Self::Single => 4,
            Self::Double => 8,
        }
    }

    /// The number in `bytes`, which has this type's size.
    #[inline]
    pub fn decode<T: Numeric>(self, bytes: &[u8], encoding: Encoding) -> Option<T> {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = match (bytes, encoding == Encoding::BigEndian) {
            (&[a, b, c, d], false) => u32::from_le_bytes([a, b, c, d]).into(),
            (&[a, b, c, d, e, f, g, h], false) => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
            (_, false) => bytes.iter().rev().fold(0, append),
            (_, true) => bytes.iter().fold(0, append),
        };
        match self {
            Self::Signed(size) => Some(T::from_whole((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size))),
            Self::Unsigned(_) => Some(T::from_whole(bits as i64)),
            Self::Single => T::from_real(f32::from_bits(bits as u32).into()),
            Self::Double => T::from_real(f64::from_bits(bits)),
        }
    }
}

/// Appends coordinates to `points`, three at a time.
pub fn append_points(points: &mut Vec<[f64; 3]>, coordinates: &[f64]) -> Result<()> {
    append(points, coordinates.as_chunks().0)
}

/// Whether `word` is `keyword`, in any letter case.
#[inline]
pub fn is(word: &[u8], keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword.as_bytes())
}

pub fn is_any(word: &[u8], keywords: &[&str]) -> bool {
    keywords.iter().any(|keyword| is(word, keyword))
}

pub fn begins(text: &[u8], keyword: &str) -> bool {
    text.get(..keyword.len()).is_some_and(|start| is(start, keyword))
}

/// Where `keyword` first stands in `text`, in any letter case.
pub fn find(text: &[u8], keyword: &str) -> Option<usize> {
    let first = keyword.as_bytes()[0];
    (0..text.len()).find(|&at| text[at].eq_ignore_ascii_case(&first) && begins(&text[at..], keyword))
}

/// The start of a word of the file, fit for a message of one line.
pub fn quoted(word: &[u8]) -> String {
    const LONGEST: usize = 40;
    let start = String::from_utf8_lossy(&word[..word.len().min(LONGEST)]);
    let is_unprintable = |letter: char| letter.is_control() || letter == char::REPLACEMENT_CHARACTER;
    format!("'{}{}'", start.replace(is_unprintable, "?"), if word.len() > LONGEST { "..." } else { "" })
}
