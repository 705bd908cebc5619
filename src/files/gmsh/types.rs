//! Gmsh's types of elements, and its order of their nodes: corners, edges, faces and then the inside, where each face
//! and the inside are an element of a lower order in turn.

use nalgebra::Vector3;

use crate::Result;
use crate::base::memory::collect;
use crate::files::cells::list::ListedForm;
use crate::geometry::curved::layout::Layout;
use crate::geometry::curved::layout::Topology::{self, *};

pub const TYPE_COUNT: usize = 138;

const POINT: u8 = 15;
const LINES: [u8; 10] = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];

/// The types of orders 1 to 10: complete ones, and those with nodes only on their edges. 0 stands for none.
#[rustfmt::skip]
const TYPES: [(Topology, [[u8; 10]; 2]); 6] = [
    (Triangle,      [[2,  9, 21, 23,  25,  42,  43,  44,  45, 46], [0,  0,  20,  22, 24, 52, 53, 54, 55, 56]]),
    (Quadrilateral, [[3, 10, 36, 37,  38,  47,  48,  49,  50, 51], [0, 16,  39,  40, 41, 57, 58, 59, 60, 61]]),
    (Tetrahedron,   [[4, 11, 29, 30,  31,  71,  72,  73,  74, 75], [0,  0, 137,  32,  0,  0,  0,  0,  0,  0]]),
    (Hexahedron,    [[5, 12, 92, 93,  94,  95,  96,  97,  98,  0], [0, 17,  99, 100,  0,  0,  0,  0,  0,  0]]),
    (Wedge,         [[6, 13, 90, 91, 106, 107, 108, 109, 110,  0], [0, 18, 111, 112,  0,  0,  0,  0,  0,  0]]),
    (Pyramid,       [[7, 14,  0,  0,   0,   0,   0,   0,   0,  0], [0, 19,   0,   0,  0,  0,  0,  0,  0,  0]]),
];

pub struct ElementType {
    pub form: ListedForm,
    pub node_count: usize,
    /// For each node of the form, its place among Gmsh's.
    pub picks: Vec<usize>,
}

impl ElementType {
    pub fn new(code: u8) -> Result<Option<Self>> {
        let order_in =
            |codes: &[u8; 10]| codes.iter().position(|&own| own == code && code > 0).map(|place| place + 1);
        let first = |form, node_count, kept| Ok(Some(Self { form, node_count, picks: collect(0..kept)? }));
        if let Some(order) = order_in(&LINES) {
            return first(ListedForm::Line, order + 1, 2);
        }
        let found = TYPES.iter().find_map(|(topology, [complete, incomplete])| {
            let order = order_in(complete).or(order_in(incomplete))?;
            let on_edges = topology.vertex_count() + edges(*topology).len() * (order - 1);
            let layout = Layout::complete(*topology, order);
            Some(if complete.contains(&code) { layout } else { Layout { count: on_edges, ..layout } })
        });
        let Some(layout @ Layout { topology, order, count }) = found else {
            return if code == POINT { first(ListedForm::Skipped, 1, 0) } else { Ok(None) };
        };
        if Layout::new(topology.dimension(), order as u32, count) != Ok(layout) {
            return first(ListedForm::Corners, count, topology.vertex_count());
        }
        let corners: Vec<_> =
            topology.corners().iter().map(|&own| Vector3::from(own).cast::<i32>() * order as i32).collect();
        let mut places = Vec::new();
        visit(topology, &corners, order as i32, &mut places);
        let place_of = |place: [u8; 3]| places.iter().position(|own| *own == Vector3::from(place).cast());
        let picks = layout
            .places()?
            .into_iter()
            .map(|place| place_of(place).expect("both orders have the same nodes"));
        Ok(Some(Self {
            form: ListedForm::of_order(topology, order),
            node_count: count,
            picks: collect(picks)?,
        }))
    }
}

/// Pairs of corners, in the order and the direction of their nodes. A pyramid is a hexahedron with a shrunken top.
#[rustfmt::skip]
fn edges(topology: Topology) -> &'static [[usize; 2]] {
    const CUBE: &[[usize; 2]] =
        &[[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]];
    match topology {
        Triangle => &[[0, 1], [1, 2], [2, 0]],
        Quadrilateral => &[[0, 1], [1, 2], [2, 3], [3, 0]],
        Tetrahedron => &[[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]],
        Wedge => &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 4], [2, 5], [3, 4], [3, 5], [4, 5]],
        Pyramid => &CUBE[..8],
        Hexahedron => CUBE,
    }
}

/// The faces that may have nodes within them.
#[rustfmt::skip]
fn faces(topology: Topology) -> &'static [&'static [usize]] {
    match topology {
        Triangle | Quadrilateral => &[],
        Tetrahedron => &[&[0, 2, 1], &[0, 1, 3], &[0, 3, 2], &[3, 1, 2]],
        Wedge => &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[0, 3, 5, 2], &[1, 2, 5, 4]],
        Pyramid => &[&[0, 3, 2, 1]],
        Hexahedron => &[&[0, 3, 2, 1], &[0, 1, 5, 4], &[0, 4, 7, 3], &[1, 2, 6, 5], &[2, 3, 7, 6], &[4, 5, 6, 7]],
    }
}

/// Appends the points of the lattice in an element whose edges are `order` steps long.
fn visit(topology: Topology, corners: &[Vector3<i32>], order: i32, places: &mut Vec<Vector3<i32>>) {
    if order <= 0 {
        return places.extend((order == 0).then_some(corners[0]));
    }
    places.extend(&corners[..topology.vertex_count()]);
    for [from, to] in edges(topology).iter().map(|edge| edge.map(|end| corners[end])) {
        places.extend((1..order).map(|step| from + (to - from) / order * step));
    }
    for face in faces(topology) {
        let own: Vec<_> = face.iter().map(|&corner| corners[corner]).collect();
        visit_inside(if face.len() == 3 { Triangle } else { Quadrilateral }, &own, order, places);
    }
    match topology {
        Pyramid => {}
        // A line of nodes, with its ends first, over each node within the base.
        Wedge => {
            let (mut base, heights) = (Vec::new(), [1, order - 1].into_iter().chain(2..order - 1));
            visit_inside(Triangle, corners, order, &mut base);
            places.extend(
                base.iter().flat_map(|node| heights.clone().map(move |height| node + Vector3::z() * height)),
            );
        }
        _ => visit_inside(topology, corners, order, places),
    }
}

/// Each corner moves one step along all of its edges.
fn visit_inside(topology: Topology, corners: &[Vector3<i32>], order: i32, places: &mut Vec<Vector3<i32>>) {
    let mut inner = corners.to_vec();
    for &[from, to] in edges(topology) {
        let step = (corners[to] - corners[from]) / order;
        inner[from] += step;
        inner[to] -= step;
    }
    visit(topology, &inner, order - 1 - topology.simplex_axes() as i32, places);
}
