//! Joins isoparametric elements at their faces.
//!
//! Two that share the corners of a face must also share its shape. A face that one alone has may be covered by finer
//! ones, as in an octree: its cell then takes those in its place.

use super::arrays::OwnedCurvedArrays;
use super::sides::{key_of, side_with};
use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::geometry::curved::element::MappedElement;
use crate::geometry::input::table::mix;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent};
use crate::mesh::edges::NONE;
use crate::mesh::hanging::MOST_AT_VERTEX;
use crate::mesh::lists::{Lists, sides_of};
use crate::mesh::tolerance::Vertices;
use crate::{Context, Mesh, Result};

/// Points of the unit square at which two sides are compared.
const PROBES: [[f64; 2]; 5] = [[0.5, 0.4], [0.21, 0.17], [0.83, 0.13], [0.12, 0.79], [0.74, 0.68]];

/// Finer faces cover a side if their areas in its reference cell miss its own by less than this share.
const COVERED_WITHIN: f64 = 1e-2;

/// Finds the element of each face, and matches those with hanging nodes. `arrays` has all but `face_elements`.
pub fn join(
    vertices: &Vertices,
    dimension: usize,
    [faces, cells]: [&mut Lists; 2],
    arrays: &mut OwnedCurvedArrays,
    context: &mut Context,
) -> Result<()> {
    let mesh = Mesh::new(vertices.points, &faces.offsets, &faces.items, &cells.offsets, &cells.items);
    let mesh = if dimension == 2 { mesh.in_plane() } else { mesh }.with_curved_arrays(arrays.view());
    let mut joiner = Joiner { mesh, vertices, faces, users: Vec::new(), elements: Default::default() };
    joiner.find_users(cells, context)?;
    let tiles = joiner.find_tiles(context)?;
    let element_of = |(face, user): (usize, &FaceUser)| {
        let elements = arrays.cell_elements.get(user.cell..user.cell + 2).filter(|ends| ends[0] < ends[1]);
        elements.filter(|_| key_of(faces.get(face)).is_some()).map_or(NONE, |ends| ends[0])
    };
    let elements = collect(joiner.users.iter().enumerate().map(element_of))?;
    if tiles.items.is_empty() {
        arrays.face_elements = elements;
        return Ok(());
    }
    let (mut kept, mut finer, mut places) = (Lists::default(), Lists::default(), Vec::new());
    places.refill(faces.len(), NONE)?;
    for cell in 0..cells.len() {
        let mut waiting = collect(cells.get(cell).iter().rev().map(|&face| face as usize))?;
        while let Some(face) = waiting.pop() {
            tiles.get(face).iter().rev().try_for_each(|&tile| waiting.try_push(tile as usize))?;
            if tiles.get(face).is_empty() {
                if places[face] == NONE {
                    places[face] = kept.len() as i64;
                    kept.push(faces.get(face))?;
                    arrays.face_elements.try_push(elements[face])?;
                }
                finer.items.try_push(places[face])?;
            }
        }
        finer.close()?;
    }
    (*faces, *cells) = (kept, finer);
    Ok(())
}

/// The first cell of a face.
#[derive(Clone, Copy)]
struct FaceUser {
    cell: usize,
    /// The same for all orders of the nodes that the cell has on the face. 0 for a cell with no element.
    nodes: u64,
    /// Whether no other cell has it.
    is_free: bool,
}

struct Joiner<'a> {
    mesh: Mesh<'a>,
    vertices: &'a Vertices<'a>,
    faces: &'a Lists,
    users: Vec<FaceUser>,
    elements: [MappedElement; 2],
}

