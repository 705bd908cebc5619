//! The structs of the C interface. Their fields have fixed widths and no padding, and are only added at the end.

use libc::{c_char, c_void};

use super::constants::{TFQ_MAX_ROUNDS, TFQ_MESSAGE_SIZE};
use super::workspace::tfq_workspace;

/// Hears the share of the work that is done, from 0 to 1, many times a second. The share is an estimate: it
/// never decreases, and need not reach 1. A result other than 0 ends the call with TFQ_CANCELLED.
pub type tfq_progress_callback = Option<unsafe extern "C" fn(done: f64, user_data: *mut c_void) -> i32>;

/// Receives the count interior points that a rule's nodes were chosen from. They are row-major whatever the
/// layout, and valid until the callback returns.
pub type tfq_candidates_callback =
    Option<unsafe extern "C" fn(points: *const f64, count: i64, user_data: *mut c_void)>;

/// The options of every call. Fill it with tfq_options_init, then set fields.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct tfq_options {
    /// The struct's size in bytes. tfq_options_init sets it.
    pub size: i64,
    /// 0 or 1: where indices and offsets start, in inputs, outputs and messages. Default 0.
    pub index_base: i32,
    /// The order of all arrays of points, normals, tetrahedra and exponents. Default TFQ_ROW_MAJOR. With
    /// TFQ_COLUMN_MAJOR, the columns of an input are its count apart, and those of an output its capacity.
    pub layout: i32,
    /// Where the candidates for nodes come from. Default TFQ_CANDIDATES_CHORDS.
    pub candidates: i32,
    /// How nodes are chosen among them. Default TFQ_EXTRACTION_DEVIATION_MAXIMIZATION.
    pub extraction: i32,
    /// The most rounds of candidates, from 1 up. Default TFQ_MAX_ROUNDS, which is the limit.
    pub max_rounds: i32,
    /// How hard a compact rule tries for fewer nodes, from 1 to TFQ_MAX_EFFORT. Default 3.
    pub effort: i32,
    /// The threads of a call on a mesh or a grid, the calling one included. Default 1; 0 is one for each core.
    pub threads: i32,
    /// Default TFQ_INSTRUCTION_SET_BEST. Rules differ between instruction sets, and are equally valid.
    pub instruction_set: i32,
    /// The paper's K: points drawn in the box in the first round. Default 0, which stands for
    /// 8 N vol(box) / vol(solid). Chords ignore it.
    pub initial_points: i64,
    /// The seed of TFQ_CANDIDATES_RANDOM: any value. Default 0.
    pub seed: i64,
    /// The paper's theta: the factor on the points from round to round. Over 1. Default 4. Chords ignore it.
    pub growth: f64,
    /// The paper's epsilon: the largest residual that is accepted, between 0 and 1. Default 1e-14.
    /// Compact rules, and solids on which many rounds fail, also allow for the rounding of the coordinates.
    pub tolerance: f64,
    /// Reports progress, and may cancel. Default NULL.
    pub progress: tfq_progress_callback,
    /// Called once by a tfq_rule that succeeds, and by no other function. Default NULL.
    pub receive_candidates: tfq_candidates_callback,
    /// Passed to both callbacks. Default NULL.
    pub user_data: *mut c_void,
    /// tfq_face_rules takes a face as planar if it is warped by less than this share of its size, as from single
    /// precision or short text. The divergence theorem then holds only to that warp. From 0 to 0.1. Default 0.
    pub flatness: f64,
    /// The largest share of a solid's volume that mending slits and folds may put in doubt. From 0, which mends
    /// nothing, to 1. Default 5e-3. The report tells the share that was mended.
    pub mend: f64,
    /// Which polynomials are integrated. Default TFQ_SPACE_TOTAL.
    pub space: i32,
    /// In TFQ_SPACE_TENSOR, the degrees along x, y and z. Default -1, which stands for the call's degree.
    pub axis_degrees: [i32; 3],
    /// Memory to reuse from call to call, from tfq_workspace_new. Default NULL: the call allocates its own.
    pub workspace: *mut tfq_workspace,
    /// How far the coordinates of solids and faces may be from those that were meant. Faces that near each other are in
    /// contact. 0 takes every digit literally, and a negative value estimates it from the data. Default -1.
    pub uncertainty: f64,
    /// Which region the faces of a solid stand for. Default TFQ_FILL_EVEN_ODD.
    pub fill: i32,
    /// A rule on a surface is exact on each polynomial times up to so many components of the normal: 1 or 2. Default 1,
    /// for which 0 also stands.
    pub normal_degree: i32,
    /// The side whose parts of the cells and the walls of a cut grid get rules. Default TFQ_SIDE_INSIDE.
    pub side: i32,
    /// 0 or 1: whether each surface node that tfq_call gives on a cut grid names the cell on its outer side, with
    /// a rule for each such cell. Default 0.
    pub beyond: i32,
    /// 0 or 1: whether faces that bound no solid may cut a grid, as an open patch with only surface rules. Default 0.
    pub open_patch: i64,
    /// The point p of power. In the plane, its z is 0, or its height over the plane. Default 0, 0, 0.
    pub source: [f64; 3],
    /// The weights of a rule, and the moments, hold |x - p| to this power. It is from -200 to 200, and over minus the
    /// dimension unless p is outside. Default 0.
    pub power: f64,
}

