//! One isoparametric element: the polynomial map from its reference cell, and that map's inverse.
//!
//! The map is kept in Newton's form, as forward differences on the lattice. Those need no matrix, serve every shape, and
//! cost a smooth element no digits.

use nalgebra::Matrix3;

use super::layout::{Layout, Place, Topology};
use super::serendipity::{missing_point, multilinear};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::input::access::check_magnitude;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent, noise_of};
use crate::numerics::double_double::Real;
use crate::numerics::simd::{Isa, LANES, Pack, Wide, dispatch};

/// Nodes within so many rounding errors of a straight edge or a plane were meant to lie there.
const STRAIGHT_WITHIN: f64 = 4.0;

/// From the nearest node, Newton's method takes about five steps.
const MOST_STEPS: usize = 24;

/// It starts this share of the way from there to the centre, since a collapsed element has no inverse at some nodes.
const INWARD: f64 = 0.05;

/// The image of a reference point, less the element's anchor, and the map's derivative there. In the plane, the
/// derivative leaves z as it is.
#[derive(Clone, Copy)]
pub struct Image {
    pub offset: Vector,
    pub jacobian: Matrix3<f64>,
}

#[derive(Default)]
pub struct MappedElement {
    pub layout: Layout,
    /// That of its map: 1 if all its nodes lie where its corners alone would put them.
    pub order: usize,
    /// Its first node. Points are offsets from it, so that an element far from the origin keeps its digits.
    pub anchor: Vector,
    pub nodes: Vec<Vector>,
    /// Of its nodes, in the caller's coordinates. The element may bulge beyond them.
    pub bounds: Bounds,
    /// The largest rounding error of a coordinate.
    pub noise: f64,
    /// The caller's number of the vertex at each corner of the reference cell.
    pub vertices: [i64; 8],
    corners: [Vector; 8],
    places: Vec<Place>,
    /// On the whole cube of the lattice, with x counting fastest.
    differences: Vec<Point>,
}

impl MappedElement {
    /// `point` gives the checked point of each of the caller's `numbers`.
    pub fn load(
        &mut self,
        layout: Layout,
        numbers: &[i64],
        point: impl Fn(i64) -> Result<Point>,
    ) -> Result<()> {
        if layout != self.layout {
            (self.places, self.layout) = (layout.places()?, layout);
        }
        self.nodes.clear();
        numbers.iter().try_for_each(|&number| self.nodes.try_push(point(number)?.into()))?;
        (self.anchor, self.bounds) = (self.nodes[0], bounds_of(self.nodes.iter().map(|&node| node.into())));
        check_magnitude(self.bounds)?;
        self.noise = noise_of(self.bounds).max();
        self.nodes.iter_mut().for_each(|node| *node -= self.anchor);
        let topology = layout.topology;
        let node_at = |corner: usize| corner.min(topology.vertex_count() - 1);
        self.vertices = std::array::from_fn(|corner| numbers[node_at(corner)]);
        self.corners = std::array::from_fn(|corner| self.nodes[node_at(corner)]);

        let is_straight = |node: usize| {
            let gap = self.nodes[node] - multilinear(topology, &self.corners, self.reference_of(node));
            gap.amax() <= STRAIGHT_WITHIN * self.noise
        };
        self.order = if (topology.vertex_count()..layout.count).all(is_straight) { 1 } else { layout.order };
        self.fill_lattice()?;
        self.take_differences();
        Ok(())
    }

    pub fn topology(&self) -> Topology {
        self.layout.topology
    }

    pub fn size(&self) -> f64 {
        extent(self.bounds).max()
    }

    /// Where a node lies in the reference cell.
    pub fn reference_of(&self, node: usize) -> Vector {
        Vector::from(self.places[node].map(f64::from)) / self.layout.order as f64
    }

    /// The last place of the lattice along an axis, on a line whose other two coordinates are those of `place`.
    #[inline(always)]
    fn last(&self, axis: usize, place: [usize; 3]) -> usize {
        let topology = self.layout.topology;
        match topology.simplex_axes() {
            2 if axis < 2 => self.order - place[1 - axis],
            3 => self.order + place[axis] - place[0] - place[1] - place[2],
            _ if axis < topology.dimension() => self.order,
            _ => 0,
        }
    }

    #[inline(always)]
    fn index(&self, [i, j, k]: [usize; 3]) -> usize {
        i + (self.order + 1) * (j + (self.order + 1) * k)
    }

    fn fill_lattice(&mut self) -> Result<()> {
        let (topology, mut lattice) = (self.topology(), std::mem::take(&mut self.differences));
        lattice.refill((self.order + 1).pow(topology.dimension() as u32), [f64::NAN; 3])?;
        let (places, points) = if self.order == 1 {
            (topology.corners(), &self.corners[..])
        } else {
            (&*self.places, &*self.nodes)
        };
        for (place, &point) in places.iter().zip(points) {
            lattice[self.index(place.map(usize::from))] = point.into();
        }
        if self.order > 1 && !self.layout.is_complete() {
            for k in 0..=self.last(2, [0; 3]) {
                for j in 0..=self.last(1, [0, 0, k]) {
                    for i in 0..=self.last(0, [0, j, k]) {
                        let (point, place) =
                            (&mut lattice[self.index([i, j, k])], [i as u8, j as u8, k as u8]);
                        if point[0].is_nan() {
                            *point = missing_point(self.layout, &self.corners, &self.nodes, place).into();
                        }
                    }
                }
            }
        }
        self.differences = lattice;
        Ok(())
    }

