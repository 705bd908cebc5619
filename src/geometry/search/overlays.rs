//! Where triangles lie on each other: the *overlay* of one on another is the convex part of the other that it covers,
//! seen along that one's normal, and is near to.

use super::effort::Effort;
use super::tree::{Items, Tree};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::cutting::blades::ThickPlane;
use crate::geometry::cutting::polygons::{Polygons, cut, sides_of};
use crate::geometry::cutting::{Blade, Half};
use crate::geometry::primitives::vector::{Vector, unit_normal};

/// Triangles lie on each other only if the cosine of the angle between their planes is above this.
const LEAST_COSINE: f64 = 0.9;

/// Where two triangles drift out of reach of each other at a steeper slope, they merely meet at an angle.
const STEEPEST_DRIFT: f64 = 1e-2;

/// What cutting one polygon by one plane costs, in the steps of [`Effort`].
const COST_OF_CUT: usize = 1;

/// Distances along each axis.
#[derive(Clone, Copy)]
pub struct Nearness {
    /// Triangles so near have no order.
    pub rounding: Vector,
    /// Triangles so near lie on each other.
    pub reach: Vector,
}

#[derive(Clone, Copy)]
pub struct Overlay {
    /// The triangle that is covered, and the one that covers it.
    pub under: u32,
    pub over: u32,
    /// Whether the covered one is behind the other's plane there, by more than rounding.
    pub is_behind: bool,
}

/// A convex part of a triangle, and the overlays that cover all of it.
pub struct Shard {
    pub corners: Vec<Vector>,
    pub covers: Vec<Overlay>,
    /// The places of the overlays that may cover a part of it.
    pending: Vec<usize>,
}

pub struct Overlays<'a> {
    pub items: Items<'a>,
    /// Of length 1, or 0.
    pub normals: Vec<Vector>,
    nearness: Nearness,
    /// Sorted by the triangle that is covered.
    list: Vec<Overlay>,
}

impl<'a> Overlays<'a> {
    /// Finds all overlays among triangles whose size together is about 1.
    pub fn find(items: Items<'a>, nearness: Nearness, effort: &mut Effort) -> Result<Self> {
        let (mut normals, mut list, mut tree) = (Vec::new(), Vec::new(), Tree::default());
        normals.assign((0..items.triangles.len()).map(|triangle| unit_normal(&items.corners(triangle))))?;
        tree.build_counting(items, &mut |steps| effort.spend(steps))?;
        let overlays = Self { items, normals, nearness, list: Vec::new() };
        overlays.search(&tree, -1.0, &|_| true, &mut list, effort)?;
        if !list.is_empty() {
            // Triangles that turn the same way matter only where they pile up with one that does not.
            let mut is_covered = Vec::new();
            is_covered.refill(items.triangles.len(), false)?;
            list.iter().for_each(|overlay| is_covered[overlay.under as usize] = true);
            overlays.search(&tree, 1.0, &|triangle| is_covered[triangle], &mut list, effort)?;
        }
        // A scattered order keeps the shards of a triangle with many overlays from being cut off one by one.
        let key = |own: &Overlay| (own.under, own.over.wrapping_mul(0x9e37_79b9), own.is_behind);
        list.sort_unstable_by_key(key);
        list.dedup_by_key(|own| key(own));
        Ok(Self { list, ..overlays })
    }

    /// Appends the overlays on the `wanted` triangles whose normals are those triangles' times `sense`.
    fn search(
        &self,
        tree: &Tree,
        sense: f64,
        wanted: &dyn Fn(usize) -> bool,
        list: &mut Vec<Overlay>,
        effort: &mut Effort,
    ) -> Result<()> {
        let (triangles, mut scratch) = (self.items.triangles, Default::default());
        tree.pairs(self.items, self.nearness.reach.max(), |a, b| {
            effort.spend(1)?;
            let are_neighbours = || {
                sides_of(&triangles[a])
                    .any(|[from, to]| sides_of(&triangles[b]).any(|side| side == [to, from]))
            };
            if !(wanted(a) || wanted(b))
                || sense * self.normals[a].dot(&self.normals[b]) < LEAST_COSINE
                || (sense > 0.0 && are_neighbours())
            {
                return Ok(());
            }
            for (under, over) in [(a, b), (b, a)].into_iter().filter(|&(under, _)| wanted(under)) {
                let heights = self.items.corners(under).map(|corner| self.height(over as u32, corner));
                for is_behind in [false, true] {
                    let overlay = Overlay { under: under as u32, over: over as u32, is_behind };
                    let [low, high] = self.heights_of(overlay);
                    let is_near =
                        heights.iter().any(|&own| own > low) && heights.iter().any(|&own| own < high);
                    if is_near && !self.shape(overlay, &mut scratch)?.is_empty() {
                        list.try_push(overlay)?;
                    }
                }
            }
            Ok(())
        })
    }

    /// The range of heights over the covering triangle that an overlay stands for.
    fn heights_of(&self, Overlay { over, is_behind, .. }: Overlay) -> [f64; 2] {
        let (reach, rounding) =
            (self.normals[over as usize].abs().dot(&self.nearness.reach), self.rounding_across(over));
        if is_behind { [-reach, -rounding] } else { [-rounding, reach] }
    }

    /// How far a point is in front of a triangle's plane.
    pub fn height(&self, triangle: u32, point: Vector) -> f64 {
        self.normals[triangle as usize].dot(&(point - self.items.corners(triangle as usize)[0]))
    }

