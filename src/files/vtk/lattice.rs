//! Structured grids, rectilinear grids and images, whose cells follow from the numbers of points along three axes.

use super::marks::Marks;
use crate::base::error::fail;
use crate::base::memory::{Grow, zeros};
use crate::files::cells::list::{FileCells, ListedForm};
use crate::geometry::curved::layout::Topology;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::{Context, Result};

/// A box of indices. The first axis runs fastest.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    first: [i64; 3],
    pub counts: [usize; 3],
}

impl Extent {
    /// From the first and the last index along each axis.
    pub fn new(ends: [[i64; 2]; 3]) -> Option<Self> {
        let counts = || ends.map(|[first, last]| (last - first + 1).max(0) as usize);
        let fits = ends.as_flattened().iter().all(|end| end.unsigned_abs() < 1 << 30);
        fits.then(|| Self { first: ends.map(|[first, _]| first), counts: counts() })
    }

    pub fn len(self) -> usize {
        self.counts.into_iter().fold(1, usize::saturating_mul)
    }

    /// That of the cells between these points. An axis of one point still has one layer.
    pub fn cells(self) -> Self {
        Self { counts: self.counts.map(|count| count - usize::from(count > 1)), ..self }
    }

    fn indices(self) -> impl Iterator<Item = [i64; 3]> {
        let [across, along, _] = self.counts;
        (0..self.len()).map(move |place| {
            let steps = [place % across, place / across % along, place / across / along];
            std::array::from_fn(|axis| self.first[axis] + steps[axis] as i64)
        })
    }

    fn place_of(self, index: [i64; 3]) -> usize {
        (0..3)
            .rev()
            .fold(0, |place, axis| place * self.counts[axis] + (index[axis] - self.first[axis]) as usize)
    }
}

/// Where the points of an image are.
#[derive(Clone, Copy)]
pub struct ImageFrame {
    pub origin: [f64; 3],
    pub spacing: [f64; 3],
    /// A matrix, row after row, whose columns are the axes.
    pub direction: [f64; 9],
}

impl Default for ImageFrame {
    fn default() -> Self {
        Self { origin: [0.0; 3], spacing: [1.0; 3], direction: [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0] }
    }
}

pub enum LatticePoints {
    Listed(Vec<Point>),
    Axes([Vec<f64>; 3]),
    Image(ImageFrame),
}

/// It has as many points and marks as its extent needs.
pub struct LatticePiece {
    pub extent: Extent,
    pub points: LatticePoints,
    pub marks: Marks,
}

impl LatticePiece {
    fn point(&self, place: usize, index: [i64; 3]) -> Point {
        match &self.points {
            LatticePoints::Listed(points) => points[place],
            LatticePoints::Axes(axes) => {
                std::array::from_fn(|axis| axes[axis][(index[axis] - self.extent.first[axis]) as usize])
            }
            LatticePoints::Image(ImageFrame { origin, spacing, direction }) => {
                let steps = Vector::from_fn(|axis, _| spacing[axis] * index[axis] as f64);
                std::array::from_fn(|row| {
                    origin[row] + Vector::from_row_slice(&direction[3 * row..][..3]).dot(&steps)
                })
            }
        }
    }
}

/// A few bytes can state any number of cells, and each takes about 512 bytes on its way into a mesh.
const MOST_UNLISTED_POINTS: usize = 1 << 23;

/// The pieces as one grid. They may overlap, or leave a layer of cells between them.
pub fn join_lattices(pieces: &[LatticePiece], context: &mut Context) -> Result<FileCells> {
    let whole = whole_extent(pieces)?;
    let (mut file, cells) = (FileCells::default(), whole.cells());
    // For each point and cell that some piece has, whether one shows it.
    let (mut shown_points, mut shown_cells) = (Vec::new(), Vec::new());
    context.poll()?;
    file.points = zeros(whole.len())?;
    shown_points.refill(whole.len(), false)?;
    shown_cells.refill(cells.len(), None)?;
    for piece in pieces {
        for (own, index) in piece.extent.indices().enumerate() {
            context.poll_at(own)?;
            let (place, point) = (whole.place_of(index), piece.point(own, index));
            if !point.iter().all(|x| x.is_finite()) {
                fail!(TooLarge, "the coordinates of point {place} overflow");
            }
            file.points[place] = point;
            shown_points[place] |= !piece.marks.hides_point(own);
        }
        if piece.extent.counts.map(|count| count > 1) != whole.counts.map(|count| count > 1) {
            continue;
        }
        for (own, index) in piece.extent.cells().indices().enumerate() {
            let (place, is_shown) = (cells.place_of(index), !piece.marks.hides_cell(own));
            shown_cells[place] = shown_cells[place].max(Some(is_shown));
            if let Some(label) = piece.marks.label(own).filter(|_| is_shown) {
                file.labels.try_resize(cells.len(), 0)?;
                file.labels[place] = label;
            }
        }
    }

    let strides = [1, whole.counts[0], whole.counts[0] * whole.counts[1]];
    let steps: Vec<usize> = (0..3).filter(|&axis| whole.counts[axis] > 1).map(|axis| strides[axis]).collect();
    let topology = if steps.len() == 3 { Topology::Hexahedron } else { Topology::Quadrilateral };
    let step_to =
        |corner: &[u8; 3]| steps.iter().zip(corner).map(|(step, &own)| step * usize::from(own)).sum();
    let offsets: Vec<usize> = topology.corners().iter().map(step_to).collect();
    for (cell, index) in cells.indices().enumerate() {
        context.poll_at(cell)?;
        let first = whole.place_of(index);
        let mut corners = offsets.iter().map(|offset| first + offset);
        if steps.len() < 2
            || shown_cells[cell] == Some(false)
            || !corners.clone().all(|point| shown_points[point])
        {
            file.end_cell(ListedForm::Skipped)?;
        } else {
            corners.try_for_each(|point| file.lists.items.try_push(point as i64))?;
            file.end_cell(ListedForm::of_order(topology, 1))?;
        }
    }
    Ok(file)
}

fn whole_extent(pieces: &[LatticePiece]) -> Result<Extent> {
    let ends = std::array::from_fn(|axis| {
        let spans = pieces.iter().map(|piece| (piece.extent.first[axis], piece.extent.counts[axis] as i64));
        spans.fold([i64::MAX, i64::MIN], |[low, high], (first, count)| {
            [low.min(first), high.max(first + count - 1)]
        })
    });
    let whole = Extent::new(ends).unwrap_or_default();
    let count = |is_listed: bool| {
        let own = pieces.iter().filter(|piece| matches!(piece.points, LatticePoints::Listed(_)) == is_listed);
        own.fold(0, |sum, piece| piece.extent.len().saturating_add(sum))
    };
    if count(false) > MOST_UNLISTED_POINTS {
        fail!(
            TooLarge,
            "the grid has {} points; the limit is {MOST_UNLISTED_POINTS} where they are not listed",
            count(false)
        );
    }
    if whole.len() > count(true) + count(false) {
        fail!(BadFile, "the pieces do not fill the grid of {:?} points that they span", whole.counts);
    }
    Ok(whole)
}
