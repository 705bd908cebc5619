//! A flat mesh whose edges follow those of a curved one, for pictures.

use crate::base::memory::{Grow, collect};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::curved::{CurvedFace, Span};
use crate::mesh::edges::{NONE, find_edges};
use crate::mesh::lists::{Lists, sides_of};
use crate::{Context, Mesh, OwnedMesh, Result};

/// The parts of a curved edge, for each order.
const PARTS: usize = 8;

/// A vertex that was added between others.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "files"), allow(dead_code))]
pub struct AddedVertex {
    pub point: Point,
    /// Indices of vertices and their shares of it, by which values on the vertices are interpolated.
    pub shares: [(usize, f64); 8],
}

/// The same cells and vertices, and further vertices on each curved edge. In the plane, each part of an edge is a face.
pub fn outline(mesh: &Mesh, context: &mut Context) -> Result<(OwnedMesh, Vec<AddedVertex>)> {
    let (base, count, mut loops) = (mesh.faces.base(), mesh.faces.vertices.len() as i64, Lists::default());
    for face in (0..mesh.face_count()).map(|face| mesh.faces.face_number(face)) {
        for &vertex in mesh.faces.face(face)? {
            mesh.faces.vertex(vertex, face)?;
            loops.items.try_push(vertex - base)?;
        }
        loops.close()?;
    }
    // For each edge, its added vertices from the lesser end on, once they are known.
    let (edges, edge_of) = find_edges(&loops, context)?;
    let (mut spans, mut added, mut shape) =
        (collect(edges.iter().map(|_| None))?, Vec::new(), CurvedFace::default());
    let (mut faces, mut pieces, mut chain) = (Lists::default(), Lists::default(), Vec::new());
    for face in 0..loops.len() {
        context.poll_at(face)?;
        let span = mesh.span_of_face(face, &mut shape.element)?;
        span.as_ref().map(|span| shape.load(span)).transpose()?;
        chain.clear();
        let sides = sides_of(loops.get(face)).zip(&edge_of[loops.span(face)]);
        for ([from, to], &edge) in sides.take(if mesh.dimension() == 2 { 1 } else { usize::MAX }) {
            chain.try_push(from)?;
            let Some(span) = span.as_ref().filter(|_| edge != NONE) else { continue };
            if spans[edge as usize].is_none() {
                let first = count + added.len() as i64;
                trace(&shape, span, [from, to], base, &mut added)?;
                spans[edge as usize] = Some(first..count + added.len() as i64);
            }
            let (inner, start) = (spans[edge as usize].clone().unwrap_or(0..0), chain.len());
            inner.into_iter().try_for_each(|vertex| chain.try_push(vertex))?;
            if from > to {
                chain[start..].reverse();
            }
        }
        let first = faces.len() as i64;
        if mesh.dimension() == 2 {
            chain.try_push(loops.get(face).last().copied().unwrap_or(0))?;
            chain.windows(2).try_for_each(|part| faces.push(part))?;
        } else {
            faces.push(&chain)?;
        }
        (first..faces.len() as i64).try_for_each(|piece| pieces.items.try_push(piece))?;
        pieces.close()?;
    }
    let (mut cells, mut vertices) = (Lists::default(), mesh.faces.vertices.to_vec()?);
    for cell in 0..mesh.cell_count() {
        for face in mesh.faces_of_cell(cell)?.iter().map(|face| face.unsigned_abs()) {
            mesh.faces.face(face)?;
            pieces
                .get((face - base as u64) as usize)
                .iter()
                .try_for_each(|&piece| cells.items.try_push(piece))?;
        }
        cells.close()?;
    }
    added.iter().try_for_each(|vertex| vertices.try_push(vertex.point))?;
    Ok((OwnedMesh::new(vertices, mesh.dimension(), faces, cells)?, added))
}

/// Appends the points within an edge of a face, from the lesser of its `ends` on.
fn trace(
    face: &CurvedFace,
    span: &Span,
    ends: [i64; 2],
    base: i64,
    added: &mut Vec<AddedVertex>,
) -> Result<()> {
    let (lesser, greater, element) = (ends[0].min(ends[1]), ends[0].max(ends[1]), &face.element);
    let parts = match span {
        Span::Curve(curve) => 2 * PARTS * curve.degree,
        Span::Side(..) if element.order == 1 => 1,
        Span::Side(..) => PARTS * element.order,
    };
    for share in (1..parts).map(|step| step as f64 / parts as f64) {
        let point = match *span {
            Span::Curve(_) => face.point([if ends[0] == lesser { share } else { 1.0 - share }, 0.0]),
            Span::Side(side, _) => {
                let vertex_of = |corner: u8| element.vertices[usize::from(corner)] - base;
                let mut edges =
                    sides_of(element.topology().sides()[side]).flat_map(|[a, b]| [[a, b], [b, a]]);
                let own = edges.find(|edge| edge.map(vertex_of) == [lesser, greater]).unwrap_or_default();
                let [start, end]: [Vector; 2] = own.map(|corner| element.topology().corner(corner));
                (element.anchor + element.image(start.lerp(&end, share)).offset).into()
            }
        };
        let mut shares = [(lesser as usize, 0.0); 8];
        (shares[0].1, shares[1]) = (1.0 - share, (greater as usize, share));
        added.try_push(AddedVertex { point, shares })?;
    }
    Ok(())
}
