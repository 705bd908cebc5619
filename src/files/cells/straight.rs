//! Finds out whether a file's elements are curved at all. A flat mesh is quicker, and serves every call.

use super::list::{FileCells, ListedForm};
use crate::geometry::curved::layout::{Layout, Place};
use crate::geometry::primitives::vector::Vector;
use crate::{Context, Result};

/// The share of its largest coordinate by which rounding may have moved a node.
pub const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// The first cell of this dimension that is not the polygon or the polyhedron of its corners.
pub fn first_curved(file: &FileCells, dimension: usize, context: &mut Context) -> Result<Option<usize>> {
    let (mut known, mut places) = (Layout::default(), Vec::new());
    for cell in file.of_dimension(dimension) {
        context.poll_at(cell)?;
        let ListedForm::Element(topology, order) = file.forms[cell] else { continue };
        let nodes = file.lists.get(cell);
        let layout = Layout { topology, order: order.into(), count: nodes.len() };
        if layout != known {
            (known, places) = (layout, layout.places()?);
        }
        if !is_straight(layout, &places, |node| file.points[nodes[node] as usize].into()) {
            return Ok(Some(cell));
        }
    }
    Ok(None)
}

fn is_straight(
    Layout { topology, order, .. }: Layout,
    places: &[Place],
    node: impl Fn(usize) -> Vector,
) -> bool {
    let corner = |corner: u8| node(usize::from(corner).min(topology.vertex_count() - 1));
    let corners = 0..topology.corners().len() as u8;
    let noise = ROUNDING * corners.clone().map(|own| corner(own).amax()).fold(0.0, f64::max);
    let is_in_place = |(index, place): (usize, &Place)| {
        let at = Vector::from(place.map(f64::from)) / order as f64;
        let share = |own: u8| topology.shares(own, at).iter().product::<f64>();
        (corners.clone().map(|own| corner(own) * share(own)).sum::<Vector>() - node(index)).amax() <= noise
    };
    // An element's warped face is bilinear, and a polyhedron's is a fan.
    let is_planar = |side: &[u8]| {
        let &[a, b, c, d] = side else { return true };
        let normal = (corner(c) - corner(a)).cross(&(corner(d) - corner(b)));
        (corner(b) - corner(a)).dot(&normal).abs() <= noise * normal.norm()
    };
    let has_planar_faces = match topology.dimension() {
        2 => is_planar(&[0, 1, 2, 3][..topology.vertex_count()]),
        _ => topology.sides().iter().all(|side| is_planar(side)),
    };
    has_planar_faces && places.iter().enumerate().all(is_in_place)
}
