//! Steps in the reference coordinates of an isoparametric element.
//!
//! There its walls are few, flat and exact, and a node that slides along one follows the curve. So even a thin bent layer
//! is as roomy as a cube. The equations stay those of x, y and z.

use super::newton::{Newton, Units};
use crate::Result;
use crate::base::memory::{Grow, collect};
use crate::geometry::curved::element::MappedElement;
use crate::geometry::curved::layout::Topology;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::walls::{Walls, margin};
use crate::measure::{Boundary, Facets};
use crate::numerics::simd::{Isa, LANES};
use crate::reference::shapes::{ReferenceShape, square, stored_rule};
use crate::reference::simplices::triangle;
use crate::space::PolynomialSpace;
use crate::space::chebyshev::PointPack;
use crate::space::frame::Frame;

/// A node that starts outside the element is put this share of the way from its boundary to its centre.
const INWARD: f64 = 0.1;

/// While it lasts, the nodes and the walls of a [`Newton`] are those of the reference cell, stretched to [-1, 1]^3.
pub struct ElementChart {
    /// The region's own walls.
    walls: Walls,
    /// The nodes of the last [`Self::map`] in the frame, and their units there.
    pub blocks: Vec<PointPack>,
    pub units: Vec<Units>,
}

/// The reference cell's coordinates have 1 for this, and 0 for its negative.
fn corner(element: &MappedElement) -> Vector {
    Vector::new(1.0, 1.0, if element.topology().dimension() == 3 { 1.0 } else { 0.0 })
}

impl ElementChart {
    pub fn enter(
        element: &MappedElement,
        frame: &Frame,
        space: PolynomialSpace,
        newton: &mut Newton,
    ) -> Result<Self> {
        let (topology, stretch) = (element.topology(), |at: Vector| Point::from(at * 2.0 - corner(element)));
        // A pyramid's nodes must also stay under the top of its cube.
        let cell = if topology == Topology::Pyramid { Topology::Hexahedron } else { topology };
        for node in 0..newton.nodes.len() {
            let at = element.invert(frame.to_global(newton.nodes.position(node))).0;
            let is_inside =
                (0..cell.sides().len()).all(|side| cell.side(side).depth(at) > f64::EPSILON.sqrt());
            let position = stretch(if is_inside { at } else { at.lerp(&cell.centre(), INWARD) });
            newton.nodes.set(node, position, newton.nodes.weight(node));
        }
        for spare in newton.nodes.len()..LANES * newton.nodes.blocks.len() {
            newton.nodes.set(spare, stretch(cell.centre()), 0.0);
        }
        let points = collect((0..cell.corners().len() as u8).map(|own| stretch(cell.corner(own))))?;
        let (mut triangles, mut edges, mut walls) = (Vec::new(), Vec::new(), Walls::default());
        for side in cell.sides() {
            edges.try_push([side[0], side[1]].map(u32::from))?;
            side[1..]
                .windows(2)
                .try_for_each(|next| triangles.try_push([side[0], next[0], next[1]].map(u32::from)))?;
        }
        let facets =
            if cell.dimension() == 2 { Facets::Edges(&edges) } else { Facets::Triangles(&triangles) };
        walls.build(Boundary { points: &points, local_points: &points, facets }, 1.0)?;
        walls.standoff = margin(space, 1.0, 1.0);
        Ok(Self { walls: std::mem::replace(&mut newton.walls, walls), blocks: Vec::new(), units: Vec::new() })
    }

    /// Takes nodes to the frame, and their `units` too unless there are none.
    pub fn map(
        &mut self,
        element: &MappedElement,
        frame: &Frame,
        isa: Isa,
        blocks: &[PointPack],
        units: &[Units],
    ) -> Result<()> {
        self.blocks.assign(blocks.iter().copied())?;
        self.units.assign(units.iter().copied())?;
        let (shift, corner) = (element.anchor - frame.origin, corner(element));
        let at =
            |node: usize| Vector::from(blocks[node / LANES].position.each_ref().map(|x| x.0[node % LANES]));
        element.map(
            isa,
            (0..LANES * blocks.len()).map(|node| ((at(node) + corner) / 2.0, node)),
            |image, node| {
                let (block, lane) = (node / LANES, node % LANES);
                let local = frame.matrix * (image.offset + shift);
                (0..3).for_each(|axis| self.blocks[block].position[axis].0[lane] = local[axis]);
                for unit in self.units.get_mut(block).into_iter().flat_map(|units| &mut units.moves) {
                    let step = frame.matrix
                        * (image.jacobian * Vector::from(unit.each_ref().map(|x| x.0[lane] / 2.0)));
                    (0..3).for_each(|axis| unit[axis].0[lane] = step[axis]);
                }
            },
        );
        Ok(())
    }

    pub fn leave(
        mut self,
        element: &MappedElement,
        frame: &Frame,
        isa: Isa,
        newton: &mut Newton,
    ) -> Result<()> {
        self.map(element, frame, isa, &newton.nodes.blocks, &[])?;
        (newton.nodes.blocks, newton.walls) = (self.blocks, self.walls);
        Ok(())
    }
}

/// Makes the nodes the image of the reference cell's stored rule. False if there is none for the space.
pub fn map_stored_rule(
    element: &MappedElement,
    frame: &Frame,
    space: PolynomialSpace,
    newton: &mut Newton,
) -> Result<bool> {
    let (degree, mut points) = (space.total_degree(), Vec::new());
    if !space.is_affine_invariant() {
        return Ok(false);
    }
    let flat = |&([_, x, y], weight): &([f64; 3], f64)| (Vector::new(x, y, 0.0), weight);
    let solid = |shape| stored_rule(shape, degree).unwrap_or_default().iter();
    let plain = |&([_, x, y, z], weight): &([f64; 4], f64)| (Vector::new(x, y, z), weight);
    let spread =
        |(at, weight): (Vector, f64)| ((at.xy() / (1.0 - at.z)).push(at.z), weight / (1.0 - at.z).powi(2));
    match element.topology() {
        Topology::Triangle => points.assign(triangle(degree).iter().map(flat)),
        Topology::Quadrilateral => points.assign(square(degree).iter().map(flat)),
        Topology::Tetrahedron => points.assign(solid(ReferenceShape::Tetrahedron).map(plain)),
        Topology::Pyramid => points.assign(solid(ReferenceShape::Pyramid).map(plain).map(spread)),
        Topology::Wedge => points.assign(solid(ReferenceShape::Prism).map(plain)),
        Topology::Hexahedron => points.assign(solid(ReferenceShape::Cube).map(plain)),
    }?;
    for (at, weight) in &mut points {
        let image = element.image(*at);
        *weight *= (frame.matrix * image.jacobian).determinant().abs();
        *at = frame.matrix * (element.anchor - frame.origin + image.offset);
    }
    let total: f64 = points.iter().map(|(_, weight)| weight).sum();
    newton.nodes.clear();
    points.iter().try_for_each(|&(local, weight)| newton.nodes.push(local.into(), weight / total))?;
    Ok(!points.is_empty())
}
