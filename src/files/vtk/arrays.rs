//! The numbers of the arrays in VTK's XML formats.
//!
//! Binary data is its size and then its bytes. Compressed data is the number of blocks, the size of a block, that of
//! the last one, each block's compressed size, and then the blocks. Either may be written as base64.

use std::borrow::Cow;
use std::fmt::Display;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::compression::{Codec, Unpacker};
use super::document::{DataArray, Document, Storage};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::files::reading::numbers::Numeric;
use crate::files::reading::scanner::{STRETCH, Scanner, Syntax, fault_on_line, is_blank};
use crate::files::reading::source::MAX_FILE_SIZE;
use crate::{Context, Error, Result, Status};

pub struct ArrayReader<'a> {
    bytes: &'a [u8],
    document: &'a Document,
    /// The bytes of the file that binary arrays have used.
    used: usize,
    /// The numbers that were unpacked, also from the files of earlier pieces.
    unpacked: &'a mut usize,
}

impl<'a> ArrayReader<'a> {
    pub fn new(bytes: &'a [u8], document: &'a Document, unpacked: &'a mut usize) -> Self {
        Self { bytes, document, used: 0, unpacked }
    }

    pub fn fault(&self, array: &DataArray, cause: impl Display) -> Error {
        fault_on_line(self.bytes, array.place, format_args!("the array '{}' {cause}", array.name))
    }

    /// The array's numbers, of which there must be `count` if that is known.
    pub fn read<T: Numeric>(
        &mut self,
        array: &DataArray,
        count: Option<usize>,
        context: &mut Context,
    ) -> Result<Vec<T>> {
        let what = if ["Points", "Coordinates"].contains(&array.parent) {
            "a finite coordinate"
        } else {
            "a whole number"
        };
        let mut values = Vec::new();
        if array.storage == Storage::Text {
            // The scanner sees the file only to the array's end, so that it cannot tell the share that is done.
            context.stage(0.0, 0.0, |context| {
                let mut scanner = Scanner::new(&self.bytes[..array.content.end], Syntax::Plain, context);
                scanner.seek(array.content.start);
                while scanner.has_word() {
                    values.try_push(scanner.number(what)?)?;
                }
                Ok(())
            })?;
        } else {
            let size = array.scalar.size();
            let data = self.data(array, count.map(|count| count.saturating_mul(size)), context);
            let data = data.map_err(|error| {
                if error.status() == Status::BadFile { self.fault(array, error) } else { error }
            })?;
            values.make_room(data.len() / size)?;
            for stretch in data.chunks(STRETCH) {
                context.poll()?;
                for bytes in stretch.chunks_exact(size) {
                    let unfit =
                        || self.fault(array, format_args!("needs {what} as its number {}", values.len()));
                    values.push(array.scalar.decode(bytes, self.document.order).ok_or_else(unfit)?);
                }
            }
        }
        match count {
            Some(count) if count != values.len() => {
                Err(self.fault(array, format_args!("has {} numbers, where {count} are needed", values.len())))
            }
            _ => Ok(values),
        }
    }