    fn take_differences(&mut self) {
        for axis in 0..self.topology().dimension() {
            let (u, v, mut place) = ((axis + 1) % 3, (axis + 2) % 3, [0; 3]);
            let stride = (self.order + 1).pow(axis as u32);
            for along_v in 0..=self.last(v, place) {
                (place[u], place[v]) = (0, along_v);
                for along_u in 0..=self.last(u, place) {
                    place[u] = along_u;
                    let (first, last) = (self.index(place), self.last(axis, place));
                    for level in 0..last {
                        for i in (level..last).rev() {
                            let [x, y, z] = self.differences[first + i * stride];
                            let own = &mut self.differences[first + (i + 1) * stride];
                            *own = [own[0] - x, own[1] - y, own[2] - z];
                        }
                    }
                }
            }
        }
    }

    /// The offset and its derivatives along the three axes, by Horner's scheme.
    #[inline(always)]
    fn evaluate<T: Real>(&self, at: [T; 3]) -> [[T; 3]; 4] {
        let zero = [at[0].constant(0.0); 3];
        let mut whole = [zero; 4];
        for k in (0..self.last(2, [0; 3]) + 1).rev() {
            let mut layer = [zero; 3];
            for j in (0..self.last(1, [0, 0, k]) + 1).rev() {
                let (mut row, first) = ([zero; 2], self.index([0, j, k]));
                let differences = &self.differences[first..first + self.last(0, [0, j, k]) + 1];
                for (i, &[x, y, z]) in differences.iter().enumerate().rev() {
                    let term = [at[0].constant(x), at[0].constant(y), at[0].constant(z)];
                    self.horner_step(&mut row, &[term], at[0], i);
                }
                self.horner_step(&mut layer, &row, at[1], j);
            }
            self.horner_step(&mut whole, &layer, at[2], k);
        }
        whole
    }

    /// Multiplies `sums` by (order t - place) / (place + 1), and adds `terms`. The last sum is the first one's derivative by t.
    #[inline(always)]
    fn horner_step<T: Real>(&self, sums: &mut [[T; 3]], terms: &[[T; 3]], t: T, place: usize) {
        let share = 1.0 / (place + 1) as f64;
        let slope = t.constant(self.order as f64 * share);
        let factor = t.times_plus(slope, t.constant(-(place as f64) * share));
        for axis in 0..3 {
            sums[terms.len()][axis] = sums[terms.len()][axis].times_plus(factor, sums[0][axis] * slope);
            for row in 0..terms.len() {
                sums[row][axis] = sums[row][axis].times_plus(factor, terms[row][axis]);
            }
        }
    }

    fn image_of(&self, [offset, x, y, z]: [Point; 4]) -> Image {
        let z = if self.topology().dimension() == 2 { [0.0, 0.0, 1.0] } else { z };
        Image { offset: offset.into(), jacobian: [x, y, z].into() }
    }

    pub fn image(&self, at: Vector) -> Image {
        self.image_of(self.evaluate(at.into()))
    }

    /// Visits the images of many reference points, each with what came with it.
    #[inline]
    pub fn map<T: Copy + Default>(
        &self,
        isa: Isa,
        mut points: impl Iterator<Item = (Vector, T)>,
        mut visit: impl FnMut(Image, T),
    ) {
        loop {
            let (mut at, mut tags, mut count) = ([Pack::ZERO; 3], [T::default(); LANES], 0);
            for (point, tag) in points.by_ref().take(LANES) {
                [at[0].0[count], at[1].0[count], at[2].0[count]] = point.into();
                (tags[count], count) = (tag, count + 1);
            }
            if count == 0 {
                return;
            }
            let packs = self.evaluate_packs(isa, &at);
            for (lane, &tag) in tags[..count].iter().enumerate() {
                let row = |row: usize| [packs[row][0].0[lane], packs[row][1].0[lane], packs[row][2].0[lane]];
                visit(self.image_of([row(0), row(1), row(2), row(3)]), tag);
            }
        }
    }

    fn evaluate_packs(&self, isa: Isa, [x, y, z]: &[Pack; 3]) -> [[Pack; 3]; 4] {
        dispatch!(isa, |simd| {
            let (mut packs, at) =
                ([[Pack::ZERO; 3]; 4], [Wide::load(simd, x), Wide::load(simd, y), Wide::load(simd, z)]);
            for (pack, value) in packs.as_flattened_mut().iter_mut().zip(self.evaluate(at).as_flattened()) {
                *pack = value.pack;
            }
            packs
        })
    }

