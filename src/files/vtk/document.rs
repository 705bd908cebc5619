//! What the markup of VTK's XML formats says: the pieces, and where and how the arrays of each are stored.

use std::ops::Range;

use super::compression::Codec;
use super::lattice::{Extent, ImageFrame};
use super::marks::MarkArray;
use super::pieces::DataSet;
use crate::files::reading::numbers::{Encoding, Scalar};

/// The names that the arrays in `<Coordinates>` go by.
pub const AXES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Text,
    Base64,
    /// At this offset in `<AppendedData>`.
    Appended(usize),
}

pub struct DataArray {
    pub parent: &'static str,
    pub name: &'static str,
    pub mark: Option<MarkArray>,
    /// Where its tag begins.
    pub place: usize,
    pub scalar: Scalar,
    pub storage: Storage,
    /// What stands between its tags.
    pub content: Range<usize>,
}

#[derive(Default)]
pub struct GridPiece {
    pub place: usize,
    pub point_count: usize,
    pub cell_count: usize,
    /// In polygon data, the cells of each part.
    pub part_counts: [usize; 4],
    pub extent: Extent,
    pub arrays: Vec<DataArray>,
    /// In a parallel file, the name of the file that holds it. A rank that had nothing to write has none.
    pub source: String,
}

impl GridPiece {
    pub fn array(&self, parent: &str, name: &str) -> Option<&DataArray> {
        self.arrays.iter().find(|array| (array.parent, array.name) == (parent, name))
    }
}

pub struct Document {
    pub data_set: DataSet,
    pub is_parallel: bool,
    pub frame: ImageFrame,
    pub order: Encoding,
    /// The type of the sizes that precede binary data.
    pub size_type: Scalar,
    pub compressor: Option<Codec>,
    /// Where the appended data begins, and whether it is base64.
    pub appended: Option<(usize, bool)>,
    pub pieces: Vec<GridPiece>,
}
