//! Triangles, or edges in the plane z = 0, that can be searched.

use once_cell::sync::OnceCell;

use crate::Result;
use crate::base::memory::collect;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent, noise_of};
use crate::geometry::search::tree::{Items, Tree};
use crate::numerics::double_double::power_of_two_under;

/// Up to so many facets, looking at all is quicker than a search.
const MOST_UNSORTED: usize = 48;

/// A line, and the distance from it within which a search must find all.
#[derive(Clone, Copy)]
pub struct Beam {
    pub through: Vector,
    pub direction: Vector,
    pub radius: f64,
}

impl Beam {
    /// One that holds a box.
    pub fn around(bounds: Bounds) -> Self {
        let mut half = extent(bounds) / 2.0;
        let (through, axis) = (Vector::from(bounds[0]) + half, half.imax());
        half[axis] = 0.0;
        Self { through, direction: Vector::ith(axis, 1.0), radius: half.sum() }
    }
}

#[derive(Default)]
pub struct FacetSet {
    pub points: Vec<Point>,
    /// An edge has its second point twice.
    pub facets: Vec<[u32; 3]>,
    /// The corners of a facet: 2 or 3.
    pub dimension: usize,
    /// Built at the first search.
    index: OnceCell<FacetIndex>,
}

struct FacetIndex {
    /// Of the points over `unit`.
    tree: Tree,
    unit: f64,
    /// What the tree's tests may lose to rounding.
    margin: f64,
}

impl FacetSet {
    pub fn restart(&mut self, dimension: usize) {
        self.points.clear();
        self.facets.clear();
        self.index.take();
        self.dimension = dimension;
    }

    #[inline]
    pub fn corners(&self, facet: u32) -> [Point; 3] {
        self.facets[facet as usize].map(|point| self.points[point as usize])
    }

    /// Visits at least the facets in a beam, unless `admits` refuses a box around them, which it gets with a bound on
    /// the rounding of that. No facet may be added later.
    pub fn search(
        &self,
        beam: Beam,
        admits: impl Fn(&Bounds, f64) -> bool,
        mut visit: impl FnMut(u32) -> Result<()>,
    ) -> Result<()> {
        if self.facets.len() <= MOST_UNSORTED {
            return (0..self.facets.len() as u32).try_for_each(visit);
        }
        let FacetIndex { tree, unit, margin } = self.index.get_or_try_init(|| self.build_index())?;
        let scaled = |[x, y, z]: Point| [x * unit, y * unit, z * unit];
        let admits = |[low, high]: Bounds| admits(&[scaled(low), scaled(high)], *margin);
        let line = [beam.through / *unit, beam.direction];
        tree.within(line, (beam.radius + margin) / unit, admits, |facet| visit(facet as u32))
    }

    fn build_index(&self) -> Result<FacetIndex> {
        let bounds = bounds_of(self.points.iter().copied());
        let (unit, mut tree) =
            (power_of_two_under(extent(bounds).max().max(f64::MIN_POSITIVE)), Tree::default());
        let points = collect(self.points.iter().map(|point| point.map(|x| x / unit)))?;
        tree.build(Items { points: &points, triangles: &self.facets })?;
        Ok(FacetIndex { tree, unit, margin: 32.0 * noise_of(bounds).max() })
    }
}
