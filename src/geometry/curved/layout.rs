//! The reference cells of isoparametric elements, and VTK's order of their nodes.
//!
//! A reference cell is the unit simplex along its first axes, times [0, 1] along each other one. Its nodes are the
//! points of the lattice 0, 1, ..., order in it. A pyramid is a hexahedron whose top has shrunk to a point.

use super::MAX_ORDER;
use crate::Result;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::Vector;

/// Beyond this order, a serendipity form can have as many nodes as another shape's complete one.
const MOST_SERENDIPITY_ORDER: usize = 4;

/// A point of the lattice.
pub type Place = [u8; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Topology {
    Triangle,
    Quadrilateral,
    #[default]
    Tetrahedron,
    Pyramid,
    Wedge,
    Hexahedron,
}

#[rustfmt::skip]
impl Topology {
    pub fn dimension(self) -> usize {
        if matches!(self, Self::Triangle | Self::Quadrilateral) { 2 } else { 3 }
    }

    /// The number of axes that its simplex spans.
    pub fn simplex_axes(self) -> usize {
        match self {
            Self::Tetrahedron => 3,
            Self::Triangle | Self::Wedge => 2,
            _ => 1,
        }
    }

    pub fn corners(self) -> &'static [Place] {
        const CUBE: &[Place] = &[[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
        const WEDGE: &[Place] = &[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]];
        match self {
            Self::Triangle => &WEDGE[..3],
            Self::Tetrahedron => &WEDGE[..4],
            Self::Wedge => WEDGE,
            Self::Quadrilateral => &CUBE[..4],
            Self::Pyramid | Self::Hexahedron => CUBE,
        }
    }

    /// The nodes of order 1. A pyramid's last one stands for four corners.
    pub fn vertex_count(self) -> usize {
        if self == Self::Pyramid { 5 } else { self.corners().len() }
    }

    /// Pairs of corners, in the order and the direction of their nodes.
    pub fn edges(self) -> &'static [[u8; 2]] {
        const SIMPLEX: &[[u8; 2]] = &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
        const CUBE: &[[u8; 2]] =
            &[[0, 1], [1, 2], [3, 2], [0, 3], [4, 5], [5, 6], [7, 6], [4, 7], [0, 4], [1, 5], [2, 6], [3, 7]];
        match self {
            Self::Triangle => &SIMPLEX[..3],
            Self::Tetrahedron => SIMPLEX,
            Self::Quadrilateral => &CUBE[..4],
            Self::Hexahedron => CUBE,
            Self::Pyramid => &[[0, 1], [1, 2], [3, 2], [0, 3], [0, 4], [1, 5], [2, 6], [3, 7]],
            Self::Wedge => &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
        }
    }

    /// Loops of corners that turn outward. In the plane, they are edges with the cell to their left.
    pub fn sides(self) -> &'static [&'static [u8]] {
        const CUBE: &[&[u8]] = &[&[0, 4, 7, 3], &[1, 2, 6, 5], &[0, 1, 5, 4], &[3, 7, 6, 2], &[0, 3, 2, 1], &[4, 5, 6, 7]];
        match self {
            Self::Triangle => &[&[0, 1], &[1, 2], &[2, 0]],
            Self::Quadrilateral => &[&[0, 1], &[1, 2], &[2, 3], &[3, 0]],
            Self::Tetrahedron => &[&[0, 1, 3], &[2, 3, 1], &[0, 3, 2], &[0, 2, 1]],
            Self::Wedge => &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
            Self::Pyramid => &CUBE[..5],
            Self::Hexahedron => CUBE,
        }
    }
}

impl Topology {
    pub fn corner(self, corner: u8) -> Vector {
        self.corners()[usize::from(corner)].map(f64::from).into()
    }

    pub fn centre(self) -> Vector {
        let count = self.corners().len();
        (0..count as u8).map(|corner| self.corner(corner)).sum::<Vector>() / count as f64
    }

    /// A corner's barycentric coordinate at a point: in the simplex at the first place, and along each other axis at
    /// that one's place. Their product is its shape function of order 1.
    pub fn shares(self, corner: u8, at: Vector) -> [f64; 3] {
        let (place, simplex, mut shares) =
            (self.corners()[usize::from(corner)], self.simplex_axes(), [1.0; 3]);
        let own = (0..simplex).find(|&axis| place[axis] == 1);
        shares[0] = own.map_or_else(|| 1.0 - at.iter().take(simplex).sum::<f64>(), |axis| at[axis]);
        for axis in simplex..self.dimension() {
            shares[axis] = if place[axis] == 1 { at[axis] } else { 1.0 - at[axis] };
        }
        shares
    }