    /// What rounding can change a height over a triangle by.
    pub fn rounding_across(&self, triangle: u32) -> f64 {
        self.normals[triangle as usize].abs().dot(&self.nearness.rounding)
    }

    /// The planes that an overlay is above: those through the sides of the covering triangle, and two along it.
    fn planes(&self, overlay @ Overlay { under, over, .. }: Overlay) -> [ThickPlane; 5] {
        let (corners, normal) = (self.items.corners(over as usize), self.normals[over as usize]);
        let plane = |normal: Vector, through: Vector| ThickPlane {
            normal,
            through,
            slack: normal.abs().dot(&self.nearness.rounding) / 4.0,
        };
        let along = self.normals[under as usize] * self.normals[under as usize].dot(&normal).signum();
        let side =
            |k: usize| plane(along.cross(&(corners[(k + 1) % 3] - corners[k])).normalize(), corners[k]);
        let [low, high] = self.heights_of(overlay);
        let level = |sign: f64, height: f64| plane(normal * sign, corners[0] + normal * height);
        [side(0), side(1), side(2), level(1.0, low), level(-1.0, high)]
    }

    /// The corners of an overlay, or none if it has no area.
    fn shape<'s>(&self, overlay: Overlay, [shape, part]: &'s mut [Vec<Vector>; 2]) -> Result<&'s [Vector]> {
        let slope = self.normals[overlay.under as usize].cross(&self.normals[overlay.over as usize]).norm();
        let reach = self.normals[overlay.over as usize].abs().dot(&self.nearness.reach);
        shape.assign(self.items.corners(overlay.under as usize).into_iter())?;
        for (index, plane) in self.planes(overlay).iter().enumerate() {
            let is_out_of_reach = |&corner: &Vector| self.height(overlay.over, corner).abs() > reach;
            if is_only_on(Half::Below, plane, shape)
                || (index == 3 && slope > STEEPEST_DRIFT && shape.iter().any(is_out_of_reach))
            {
                return Ok(&[]);
            }
            part.clear();
            cut(shape, plane, Half::Above, part)?;
            std::mem::swap(shape, part);
        }
        Ok(shape)
    }

    /// Replaces `shards` by the parts into which the overlays divide a triangle, and by none if it has no overlay.
    pub fn divide(&self, triangle: u32, shards: &mut Vec<Shard>, effort: &mut Effort) -> Result<()> {
        shards.clear();
        let own = &self.list[self.list.partition_point(|overlay| overlay.under < triangle)..];
        let (mut shapes, mut scratch, mut waiting) = (Polygons::default(), Default::default(), Vec::new());
        for &overlay in own.iter().take_while(|overlay| overlay.under == triangle) {
            shapes.push(overlay, self.shape(overlay, &mut scratch)?.iter().copied())?;
        }
        if !shapes.is_empty() {
            let mut whole = Shard {
                corners: self.items.corners(triangle as usize).into(),
                covers: vec![],
                pending: vec![],
            };
            whole.pending.assign(0..shapes.len())?;
            waiting.try_push(whole)?;
        }
        'shards: while let Some(mut shard) = waiting.pop() {
            while let Some(place) = shard.pending.pop() {
                let overlay = shapes.get(place).0;
                let planes = self.planes(overlay);
                let is_counted = shard.covers.iter().any(|cover| cover.over == overlay.over);
                if is_counted || planes.iter().any(|plane| is_only_on(Half::Below, plane, &shard.corners)) {
                    continue;
                }
                for plane in &planes {
                    effort.spend(COST_OF_CUT + shard.pending.len())?;
                    match plane.sides(&shard.corners) {
                        [false, _] => {}
                        [true, true] => {
                            waiting.try_push(shard.part(plane, Half::Below, &shapes)?)?;
                            shard = shard.part(plane, Half::Above, &shapes)?;
                        }
                        [true, false] => {
                            waiting.try_push(shard)?;
                            continue 'shards;
                        }
                    }
                }
                shard.covers.try_push(overlay)?;
            }
            shards.try_push(shard)?;
        }
        Ok(())
    }
}

/// Whether a shape reaches to one side of a plane and not to the other. One that lies in it belongs to both.
fn is_only_on(side: Half, plane: &ThickPlane, shape: &[Vector]) -> bool {
    plane.sides(shape) == [side == Half::Below, side == Half::Above]
}

impl Shard {
    fn part(&self, plane: &ThickPlane, side: Half, shapes: &Polygons<Vector, Overlay>) -> Result<Self> {
        let mut part = Self { corners: Vec::new(), covers: Vec::new(), pending: Vec::new() };
        cut(&self.corners, plane, side, &mut part.corners)?;
        part.covers.assign(self.covers.iter().copied())?;
        let other = if side == Half::Below { Half::Above } else { Half::Below };
        let mut reaching =
            self.pending.iter().filter(|&&place| !is_only_on(other, plane, shapes.get(place).1));
        reaching.try_for_each(|&place| part.pending.try_push(place))?;
        Ok(part)
    }

    /// Its area and its centroid.
    pub fn measure(&self) -> (f64, Vector) {
        let (first, mut area, mut moment) = (self.corners[0], 0.0, Vector::zeros());
        for [a, b] in sides_of(&self.corners).map(|side| side.map(|corner| corner - first)) {
            let own = a.cross(&b).norm() / 2.0;
            (area, moment) = (area + own, moment + (a + b) * (own / 3.0));
        }
        (area, first + moment / area.max(f64::MIN_POSITIVE))
    }
}