impl Joiner<'_> {
    /// Loads the element of a cell into a slot, and tells whether it has a sound one. Any other will fail only its own cell.
    fn load(&mut self, slot: usize, cell: usize) -> bool {
        let own = self.mesh.elements_of_cell(cell).unwrap_or(0..0);
        !own.is_empty() && self.mesh.load_element(own.start, &mut self.elements[slot]).is_ok()
    }

    fn side(&self, slot: usize, face: usize) -> Option<usize> {
        side_with(&self.elements[slot], self.faces.get(face)).map(|(side, _)| side)
    }

    fn find_users(&mut self, cells: &Lists, context: &mut Context) -> Result<()> {
        for cell in 0..cells.len() {
            context.poll_at(cell)?;
            let (has_element, own) = (self.load(0, cell), self.mesh.elements_of_cell(cell)?);
            let numbers = if has_element { self.mesh.nodes_of_element(own.start)?.1 } else { &[] };
            if has_element && let Some([a, b]) = self.torn_nodes()? {
                let [a, b] = [a, b].map(|node| context.number(numbers[node] as usize));
                fail!(
                    BadArgument,
                    "cell {} is collapsed by repeating a corner, but its nodes {a} and {b} stay apart: put them at \
                     one point, or give each corner a vertex of its own",
                    context.number(cell)
                );
            }
            for face in cells.get(cell).iter().map(|&face| face as usize) {
                let side = self.side(0, face).filter(|_| has_element);
                let hashes = side.into_iter().flat_map(|side| self.elements[0].nodes_on(side));
                let nodes =
                    hashes.map(|node| mix(mix(1, numbers[node] as u64), 1)).fold(0, u64::wrapping_add);
                // Faces are numbered as they first appear.
                let Some(&first) = self.users.get(face) else {
                    self.users.try_push(FaceUser { cell, nodes, is_free: true })?;
                    continue;
                };
                self.users[face].is_free = false;
                if first.nodes != nodes
                    && (has_element || own.is_empty())
                    && !self.agree(face, side, first.cell)?
                {
                    let (first, second) = (context.number(first.cell), context.number(cell));
                    fail!(
                        BadArgument,
                        "cells {first} and {second} share the corners of a face, but not its shape: their other nodes \
                         on it differ, or are not in VTK's order"
                    );
                }
            }
        }
        Ok(())
    }

    /// Two nodes of the first slot's element that its repeated corners make one, but that lie apart. Faces are known by
    /// their corners, so such an element would lose a side, or have two for one face.
    fn torn_nodes(&self) -> Result<Option<[usize; 2]>> {
        let (element, topology) = (&self.elements[0], self.elements[0].topology());
        let first_copy = |corner: usize| {
            (0..corner).find(|&other| element.vertices[other] == element.vertices[corner]).unwrap_or(corner)
        };
        if (0..topology.vertex_count()).all(|corner| first_copy(corner) == corner) {
            return Ok(None);
        }
        // Each vertex's share of a node, as a whole number.
        let shares_of = |node: usize| {
            let mut shares = [0_u32; 8];
            for corner in 0..topology.corners().len() {
                let share: f64 = topology.shares(corner as u8, element.reference_of(node)).iter().product();
                shares[first_copy(corner)] += (share * element.layout.order.pow(3) as f64).round() as u32;
            }
            (shares, node)
        };
        let mut nodes = collect((0..element.nodes.len()).map(shares_of))?;
        nodes.sort_unstable();
        let mut pairs =
            nodes.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[0].1, pair[1].1]);
        Ok(pairs.find(|&[a, b]| {
            !self.vertices.closes((element.nodes[a] - element.nodes[b]).norm(), element.size())
        }))
    }

    /// Whether the first slot's `side`, or else a flat face, has the shape that the face has in `other`.
    fn agree(&mut self, face: usize, side: Option<usize>, other: usize) -> Result<bool> {
        let is_flat = self.mesh.elements_of_cell(other)?.is_empty();
        let other_side = if self.load(1, other) { self.side(1, face) } else { None };
        Ok(match (side, other_side) {
            (Some(own), Some(other)) => PROBES
                .into_iter()
                .all(|[a, b]| self.place_on(other, self.elements[0].point_on(own, a, b)).is_some()),
            (Some(own), None) => !is_flat || self.elements[0].has_flat_side(own),
            (None, other) => other.is_none_or(|other| self.elements[1].has_flat_side(other)),
        })
    }

    /// Where a point lies on a side of the second slot's element, if it does.
    fn place_on(&self, side: usize, point: Point) -> Option<Vector> {
        let element = &self.elements[1];
        let (at, gap) = element.may_hold(point).then(|| element.project(side, point))?;
        self.vertices.closes(gap, element.size()).then_some(at)
    }

    /// For each face, the free ones that cover it. A cover grows from the corners that both sides share.
    fn find_tiles(&mut self, context: &mut Context) -> Result<Lists> {
        let (faces, count, mut pairs) = (self.faces, self.vertices.points.len(), Vec::new());
        let free = (0..faces.len()).filter(|&face| self.users[face].is_free);
        let corners =
            free.flat_map(|face| faces.get(face).iter().map(move |&corner| (corner as usize, face as i64)));
        let at_vertex = Lists::grouped(count, corners.filter(|&(vertex, _)| vertex < count))?;
        let mut last_tried = collect(0..faces.len())?;
        for coarse in 0..faces.len() {
            context.poll_at(coarse)?;
            let FaceUser { cell, is_free, .. } = self.users[coarse];
            let Some(side) = (is_free && self.load(1, cell)).then(|| self.side(1, coarse)).flatten() else {
                continue;
            };
            let (element, first) = (&self.elements[1], pairs.len());
            let bounds =
                bounds_of(element.nodes_on(side).map(|node| (element.anchor + element.nodes[node]).into()));
            let (mut next, mut covered) = (Some(coarse), 0.0);
            for reached in first.. {
                let Some(face) = next else { break };
                let stars = faces.get(face).iter().map(|&corner| at_vertex.get(corner as usize));
                for tile in
                    stars.filter(|star| star.len() <= MOST_AT_VERTEX).flatten().map(|&tile| tile as usize)
                {
                    let is_new = std::mem::replace(&mut last_tried[tile], coarse) != coarse
                        && self.users[tile].cell != cell;
                    if let Some(share) = is_new.then(|| self.share_of(tile, side, bounds)).flatten() {
                        covered += share;
                        pairs.try_push((coarse, tile as i64))?;
                    }
                }
                next = pairs.get(reached).map(|&(_, tile)| tile as usize);
            }
            // Tiles with vertices of their own at the corners are the other side of a crack.
            let is_shared = |corner: &i64| {
                pairs[first..].iter().any(|&(_, tile)| faces.get(tile as usize).contains(corner))
            };
            if (covered - 1.0_f64).abs() > COVERED_WITHIN || !faces.get(coarse).iter().all(is_shared) {
                pairs.truncate(first);
            }
        }
        Lists::grouped(faces.len(), pairs.iter().copied())
    }

    /// The share of a side of the second slot's element that a face covers, if it lies on it and is smaller. The side's
    /// nodes have these bounds.
    fn share_of(&mut self, tile: usize, side: usize, bounds @ [low, high]: Bounds) -> Option<f64> {
        let (corners, slack) = (self.faces.get(tile), extent(bounds).max() / 4.0);
        let fits = |point: Vector| {
            (0..3).all(|axis| (low[axis] - slack..=high[axis] + slack).contains(&point[axis]))
        };
        if corners.len() > 4 || !corners.iter().all(|&corner| fits(self.vertices.at(corner))) {
            return None;
        }
        let mut places = [Vector::zeros(); 4];
        for (place, &corner) in places.iter_mut().zip(corners) {
            *place = self.place_on(side, self.vertices.at(corner).into())?;
        }
        let own = self.load(0, self.users[tile].cell).then(|| self.side(0, tile))??;
        self.place_on(side, self.elements[0].point_on(own, PROBES[0][0], PROBES[0][1]))?;
        let reference = self.elements[1].topology().side(side);
        let area = match corners.len() {
            2 => (places[1] - places[0]).norm(),
            count => sides_of(&places[..count]).map(|[a, b]| a.cross(&b)).sum::<Vector>().norm() / 2.0,
        };
        let share = area / reference.normal().norm() * if reference.corners == 3 { 2.0 } else { 1.0 };
        (COVERED_WITHIN.powi(6)..1.0 - COVERED_WITHIN).contains(&share).then_some(share)
    }
}
