//! Matches a coarse face with the finer ones that lie on it, as in an octree, and likewise the edges of a mesh in the
//! plane. The coarse cell takes the finer faces in place of its own.
//!
//! Only *free* faces are looked at, which one cell alone has; in a conforming mesh those are the boundary. A match
//! grows from the vertices that both sides share. So it needs no search in space, and leaves cracks open, whose
//! sides have vertices of their own.

mod nodes;
mod outline;
mod tiling;

pub use self::nodes::MOST_AT_VERTEX;
use self::nodes::{HangingNodes, OwnedEdge};
use self::outline::Outline;
use self::tiling::{FreeFace, Tiler};
use super::lists::{Lists, sides_of};
use super::matching::merge_equal_loops;
use super::tolerance::Vertices;
use crate::base::memory::Grow;
use crate::{Context, Result};

/// The faces that take the places of others.
#[derive(Default)]
struct Replacements {
    /// Pairs of an old face and one of its pieces.
    pieces: Vec<(usize, i64)>,
    /// The pieces that are no old faces. Their numbers follow those of the old ones.
    new_faces: Lists,
}

impl Replacements {
    fn add_new(&mut self, faces: &Lists, old: usize, corners: &[i64]) -> Result<()> {
        self.pieces.try_push((old, (faces.len() + self.new_faces.len()) as i64))?;
        self.new_faces.push(corners)
    }
}

/// `faces` has each face once, in the order in which `cells` first list them, and that stays so.
pub fn match_faces(
    vertices: &Vertices,
    dimension: usize,
    faces: &mut Lists,
    cells: &mut Lists,
    context: &mut Context,
) -> Result<()> {
    let free = free_faces(faces, cells)?;
    let mut replacements = Replacements::default();
    if dimension == 2 {
        split_edges(vertices, faces, &free, &mut replacements, context)?;
    } else {
        Tiler::new(vertices, faces, cells, &free)?.tile_all(&mut replacements, context)?;
    }
    if replacements.pieces.is_empty() {
        return Ok(());
    }
    let pieces = Lists::grouped(faces.len(), replacements.pieces.iter().copied())?;
    (0..replacements.new_faces.len()).try_for_each(|new| faces.push(replacements.new_faces.get(new)))?;
    if dimension == 3 {
        *faces = with_hanging_nodes(vertices, faces, &replacements.pieces, context)?;
    }

    let (mut copies, mut offsets) = (Lists::default(), vec![0]);
    for cell in 0..cells.len() {
        context.poll_at(cell)?;
        for face in cells.get(cell) {
            let own = Some(pieces.get(*face as usize)).filter(|own| !own.is_empty());
            let own = own.unwrap_or(std::slice::from_ref(face));
            own.iter().try_for_each(|&piece| copies.push(faces.get(piece as usize)))?;
        }
        offsets.try_push(copies.len() as i64)?;
    }
    *faces = copies;
    *cells = Lists { offsets, items: merge_equal_loops(faces, vertices.points.len(), context)? };
    Ok(())
}

fn free_faces(faces: &Lists, cells: &Lists) -> Result<Vec<FreeFace>> {
    let (mut counts, mut free) = (Vec::new(), Vec::new());
    counts.refill(faces.len(), 0_u8)?;
    cells.items.iter().for_each(|&face| counts[face as usize] = counts[face as usize].saturating_add(1));
    for cell in 0..cells.len() {
        for face in cells.get(cell).iter().map(|&face| face as usize).filter(|&face| counts[face] == 1) {
            free.try_push(FreeFace { face, cell })?;
        }
    }
    Ok(free)
}

/// In the plane, each free edge is cut at the nodes that hang on it.
fn split_edges(
    vertices: &Vertices,
    faces: &Lists,
    free: &[FreeFace],
    replacements: &mut Replacements,
    context: &mut Context,
) -> Result<()> {
    let ends = |free: &FreeFace| <[i64; 2]>::try_from(faces.get(free.face)).unwrap_or_default();
    let (mut edges, mut nodes, mut chain) = (Vec::new(), HangingNodes::default(), Vec::new());
    edges.assign(free.iter().map(|free| OwnedEdge { ends: ends(free), owner: free.cell }))?;
    nodes.find(vertices, &edges, context)?;
    for (step, own) in free.iter().enumerate() {
        context.poll_at(step)?;
        nodes.chain(ends(own), &mut chain)?;
        if chain.len() > 2 {
            chain.windows(2).try_for_each(|piece| replacements.add_new(faces, own.face, piece))?;
        }
    }
    Ok(())
}

/// The faces with the hanging nodes in their loops, so that all faces of a cell have the same edges. A warped face
/// stays as it is: it stands for the fan around the mean of its vertices, and one more would change the cell.
fn with_hanging_nodes(
    vertices: &Vertices,
    faces: &Lists,
    pieces: &[(usize, i64)],
    context: &mut Context,
) -> Result<Lists> {
    // Nodes hang only on edges between the vertices of pieces.
    let (mut is_near, mut edges, mut nodes) = (Vec::new(), Vec::new(), HangingNodes::default());
    is_near.refill(vertices.points.len(), false)?;
    pieces
        .iter()
        .flat_map(|&(_, piece)| faces.get(piece as usize))
        .for_each(|&at| is_near[at as usize] = true);
    let may_have_nodes = |side: [i64; 2]| side.iter().all(|&end| is_near.get(end as usize) == Some(&true));
    for [a, b] in
        (0..faces.len()).flat_map(|face| sides_of(faces.get(face))).filter(|&side| may_have_nodes(side))
    {
        edges.try_push(OwnedEdge { ends: [a.min(b), a.max(b)], owner: edges.len() })?;
    }
    edges.sort_unstable_by_key(|edge| edge.ends);
    edges.dedup_by_key(|edge| edge.ends);
    nodes.find(vertices, &edges, context)?;

    let (mut finer, mut outline, mut chain) = (Lists::default(), Outline::default(), Vec::new());
    for face in 0..faces.len() {
        context.poll_at(face)?;
        let corners = faces.get(face);
        if sides_of(corners).any(may_have_nodes) && outline.load(vertices, corners)? && outline.is_planar {
            for side in sides_of(corners) {
                nodes.chain(side, &mut chain)?;
                let new = chain.iter().filter(|node| !corners.contains(node));
                side[..1].iter().chain(new).try_for_each(|&vertex| finer.items.try_push(vertex))?;
            }
            finer.close()?;
        } else {
            finer.push(corners)?;
        }
    }
    Ok(finer)
}