    /// Whether its Jacobian is the same everywhere.
    pub fn is_affine(&self) -> bool {
        let is_level = |place: &Place| {
            let difference = Vector::from(self.differences[self.index(place.map(usize::from))]);
            place.iter().sum::<u8>() < 2 || difference.amax() <= STRAIGHT_WITHIN * self.noise
        };
        self.order == 1 && self.topology().corners().iter().all(is_level)
    }

    /// Whether a side is the planar polygon of its corners.
    pub fn has_flat_side(&self, side: usize) -> bool {
        let (topology, limit) = (self.topology(), STRAIGHT_WITHIN * self.noise);
        let is_straight = |node: usize| {
            (self.nodes[node] - multilinear(topology, &self.corners, self.reference_of(node))).amax() <= limit
        };
        if self.order > 1 && !self.nodes_on(side).all(is_straight) {
            return false;
        }
        let &[a, b, c, d] = topology.sides()[side] else { return true };
        let [a, b, c, d] = [a, b, c, d].map(|corner| self.corners[usize::from(corner)] / self.size());
        let normal = (c - a).cross(&(d - b));
        (b - a).dot(&normal).abs() <= limit / self.size() * normal.abs().sum()
    }

    /// Whether it is the polytope of its corners.
    pub fn is_flat(&self) -> bool {
        self.order == 1 && (0..self.topology().sides().len()).all(|side| self.has_flat_side(side))
    }

    /// The places among its nodes of those on a side.
    pub fn nodes_on(&self, side: usize) -> impl Iterator<Item = usize> {
        let (topology, side) = (self.topology(), self.topology().side(side));
        let (normal, level) = (side.normal(), side.depth(Vector::zeros()) * self.layout.order as f64);
        let is_apex = move |node| topology == Topology::Pyramid && node == 4 && normal.z == 0.0;
        (0..self.places.len()).filter(move |&node| {
            Vector::from(self.places[node].map(f64::from)).dot(&normal) == level || is_apex(node)
        })
    }

    /// A quick test that is false only for points outside it.
    pub fn may_hold(&self, point: Point) -> bool {
        let ([low, high], bulge) = (self.bounds, self.size() / if self.order == 1 { 1e2 } else { 2.0 });
        (0..3).all(|axis| (low[axis] - bulge..=high[axis] + bulge).contains(&point[axis]))
    }

    /// The reference point of a point in the element. For any other, one on its boundary.
    pub fn invert(&self, point: Point) -> (Vector, Image) {
        let (topology, goal) = (self.topology(), Vector::from(point) - self.anchor);
        let distance = |node: usize| (self.nodes[node] - goal).norm_squared();
        let nearest =
            (0..self.nodes.len()).map(|node| (distance(node), node)).min_by(|a, b| a.0.total_cmp(&b.0));
        let inward = |at: Vector| at.lerp(&topology.centre(), INWARD);
        let mut at = inward(self.reference_of(nearest.map_or(0, |(_, node)| node)));
        for _ in 0..MOST_STEPS {
            let image = self.image(at);
            let step = image.jacobian.try_inverse().map(|inverse| inverse * (goal - image.offset));
            let next = step
                .filter(|step| step.sum().is_finite())
                .map_or(inward(at), |step| topology.clamp(at + step));
            if (goal - image.offset).amax() <= 2.0 * f64::EPSILON * self.size()
                || (next - at).amax() <= f64::EPSILON
            {
                return (at, image);
            }
            at = next;
        }
        (at, self.image(at))
    }

    /// Whether a point is inside, and farther from each side than rounding.
    pub fn holds(&self, point: Point) -> bool {
        if !self.may_hold(point) {
            return false;
        }
        let (at, image) = self.invert(point);
        let miss = (Vector::from(point) - self.anchor - image.offset).norm();
        let Some(inverse) = image.jacobian.try_inverse() else { return false };
        let is_clear = |side: usize| {
            let side = self.topology().side(side);
            side.depth(at) > 2.0 * (self.noise + miss) * inverse.tr_mul(&side.normal()).norm()
        };
        miss <= 64.0 * self.noise && (0..self.topology().sides().len()).all(is_clear)
    }

    /// A reference point of a side near a point, and a bound of their distance. It is tight if that is small.
    pub fn project(&self, side: usize, point: Point) -> (Vector, f64) {
        let (at, side) = (self.invert(point).0, self.topology().side(side));
        let at = at + side.normal() * (side.depth(at) / side.normal().norm_squared());
        (at, (Vector::from(point) - self.anchor - self.image(at).offset).norm())
    }

    /// The point of a side for one of the unit square, in the caller's coordinates.
    pub fn point_on(&self, side: usize, a: f64, b: f64) -> Point {
        (self.anchor + self.image(self.topology().side(side).at(a, b).0).offset).into()
    }

    /// A side's vector area at a reference point, for a unit of its axes. It points outward if the Jacobian is positive.
    pub fn normal_at(&self, side: usize, at: Vector) -> Vector {
        let ([a, b], jacobian) = (self.topology().side(side).axes, self.image(at).jacobian);
        (jacobian * a).cross(&(jacobian * b))
    }
}