    /// The point of the reference cell for one of the unit cube, which collapses onto the simplex. Also the volume that
    /// a unit of the cube's has there.
    pub fn collapse(self, mut at: Vector) -> (Vector, f64) {
        let (mut rest, mut volume) = (1.0, 1.0);
        for axis in (0..self.simplex_axes()).rev() {
            (at[axis], volume, rest) = (at[axis] * rest, volume * rest, rest * (1.0 - at[axis]));
        }
        (at, volume)
    }

    /// A point of the reference cell near any point.
    pub fn clamp(self, at: Vector) -> Vector {
        let mut at = at.map(|own| own.clamp(0.0, 1.0));
        let sum = at.iter().take(self.simplex_axes()).sum::<f64>().max(1.0);
        at.iter_mut().take(self.simplex_axes()).for_each(|own| *own /= sum);
        at
    }

    pub fn side(self, side: usize) -> ReferenceSide {
        let corners = self.sides()[side];
        let [origin, next, last] = [0, 1, corners.len() - 1].map(|place| self.corner(corners[place]));
        let across = if corners.len() == 2 { Vector::z() } else { last - origin };
        ReferenceSide { origin, axes: [next - origin, across], corners: corners.len() }
    }
}

/// A side of a reference cell. In the plane, its second axis is that of z.
#[derive(Clone, Copy, Default)]
pub struct ReferenceSide {
    pub origin: Vector,
    pub axes: [Vector; 2],
    pub corners: usize,
}

impl ReferenceSide {
    /// Its point for one of the unit square, and the share of its axes' area that a unit of the square's has there.
    pub fn at(&self, a: f64, b: f64) -> (Vector, f64) {
        let (rest, b) =
            (if self.corners == 3 { 1.0 - b } else { 1.0 }, if self.corners == 2 { 0.0 } else { b });
        (self.origin + self.axes[0] * (a * rest) + self.axes[1] * b, rest)
    }

    /// Outward.
    pub fn normal(&self) -> Vector {
        self.axes[0].cross(&self.axes[1])
    }

    /// How far a point lies inside it, times the length of the normal.
    pub fn depth(&self, at: Vector) -> f64 {
        (self.origin - at).dot(&self.normal())
    }
}

/// A kind of element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub topology: Topology,
    pub order: usize,
    /// Of its nodes. A serendipity form has only those on corners and edges, which come first.
    pub count: usize,
}

impl Layout {
    pub fn new(dimension: usize, order: u32, count: usize) -> Result<Self> {
        if !(1..=MAX_ORDER).contains(&order) {
            fail!(BadArgument, "its order is {order}; that must be from 1 to {MAX_ORDER}");
        }
        let Some(found) = Self::all(dimension, order as usize).find(|layout| layout.count == count) else {
            let mut counts: Vec<_> =
                Self::all(dimension, order as usize).map(|layout| layout.count).collect();
            counts.sort_unstable();
            counts.dedup();
            let place = if dimension == 2 { "in the plane" } else { "in space" };
            fail!(
                BadArgument,
                "it has {count} nodes, but those of order {order} {place} have one of {counts:?}"
            );
        };
        Ok(found)
    }

    fn all(dimension: usize, order: usize) -> impl Iterator<Item = Self> {
        use Topology::*;
        let all = [Triangle, Quadrilateral, Tetrahedron, Pyramid, Wedge, Hexahedron].into_iter();
        all.filter(move |own| own.dimension() == dimension && (*own != Pyramid || order <= 2)).flat_map(
            move |own| {
                let (complete, count) =
                    (Self::complete(own, order), own.vertex_count() + own.edges().len() * (order - 1));
                [complete]
                    .into_iter()
                    .chain((order <= MOST_SERENDIPITY_ORDER).then_some(Self { count, ..complete }))
            },
        )
    }

