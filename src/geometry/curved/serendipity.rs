//! The points of the lattice at which an element has no node. With them, its map is that of the complete element.

use super::layout::{Layout, Place, Topology};
use crate::geometry::primitives::vector::Vector;

/// The image of a reference point under the map of order 1.
pub fn multilinear(topology: Topology, corners: &[Vector], at: Vector) -> Vector {
    let term = |(corner, point): (u8, &Vector)| point * topology.shares(corner, at).iter().product::<f64>();
    (0..topology.corners().len() as u8).zip(corners).map(term).sum()
}

/// The point at a place that has no node. `nodes` are in VTK's order, and `corners` are those of the reference cell.
pub fn missing_point(layout: Layout, corners: &[Vector], nodes: &[Vector], place: Place) -> Vector {
    let at = Vector::from(place.map(f64::from)) / layout.order as f64;
    if layout.topology != Topology::Pyramid {
        return blended(layout, corners, nodes, at);
    }
    // Halfway up, a pyramid's sections bulge by a quarter of what its base does (Bergot, Cohen and Duruflé, 2010).
    let (square, below) = (Topology::Quadrilateral, Vector::new(at.x, at.y, 0.0));
    let base = match (place, nodes.get(13)) {
        ([1, 1, _], Some(&centre)) => centre,
        _ => blended(Layout { topology: square, ..layout }, corners, &nodes[1..], below),
    };
    match place[2] {
        0 => base,
        1 => multilinear(square, &nodes[9..], below) + (base - multilinear(square, corners, below)) / 4.0,
        _ => corners[4],
    }
}

/// The map of order 1, plus each edge's bulge, which fades toward the other edges (Szabó and Babuška, "Finite element
/// analysis", 1991, chapter 6). A bulge is s (1 - s) q(s), where q is the polynomial that the edge's nodes give.
fn blended(
    Layout { topology, order, .. }: Layout,
    corners: &[Vector],
    nodes: &[Vector],
    at: Vector,
) -> Vector {
    let mut point = multilinear(topology, corners, at);
    let share = |node: usize| node as f64 / order as f64;
    for (&[a, b], inner) in topology.edges().iter().zip(nodes[topology.vertex_count()..].chunks(order - 1)) {
        let axis = (topology.corner(b) - topology.corner(a)).iamax();
        let factor = if axis < topology.simplex_axes() { 0 } else { axis };
        let (from, to) = (topology.shares(a, at), topology.shares(b, at)[factor]);
        let (fade, s) = (from.iter().product::<f64>() * to, (1.0 + to - from[factor]) / 2.0);
        let [start, end] = [a, b].map(|corner| corners[usize::from(corner)]);
        for (node, given) in (1..).zip(inner) {
            let (own, others) = (share(node), (1..order).filter(|&other| other != node).map(share));
            let lagrange: f64 = others.map(|other| (s - other) / (own - other)).product();
            point += (given - start.lerp(&end, own)) * (fade * lagrange / (own * (1.0 - own)));
        }
    }
    point
}