    /// The bytes of a binary array. Messages continue "the array 'name'".
    fn data(
        &mut self,
        array: &DataArray,
        needed: Option<usize>,
        context: &mut Context,
    ) -> Result<Cow<'a, [u8]>> {
        let (rest, is_base64) = match (array.storage, self.document.appended) {
            (Storage::Appended(_), None) => fail!(BadFile, "is appended, but the file has no appended data"),
            (Storage::Appended(offset), Some((start, is_base64))) => {
                match self.bytes[start..].get(offset..) {
                    Some(rest) => (rest, is_base64),
                    None => fail!(BadFile, "has the offset {offset}, but the file ends before it"),
                }
            }
            _ => (&self.bytes[array.content.clone()], true),
        };
        let mut stream = ByteStream { rest, is_base64, spare: Vec::new() };
        if needed == Some(0) {
            return Ok(Cow::Borrowed(&[]));
        }
        let check = |size: usize| match needed {
            Some(needed) if needed != size => fail!(BadFile, "has {size} bytes, where {needed} are needed"),
            _ => Ok(()),
        };
        let data = if let Some(compressor) = self.document.compressor {
            Cow::Owned(self.unpack(compressor, array, &mut stream, check, context)?)
        } else {
            let size = self.sizes(&mut stream, 1, context)?[0];
            check(size)?;
            stream.take(size, context)?
        };
        // Otherwise a small file could name the same bytes in a million pieces.
        self.used += rest.len() - stream.rest.len();
        if self.used > self.bytes.len() {
            fail!(BadFile, "shares its bytes with other arrays");
        }
        Ok(data)
    }

    fn sizes(&self, stream: &mut ByteStream, count: usize, context: &mut Context) -> Result<Vec<usize>> {
        let Document { size_type, order, .. } = *self.document;
        let (bytes, mut sizes) = (stream.take(count.saturating_mul(size_type.size()), context)?, Vec::new());
        let size = |bytes| size_type.decode::<i64>(bytes, order).and_then(|size| usize::try_from(size).ok());
        sizes.assign(bytes.chunks_exact(size_type.size()).map(|bytes| size(bytes).unwrap_or(usize::MAX)))?;
        Ok(sizes)
    }

    fn unpack(
        &mut self,
        compressor: Codec,
        array: &DataArray,
        stream: &mut ByteStream,
        check: impl Fn(usize) -> Result<()>,
        context: &mut Context,
    ) -> Result<Vec<u8>> {
        let head = self.sizes(stream, 3, context)?;
        let (count, full, last) = (head[0], head[1], if head[2] == 0 { head[1] } else { head[2] });
        let size = if count == 0 { 0 } else { full.saturating_mul(count - 1).saturating_add(last) };
        check(size)?;
        let packed_sizes = self.sizes(stream, count, context)?;
        let packed =
            stream.take(packed_sizes.iter().fold(0, |sum, &size| size.saturating_add(sum)), context)?;
        if size / compressor.most_ratio() > packed.len() {
            fail!(
                BadFile,
                "states a size of {size} bytes, which {} compressed bytes cannot hold",
                packed.len()
            );
        }
        *self.unpacked = self.unpacked.saturating_add(size / array.scalar.size());
        let taken = (*self.unpacked as u64).saturating_mul(size_of::<f64>() as u64);
        if taken > MAX_FILE_SIZE {
            fail!(
                TooLarge,
                "the arrays unpack to at least {taken} bytes, at 8 a number; the limit is {MAX_FILE_SIZE}"
            );
        }
        let (mut unpacker, mut rest) = (Unpacker::new(compressor), &packed[..]);
        for (index, &length) in packed_sizes.iter().enumerate() {
            let block = rest.split_off(..length).unwrap_or_default();
            if !unpacker.unpack(block, if index + 1 == count { last } else { full }, context)? {
                fail!(BadFile, "is damaged in its compressed block {index}");
            }
        }
        Ok(unpacker.data)
    }
}

/// Bytes that are stored as they are, or as base64 in parts that may each end in padding.
struct ByteStream<'a> {
    rest: &'a [u8],
    is_base64: bool,
    /// Bytes that were decoded with the last ones that were taken.
    spare: Vec<u8>,
}

impl<'a> ByteStream<'a> {
    fn take(&mut self, count: usize, context: &mut Context) -> Result<Cow<'a, [u8]>> {
        let left = if self.is_base64 { self.spare.len() + self.rest.len() / 4 * 3 } else { self.rest.len() };
        if count > left {
            fail!(BadFile, "needs {count} more bytes, but its data ends after at most {left}");
        }
        if !self.is_base64 {
            return Ok(Cow::Borrowed(self.rest.split_off(..count).unwrap_or_default()));
        }
        let (mut bytes, mut letters) = (std::mem::take(&mut self.spare), Vec::new());
        bytes.make_room(count + 2)?;
        while bytes.len() < count {
            context.poll()?;
            self.gather(STRETCH.min((count - bytes.len()).div_ceil(3) * 4), &mut letters)?;
            if letters.is_empty() || letters.contains(&b'<') {
                fail!(BadFile, "needs {count} more bytes, but its data ends before them");
            }
            let first = bytes.len();
            bytes.try_resize(first + letters.len().div_ceil(4) * 3, 0)?;
            match STANDARD.decode_slice(&letters, &mut bytes[first..]) {
                Ok(length) => bytes.truncate(first + length),
                Err(_) => fail!(BadFile, "is cut short, or is no base64, after {first} of {count} bytes"),
            }
        }
        self.spare = bytes.split_off(count);
        Ok(Cow::Owned(bytes))
    }

    /// Takes up to `most` letters, without blanks, and stops after padding.
    fn gather(&mut self, most: usize, letters: &mut Vec<u8>) -> Result<()> {
        letters.clear();
        letters.make_room(most)?;
        while letters.len() < most && !self.rest.is_empty() {
            let ahead = &self.rest[..self.rest.len().min(most - letters.len())];
            let run = ahead.iter().position(|&letter| is_blank(letter) || letter == b'=');
            letters.extend_from_slice(&ahead[..run.unwrap_or(ahead.len())]);
            self.rest = &self.rest[run.map_or(ahead.len(), |run| run + 1)..];
            if run.is_some_and(|run| ahead[run] == b'=') {
                letters.push(b'=');
                if letters.len().is_multiple_of(4) {
                    break;
                }
            }
        }
        Ok(())
    }
}
