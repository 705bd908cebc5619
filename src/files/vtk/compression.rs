//! The compressors of VTK's XML formats. Each packs an array in blocks.

use std::io::Read;

use flate2::{Decompress, FlushDecompress};
use lzma_rust2::XzReader;

use crate::base::memory::Grow;
use crate::files::reading::scanner::STRETCH;
use crate::{Context, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    Zlib,
    Lz4,
    Lzma,
}

impl Codec {
    pub const NAMES: [(&str, Option<Self>); 4] = [
        ("", None),
        ("vtkZLibDataCompressor", Some(Self::Zlib)),
        ("vtkLZ4DataCompressor", Some(Self::Lz4)),
        ("vtkLZMADataCompressor", Some(Self::Lzma)),
    ];

    /// The most that it shrinks anything. zlib's longest match, of 258 bytes, takes two bits, and a byte of LZ4
    /// lengthens a match by 255. LZMA can do more, but not on VTK's blocks of 32 KiB, so it is held to zlib's ratio.
    pub fn most_ratio(self) -> usize {
        if self == Self::Lz4 { 255 } else { 1032 }
    }
}

/// Unpacks one block after another.
pub struct Unpacker {
    compressor: Codec,
    inflater: Decompress,
    pub data: Vec<u8>,
}

impl Unpacker {
    pub fn new(compressor: Codec) -> Self {
        Self { compressor, inflater: Decompress::new(true), data: Vec::new() }
    }

    /// Appends the contents of a block, and tells whether they are sound and have `size` bytes.
    pub fn unpack(&mut self, block: &[u8], size: usize, context: &mut Context) -> Result<bool> {
        let Self { inflater, data, .. } = self;
        match self.compressor {
            Codec::Zlib => {
                inflater.reset(true);
                fill(data, size, context, |room| {
                    let (read, written) = (inflater.total_in(), inflater.total_out());
                    let status =
                        inflater.decompress(&block[read as usize..], room, FlushDecompress::None).ok()?;
                    let count = (inflater.total_out() - written) as usize;
                    let has_ended = status == flate2::Status::StreamEnd;
                    (has_ended || count > 0 || inflater.total_in() > read).then_some((count, has_ended))
                })
            }
            Codec::Lzma => {
                let mut reader = XzReader::new(block, false);
                fill(data, size, context, |room| reader.read(room).ok().map(|count| (count, count == 0)))
            }
            Codec::Lz4 => {
                context.poll()?;
                let first = data.len();
                data.try_resize(first + size, 0)?;
                Ok(lz4_flex::block::decompress_into(block, &mut data[first..])
                    .is_ok_and(|count| count == size))
            }
        }
    }
}

/// `step` writes some bytes, and tells their number and whether they are the last. It gives `None` on damage.
fn fill(
    data: &mut Vec<u8>,
    size: usize,
    context: &mut Context,
    mut step: impl FnMut(&mut [u8]) -> Option<(usize, bool)>,
) -> Result<bool> {
    let (first, mut written) = (data.len(), 0);
    while written <= size {
        context.poll()?;
        // Memory grows only with what does come out. One byte more shows a block that is too long.
        data.try_resize(first + written + STRETCH.min(size - written + 1), 0)?;
        let Some((count, has_ended)) = step(&mut data[first + written..]) else { break };
        written += count;
        if has_ended {
            data.truncate(first + size);
            return Ok(written == size);
        }
    }
    Ok(false)
}
