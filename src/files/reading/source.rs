//! A file's bytes: read whole, unpacked if gzip packed them, and in UTF-8 if they were UTF-16.

use std::fs::File;
use std::io::{self, Read};
#[cfg(unix)]
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

use encoding_rs::{CoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use super::scanner::STRETCH;
use crate::base::error::fail;
use crate::base::memory::{Grow, append, zeros};
use crate::{Context, Error, Result, Status};

/// The most bytes in a file that is read, and in all that is unpacked from it.
pub const MAX_FILE_SIZE: u64 = 1 << 32;

/// gzip may shrink a file by this factor. Its own limit is 1032, and the points of a regular grid reach about 30.
const MOST_GZIP_RATIO: usize = 250;

/// A binary STL file has a header that ends with the number of triangles, and then a record for each.
pub const STL_HEADER: usize = 84;
pub const STL_RECORD: usize = 50;

/// The number of triangles that the header of a binary STL file states.
pub fn stl_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(..STL_HEADER)?.last_chunk()?) as usize)
}

/// Only the size tells for sure, since many binary headers begin with `solid`, as a text does.
pub fn is_whole_binary_stl(bytes: &[u8]) -> bool {
    stl_count(bytes).is_some_and(|count| count.checked_mul(STL_RECORD) == Some(bytes.len() - STL_HEADER))
}

/// The end of a path, which leaves room in a message for the cause.
pub fn shown(path: &Path) -> String {
    const LONGEST: usize = 200;
    let text = path.to_string_lossy().replace(char::is_control, "?");
    match text.len().checked_sub(LONGEST) {
        Some(excess) => format!("...{}", &text[text.ceil_char_boundary(excess)..]),
        None => text,
    }
}

#[cold]
pub fn cannot(verb: &str, path: &Path, cause: &io::Error) -> Error {
    Error::new(Status::CannotAccessFile, format!("cannot {verb} {}: {cause}", shown(path)))
}

/// The contents of the file at `path`.
pub fn load(path: &Path, context: &mut Context) -> Result<Vec<u8>> {
    let name = shown(path);
    let facts = path.metadata().map_err(|cause| cannot("open", path, &cause))?;
    if facts.is_dir() {
        fail!(CannotAccessFile, "cannot open {name}: it is a folder");
    }
    // A terminal would wait for ever, and other devices never end.
    #[cfg(unix)]
    if facts.file_type().is_char_device() || facts.file_type().is_block_device() {
        fail!(CannotAccessFile, "cannot open {name}: it is a device");
    }
    let too_large =
        || Error::new(Status::TooLarge, format!("{name} is over the limit of {MAX_FILE_SIZE} bytes"));
    let size =
        usize::try_from(facts.len()).ok().filter(|_| facts.len() <= MAX_FILE_SIZE).ok_or_else(too_large)?;
    let file = File::open(path).map_err(|cause| cannot("open", path, &cause))?;
    let mut bytes = Vec::new();
    bytes.make_room(size)?;
    let explain = |cause| cannot("read", path, &cause);
    // A pipe tells no size.
    pour(file, context, explain, |part| {
        if (bytes.len() + part.len()) as u64 > MAX_FILE_SIZE {
            Err(too_large())
        } else {
            append(&mut bytes, part)
        }
    })?;
    // The header of a binary STL file may begin with anything.
    if bytes.starts_with(&[0x1f, 0x8b]) && !is_whole_binary_stl(&bytes) {
        bytes = gunzip(&bytes, &name, context)?;
    }
    let (encoding, mark) = match (Encoding::for_bom(&bytes), &bytes[..]) {
        _ if is_whole_binary_stl(&bytes) => return Ok(bytes),
        (Some(marked), _) => marked,
        (_, [1..127, 0, 1..127, 0, 1..127, 0, ..]) => (UTF_16LE, 0),
        (_, [0, 1..127, 0, 1..127, 0, 1..127, ..]) => (UTF_16BE, 0),
        _ => return Ok(bytes),
    };
    if encoding != UTF_8 {
        return decoded(encoding, &bytes[mark..]);
    }
    // Binary data may follow, which must keep its place.
    bytes[..mark].fill(b' ');
    Ok(bytes)
}

/// Hands all of `source` to `receive`, part by part.
fn pour(
    mut source: impl Read,
    context: &mut Context,
    explain: impl Fn(io::Error) -> Error,
    mut receive: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let mut buffer = [0; STRETCH / 8];
    loop {
        context.poll()?;
        match source.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(count) => receive(&buffer[..count])?,
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(explain(cause)),
        }
    }
}

/// The size that gzip states at its end cannot be trusted, so a first pass measures it and keeps nothing.
fn gunzip(packed: &[u8], name: &str, context: &mut Context) -> Result<Vec<u8>> {
    let most = MAX_FILE_SIZE.min(packed.len().saturating_mul(MOST_GZIP_RATIO).max(STRETCH) as u64);
    let explain = |cause| Error::new(Status::BadFile, format!("the data is cut short or damaged ({cause})"));
    let (mut size, mut decoder) = (0, MultiGzDecoder::new(packed));
    let measured = pour(&mut decoder, context, explain, |part| {
        size += part.len() as u64;
        if size > most {
            fail!(
                TooLarge,
                "{name} unpacks to more than {most} bytes, the limit for a gzip file of its size"
            );
        }
        Ok(())
    });
    if let Err(error) = &measured
        && error.status() == Status::BadFile
    {
        let place = packed.len() - decoder.get_ref().len();
        fail!(BadFile, "{name} (seems to be gzip), byte {place}: {error}");
    }
    measured?;
    let mut bytes = Vec::new();
    bytes.make_room(usize::try_from(size).unwrap_or(usize::MAX))?;
    pour(MultiGzDecoder::new(packed), context, explain, |part| append(&mut bytes, part))?;
    Ok(bytes)
}

fn decoded(encoding: &'static Encoding, bytes: &[u8]) -> Result<Vec<u8>> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = zeros(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(usize::MAX))?;
    let (outcome, _, length, _) = decoder.decode_to_utf8(bytes, &mut text, true);
    assert!(outcome == CoderResult::InputEmpty);
    text.truncate(length);
    Ok(text)
}

/// A name in a file, as text of one line. What is no UTF-8 comes from Windows.
pub fn name_from(bytes: &[u8]) -> Result<String> {
    let encoding = if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    let mut text = decoded(encoding, bytes)?;
    text.iter_mut().filter(|byte| byte.is_ascii_control()).for_each(|byte| *byte = b' ');
    Ok(String::from_utf8(text).expect("it was decoded to UTF-8"))
}
