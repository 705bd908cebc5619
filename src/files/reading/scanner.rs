//! Walks through a file of words and binary numbers, and names the place of a fault.

use std::fmt::Display;

use super::numbers::{Encoding, Numeric, Scalar, find, is, quoted};
use crate::base::memory::Grow;
use crate::{Context, Error, Result, Status};

/// The bytes that are read or written between two polls: about a millisecond's work.
pub const STRETCH: usize = 1 << 18;

/// What ends a word, beside blanks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Plain,
    /// `#` or `$` at the start of a word begins a comment.
    Comments,
    /// Likewise, and so does `#` within a word.
    Hash,
    /// As `Hash`, and each of `{ } =` is a word.
    Braces,
    /// OpenFOAM's: the comments of C++, and each of `( ) { } ;` is a word.
    Foam,
}

/// Ctrl-Z counts, with which DOS ended its text files.
#[inline]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | 0x1a)
}

#[inline]
pub fn ends_line(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The number of the line that holds the byte at `place`. Lines end in LF, CR LF or CR.
pub fn line_of(bytes: &[u8], place: usize) -> usize {
    let pairs = bytes[..place.min(bytes.len())].iter().zip(bytes.get(1..).unwrap_or_default());
    1 + pairs.filter(|&(&byte, &next)| (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))).count()
}

#[cold]
pub fn fault_on_line(bytes: &[u8], place: usize, cause: impl Display) -> Error {
    Error::new(Status::BadFile, format!("line {}: {cause}", line_of(bytes, place)))
}

/// A place in a file. Lines are counted only for a message, so that reading need not track them.
pub struct Scanner<'a, 'p> {
    bytes: &'a [u8],
    at: usize,
    /// Where the last word or binary number began.
    start: usize,
    syntax: Syntax,
    /// After binary numbers, lines mean nothing, and places are given in bytes.
    is_binary: bool,
    next_poll: usize,
    pub context: &'a mut Context<'p>,
}

impl<'a, 'p> Scanner<'a, 'p> {
    pub fn new(bytes: &'a [u8], syntax: Syntax, context: &'a mut Context<'p>) -> Self {
        Self { bytes, at: 0, start: 0, syntax, is_binary: false, next_poll: 0, context }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    /// Where the last word began.
    pub fn place(&self) -> usize {
        self.start
    }

    pub fn seek(&mut self, position: usize) {
        (self.at, self.start, self.next_poll) = (position, position, position);
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    #[inline]
    pub fn poll(&mut self) -> Result<()> {
        if self.at < self.next_poll {
            return Ok(());
        }
        self.next_poll = self.at + STRETCH;
        self.context.advance(self.at as f64 / self.bytes.len().max(1) as f64)
    }

    /// An error at the last word or number.
    pub fn fault(&self, cause: impl Display) -> Error {
        self.fault_at(self.start, cause)
    }

    #[cold]
    pub fn fault_at(&self, place: usize, cause: impl Display) -> Error {
        if self.is_binary {
            return Error::new(Status::BadFile, format!("byte {place}: {cause}"));
        }
        fault_on_line(self.bytes, place, cause)
    }

    /// The error for `word`, which was just read where `what` belongs.
    #[cold]
    pub fn unexpected(&self, what: &str, word: &[u8]) -> Error {
        if word.is_empty() {
            let ended = if self.rest().is_empty() { "file" } else { "line" };
            return self.fault(format_args!("expected {what}, but the {ended} ends"));
        }
        let has_comma = word.iter().any(|byte| b",;".contains(byte)) && word.iter().any(u8::is_ascii_digit);
        let advice = if has_comma { "; put spaces between numbers, and a point before decimals" } else { "" };
        self.fault(format_args!("expected {what}, not {}{advice}", quoted(word)))
    }

    #[inline]
    fn skip_while(&mut self, goes_on: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().position(|&byte| !goes_on(byte)).unwrap_or(self.rest().len());
    }

    /// Moves to the next word, or at most to the end of the line.
    #[inline]
    fn skip_blanks(&mut self, across_lines: bool) {
        loop {
            self.skip_while(|byte| is_blank(byte) && (across_lines || !ends_line(byte)));
            match (self.syntax, self.rest()) {
                (Syntax::Comments | Syntax::Hash | Syntax::Braces, [b'#' | b'$', ..])
                | (Syntax::Foam, [b'/', b'/', ..]) => {
                    self.skip_while(|byte| !ends_line(byte));
                }
                (Syntax::Foam, [b'/', b'*', comment @ ..]) => {
                    let length = comment.windows(2).position(|pair| pair == b"*/");
                    self.at = length.map_or(self.bytes.len(), |length| self.at + length + "/**/".len());
                }
                _ => return,
            }
        }
    }

    #[inline]
    fn word_here(&mut self) -> &'a [u8] {
        let first = self.at;
        match self.syntax {
            Syntax::Plain | Syntax::Comments => self.skip_while(|byte| !is_blank(byte)),
            Syntax::Hash => self.skip_while(|byte| !is_blank(byte) && byte != b'#'),
            Syntax::Braces if matches!(self.rest(), [b'{' | b'}' | b'=', ..]) => self.at += 1,
            Syntax::Braces => self.skip_while(|byte| !is_blank(byte) && !b"#{}=".contains(&byte)),
            Syntax::Foam => {
                let stands_alone = |byte| matches!(byte, b'(' | b')' | b'{' | b'}' | b';' | b'/' | b'"');
                self.skip_while(|byte| !is_blank(byte) && !stands_alone(byte));
                if self.at == first && self.rest().first().is_some_and(|&byte| stands_alone(byte)) {
                    self.at += 1;
                    if self.bytes[first] == b'"' {
                        self.skip_while(|byte| byte != b'"');
                        self.at = self.bytes.len().min(self.at + 1);
                    }
                }
            }
        }
        // At the end, a message names the last line that holds something.
        if self.at > first {
            self.start = first;
        }
        &self.bytes[first..self.at]
    }

    /// The next word. It is empty at the end of the file.
    #[inline]
    pub fn word(&mut self) -> &'a [u8] {
        self.skip_blanks(true);
        self.word_here()
    }