    pub fn complete(topology: Topology, order: usize) -> Self {
        let simplex = (1..=topology.simplex_axes()).fold(1, |count, axis| count * (order + axis) / axis);
        let count = match topology {
            Topology::Pyramid => (1..=order + 1).map(|side| side * side).sum(),
            _ => simplex * (order + 1).pow((topology.dimension() - topology.simplex_axes()) as u32),
        };
        Self { topology, order, count }
    }

    /// Whether its nodes fill the lattice.
    pub fn is_complete(self) -> bool {
        self.topology != Topology::Pyramid && self == Self::complete(self.topology, self.order)
    }

    /// The place of each node.
    pub fn places(self) -> Result<Vec<Place>> {
        let (topology, order, mut places) = (self.topology, self.order as i32, Vec::new());
        places.make_room(Self::complete(topology, self.order).count)?;
        let corner = |corner: u8| topology.corner(corner) * self.order as f64;
        let step = |from: u8, to: u8| topology.corner(to) - topology.corner(from);
        let mut push = |point: Vector| places.push([point.x as u8, point.y as u8, point.z as u8]);
        // The points within a parallelogram, or within the triangle that is half of it, row by row.
        let rows = |origin: Vector, [from, a, b]: [u8; 3], is_half: bool| {
            let pairs =
                (1..order).flat_map(move |j| (1..order - i32::from(is_half) * j).map(move |i| (i, j)));
            pairs.map(move |(i, j)| origin + step(from, a) * f64::from(i) + step(from, b) * f64::from(j))
        };
        let layers = |is_half| {
            (1..order).flat_map(move |k| {
                rows(Vector::z() * f64::from(k), [0, 1, if is_half { 2 } else { 3 }], is_half)
            })
        };
        let face = |corners: [u8; 3], is_half| rows(corner(corners[0]), corners, is_half);
        if topology.simplex_axes() == topology.dimension() {
            let corners = [0, 1, 2, topology.dimension() as u8].map(corner);
            visit_simplex(&corners[..=topology.dimension()], order, &mut push);
        } else {
            (0..topology.vertex_count() as u8).map(corner).for_each(&mut push);
            for &[a, b] in topology.edges() {
                (1..order).for_each(|i| push(corner(a) + step(a, b) * f64::from(i)));
            }
            match topology {
                Topology::Hexahedron => [[0, 3, 4], [1, 2, 5], [0, 1, 4], [3, 2, 7], [0, 1, 3], [4, 5, 7]]
                    .into_iter()
                    .flat_map(|corners| face(corners, false))
                    .chain(layers(false))
                    .for_each(push),
                Topology::Wedge => (0..)
                    .zip([[0, 1, 2], [3, 4, 5], [0, 1, 3], [1, 2, 4], [2, 0, 5]])
                    .flat_map(|(side, corners)| face(corners, side < 2))
                    .chain(layers(true))
                    .for_each(push),
                _ => face([0, 1, 3], false).for_each(push),
            }
        }
        places.truncate(self.count);
        Ok(places)
    }
}

/// The lattice of a triangle or a tetrahedron: its corners, its edges, and then the smaller simplices within its faces and
/// within itself, each in the same order.
fn visit_simplex(corners: &[Vector], order: i32, visit: &mut dyn FnMut(Vector)) {
    if order <= 0 {
        return corners.iter().take(usize::from(order == 0)).for_each(|&only| visit(only));
    }
    corners.iter().for_each(|&corner| visit(corner));
    let topology = if corners.len() == 3 { Topology::Triangle } else { Topology::Tetrahedron };
    for [a, b] in topology.edges().iter().map(|edge| edge.map(|end| corners[usize::from(end)])) {
        (1..order).for_each(|i| visit(a + (b - a) / f64::from(order) * f64::from(i)));
    }
    let faces = if corners.len() == 4 { topology.sides() } else { &[] };
    for part in faces.iter().copied().chain([&[0, 1, 2, 3][..corners.len()]]) {
        let mut inner = [Vector::zeros(); 4];
        for (inner, &own) in inner.iter_mut().zip(part) {
            let toward =
                |&other: &u8| (corners[usize::from(other)] - corners[usize::from(own)]) / f64::from(order);
            *inner = corners[usize::from(own)] + part.iter().map(toward).sum::<Vector>();
        }
        visit_simplex(&inner[..part.len()], order - part.len() as i32, visit);
    }
}