/// One round of candidates.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct tfq_round {
    /// Points drawn so far.
    pub points_tried: i64,
    /// Those among them that are inside the solid.
    pub points_inside: i64,
    /// Steps of the solver in this round.
    pub iterations: i64,
    /// The round's residual, measured as the report's.
    pub residual: f64,
}

/// The record of a call, written whether it fails or not. Prepare it once with tfq_report_init. A call that
/// finds an impossible size in it returns TFQ_BAD_ARGUMENT and writes nothing.
#[repr(C)]
pub struct tfq_report {
    /// The struct's size in bytes. tfq_report_init sets it.
    pub size: i64,
    /// The status that the call returned.
    pub status: i32,
    /// The entries of rounds that the call wrote.
    pub round_count: i32,
    /// The rule's largest error on a product Chebyshev polynomial of the solid's frame (for a box rule, of
    /// its box), over the volume. For a mesh, the largest among its cells. 0 where the call measures none, as
    /// for composite rules.
    pub residual: f64,
    /// The volume of the solid, the area of a polygon, or the sum over the cells that did not fail. 0 where
    /// the call finds none, as for rules on faces.
    pub volume: f64,
    /// On TFQ_CAPACITY_TOO_SMALL, a capacity that is enough. Otherwise 0.
    pub needed_capacity: i64,
    /// The cells or faces that failed.
    pub failed_count: i64,
    /// The number in the mesh of the first of them. Default -1, for none.
    pub first_failed: i64,
    /// The rounds of candidates, in order. Calls on meshes record none.
    pub rounds: [tfq_round; TFQ_MAX_ROUNDS],
    /// The cause and the place of a failure: one line of UTF-8 that ends with a zero. Empty on TFQ_OK.
    pub message: [c_char; TFQ_MESSAGE_SIZE],
    /// The share of the volume that mending put in doubt: 0 for a sound solid, and at most the options' mend.
    /// For a mesh, the largest among its cells.
    pub mended: f64,
    /// The bodies that lie in another and turn the same way, so that an inclusion may have been meant. They were taken
    /// as cavities. For a mesh, the sum over its cells.
    pub assumed_cavities: i64,
}

/// The measures of a solid, from tfq_validate.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct tfq_properties {
    /// Set it to sizeof(tfq_properties) before the call.
    pub size: i64,
    /// The volume.
    pub volume: f64,
    /// The area of its surface, where it meets the outside. Contacts between bodies do not count.
    pub area: f64,
    /// The largest distance between two vertices.
    pub diameter: f64,
    /// The centre of mass.
    pub centroid: [f64; 3],
    /// The symmetric 3 x 3 tensor of inertia about the centroid, for density 1.
    pub inertia: [f64; 9],
    /// The lowest corner of the axis-parallel box.
    pub low: [f64; 3],
    /// The highest corner of that box.
    pub high: [f64; 3],
}

/// A mesh: vertices, faces stored once and turning either way, and cells that list faces.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct tfq_mesh {
    /// Set it to sizeof(tfq_mesh).
    pub size: i64,
    /// 3 * vertex_count coordinates.
    pub vertices: *const f64,
    /// The number of vertices.
    pub vertex_count: i64,
    /// face_count + 1 offsets into face_vertices.
    pub face_offsets: *const i64,
    /// Face f is the loop face_vertices[face_offsets[f] .. face_offsets[f + 1]).
    pub face_vertices: *const i64,
    /// The number of faces.
    pub face_count: i64,
    /// cell_count + 1 offsets into cell_faces.
    pub cell_offsets: *const i64,
    /// Cell c has the faces cell_faces[cell_offsets[c] .. cell_offsets[c + 1]). -f stands for face f;
    /// the sign is ignored.
    pub cell_faces: *const i64,
    /// The number of cells.
    pub cell_count: i64,
    /// 3, or 0 for the same. 2 makes it a mesh of polygons in the plane z = 0: each face is an edge of two vertices,
    /// and a cell lists its edges in any order. Vertices, nodes and normals still have 3 coordinates.
    pub dimension: i64,
    /// The number of isoparametric elements. This field and all after it are 0 or NULL in a flat mesh. In a curved one,
    /// which tfq_call and tfq_read_mesh make, the faces list only corners.
    pub element_count: i64,
    /// element_count + 1 offsets into element_nodes.
    pub element_offsets: *const i64,
    /// The vertices that are each element's nodes, in VTK's order.
    pub element_nodes: *const i64,
    /// The order of each element.
    pub element_orders: *const i64,
    /// cell_count + 1 offsets among the elements, which make up the cells. A cell with none is flat.
    pub cell_elements: *const i64,
    /// For each face, an element that has it for a side. A flat face may have the number under the index base.
    pub face_elements: *const i64,
    /// For Bezier sides in the plane, face_count + 1 offsets into face_curve_points. A face with no points is straight.
    pub face_curve_offsets: *const i64,
    /// The x, y and weight of each control point, from a face's first vertex to its second.
    pub face_curve_points: *const f64,
}

/// Some cells or faces of a mesh: a list, or a range. A NULL subset is all of them.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct tfq_subset {
    /// Set it to sizeof(tfq_subset).
    pub size: i64,
    /// count numbers, in any order, with repeats if you like. NULL selects the range.
    pub list: *const i64,
    /// The first number of the range, counted from the index base. A list ignores it.
    pub first: i64,
    /// The length of the list or of the range.
    pub count: i64,
}
