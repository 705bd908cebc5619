//! The numbers of an MSH file, in the form that its first section states.

use crate::Result;
use crate::files::reading::numbers::{Encoding, Scalar};
use crate::files::reading::scanner::Scanner;

pub struct MshStream<'a, 'p> {
    pub scanner: Scanner<'a, 'p>,
    pub encoding: Encoding,
    /// In version 4, nodes and elements come in blocks, one for each entity of the geometry.
    pub has_entities: bool,
    /// The type of counts, and of the tags of nodes and elements.
    size_type: Scalar,
}

impl<'a, 'p> MshStream<'a, 'p> {
    /// Reads the rest of `$MeshFormat`.
    pub fn open(mut scanner: Scanner<'a, 'p>) -> Result<Self> {
        let version: f64 = scanner.number("the version")?;
        let has_entities = version == 4.1;
        if !has_entities && !(2.0..=2.2).contains(&version) {
            let cause = format_args!(
                "version {version:?} is not read; convert it with `gmsh old.msh -save -o new.msh`"
            );
            return Err(scanner.fault(cause));
        }
        let (is_binary, size) = (scanner.count("0 for text or 1 for binary")? > 0, scanner.count("a size")?);
        let mut encoding = Encoding::Text;
        if is_binary {
            if size != 8 && !(size == 4 && has_entities) {
                return Err(scanner.fault(format_args!("binary numbers of {size} bytes are not read")));
            }
            scanner.skip_line();
            encoding = match scanner.take(4, "the number 1")? {
                [1, 0, 0, 0] => Encoding::LittleEndian,
                [0, 0, 0, 1] => Encoding::BigEndian,
                _ => return Err(scanner.fault("expected the number 1, which shows the order of bytes")),
            };
        }
        scanner.expect("$EndMeshFormat")?;
        let size_type = if has_entities && is_binary { Scalar::Unsigned(size) } else { Scalar::Signed(4) };
        Ok(Self { scanner, encoding, has_entities, size_type })
    }

    /// Binary numbers begin on the next line.
    pub fn begin_numbers(&mut self) {
        if self.encoding != Encoding::Text {
            self.scanner.skip_line();
        }
    }

    #[inline]
    pub fn int(&mut self, what: &str) -> Result<i64> {
        self.scanner.value(Scalar::Signed(4), self.encoding, what)
    }

    #[inline]
    pub fn tag(&mut self, what: &str) -> Result<i64> {
        self.scanner.value(self.size_type, self.encoding, what)
    }

    /// The number of some `things` that follow.
    pub fn count(&mut self, things: &str) -> Result<usize> {
        let count = usize::try_from(self.tag("a count")?).unwrap_or(usize::MAX);
        self.scanner.require_room(count, 2, things).map(|()| count)
    }

    pub fn dimension(&mut self) -> Result<usize> {
        match self.int("a dimension")? {
            dimension @ 0..=3 => Ok(dimension as usize),
            other => Err(self.scanner.fault(format_args!("expected a dimension up to 3, not {other}"))),
        }
    }

    pub fn point(&mut self) -> Result<[f64; 3]> {
        let mut coordinate = || self.scanner.value(Scalar::Double, self.encoding, "a finite coordinate");
        Ok([coordinate()?, coordinate()?, coordinate()?])
    }

    pub fn skip_reals(&mut self, count: usize) -> Result<()> {
        self.scanner.skip_values(count, Scalar::Double, self.encoding)
    }

    /// Passes a count, and then as many integers.
    pub fn skip_list(&mut self) -> Result<()> {
        let count = self.count("tags")?;
        self.scanner.skip_values(count, Scalar::Signed(4), self.encoding)
    }

    /// Reads how the sections of nodes and elements begin: the numbers of blocks and of `things`.
    pub fn begin_blocks(&mut self, things: &str) -> Result<(usize, usize)> {
        self.begin_numbers();
        let counts = (self.count("blocks")?, self.count(things)?);
        self.tag("the least tag")?;
        self.tag("the greatest tag").map(|_| counts)
    }

    /// In text, a number too many or too few must not shift all that follow.
    #[inline]
    pub fn end_line(&mut self, thing: &str) -> Result<()> {
        if self.encoding == Encoding::Text && self.scanner.has_word_on_line() {
            return Err(self
                .scanner
                .fault(format_args!("this line or the one before does not hold one {thing}")));
        }
        Ok(())
    }

    pub fn require_total(&self, found: usize, stated: usize, things: &str) -> Result<()> {
        if found != stated {
            return Err(self
                .scanner
                .fault(format_args!("the blocks have {found} {things}, but the section states {stated}")));
        }
        Ok(())
    }
}