    /// The next word. It is empty at the end of the line.
    #[inline]
    pub fn word_on_line(&mut self) -> &'a [u8] {
        self.skip_blanks(false);
        self.word_here()
    }

    /// Moves to the next word, and tells whether there is one.
    pub fn has_word(&mut self) -> bool {
        self.skip_blanks(true);
        self.at < self.bytes.len()
    }

    pub fn has_word_on_line(&mut self) -> bool {
        self.skip_blanks(false);
        self.rest().first().is_some_and(|&byte| !ends_line(byte))
    }

    /// Moves to the first byte of the next line.
    pub fn skip_line(&mut self) {
        self.skip_while(|byte| !ends_line(byte));
        self.at += if self.rest().starts_with(b"\r\n") { 2 } else { self.rest().len().min(1) };
    }

    /// The rest of the line, as it stands. The scanner stops at its end.
    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let first = self.at;
        self.skip_while(|byte| !ends_line(byte));
        &self.bytes[first..self.at]
    }

    /// Reads the next word only if it is `keyword`.
    #[inline]
    pub fn accept(&mut self, keyword: &str) -> bool {
        let before = (self.at, self.start);
        let is_there = is(self.word(), keyword);
        if !is_there {
            (self.at, self.start) = before;
        }
        is_there
    }

    pub fn expect(&mut self, keyword: &str) -> Result<()> {
        let word = self.word();
        if is(word, keyword) { Ok(()) } else { Err(self.unexpected(&format!("'{keyword}'"), word)) }
    }

    pub fn expect_end(&mut self, after: &str) -> Result<()> {
        match self.word() {
            [] => Ok(()),
            word => Err(self.unexpected(&format!("the end of the file after {after}"), word)),
        }
    }

    /// The number in `word`, which was just read.
    #[inline]
    pub fn parse<T: Numeric>(&mut self, word: &[u8], what: &str) -> Result<T> {
        self.poll()?;
        T::from_text(word).ok_or_else(|| self.unexpected(what, word))
    }

    #[inline]
    pub fn number<T: Numeric>(&mut self, what: &str) -> Result<T> {
        let word = self.word();
        self.parse(word, what)
    }

    /// A number that is not negative.
    pub fn count(&mut self, what: &str) -> Result<usize> {
        let word = self.word();
        usize::try_from(self.parse::<i64>(word, what)?).map_err(|_| self.unexpected(what, word))
    }

    /// Refuses a count of `things`, of at least `size` bytes each, for which the rest of the file is too short.
    pub fn require_room(&self, count: usize, size: usize, things: &str) -> Result<()> {
        let left = self.rest().len();
        if count.checked_mul(size).is_some_and(|needed| needed <= left) {
            return Ok(());
        }
        Err(self.fault(format_args!("the file ends too early: {left} bytes cannot hold {count} {things}")))
    }

    /// The next `size` bytes.
    #[inline]
    pub fn take(&mut self, size: usize, what: &str) -> Result<&'a [u8]> {
        self.poll()?;
        (self.start, self.is_binary) = (self.at, true);
        let Some(bytes) = self.rest().get(..size) else {
            return Err(self.fault(format_args!("expected {what}, but the file ends")));
        };
        self.at += size;
        Ok(bytes)
    }

    /// One number, as text or as a binary `scalar`.
    #[inline]
    pub fn value<T: Numeric>(&mut self, scalar: Scalar, encoding: Encoding, what: &str) -> Result<T> {
        if encoding == Encoding::Text {
            return self.number(what);
        }
        let bytes = self.take(scalar.size(), what)?;
        let unfit = || self.fault(format_args!("expected {what}, not the bytes {bytes:02x?}"));
        scalar.decode(bytes, encoding).ok_or_else(unfit)
    }

    /// Passes `word`, which was just read. It must be a number, but is of no use here, and so need not be finite.
    pub fn pass_number(&mut self, word: &[u8], what: &str) -> Result<()> {
        // Each C library has its own words for these, such as `-nan(ind)`.
        match ["nan", "inf"].iter().any(|sign| find(word, sign).is_some()) {
            true => self.poll(),
            false => self.parse::<f64>(word, what).map(drop),
        }
    }

    /// Appends `count` numbers to `values`.
    pub fn values<T: Numeric>(
        &mut self,
        count: usize,
        scalar: Scalar,
        encoding: Encoding,
        what: &str,
        values: &mut Vec<T>,
    ) -> Result<()> {
        // As text, each number takes a blank and a digit.
        self.require_room(count, if encoding == Encoding::Text { 2 } else { scalar.size() }, "numbers")?;
        values.make_room(count)?;
        for _ in 0..count {
            values.push(self.value(scalar, encoding, what)?);
        }
        Ok(())
    }

    /// Passes `count` numbers that are of no use here, and so need not be finite.
    pub fn skip_values(&mut self, count: usize, scalar: Scalar, encoding: Encoding) -> Result<()> {
        if encoding != Encoding::Text {
            self.require_room(count, scalar.size(), "numbers")?;
            return self.take(count * scalar.size(), "a number").map(drop);
        }
        for _ in 0..count {
            self.poll()?;
            if self.word().is_empty() {
                return Err(self.unexpected("a number", b""));
            }
        }
        Ok(())
    }
}
