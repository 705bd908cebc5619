//! Rules on many cells or faces, which go into the caller's arrays as they are made.

use std::ptr::null_mut;

use super::buffers::{BatchBuffers, RawRule, RuleBuffers};
use crate::api::batches::{RuleRequest, Source, most_nodes, sign_count};
use crate::base::error::fail;
use crate::ffi::call::{Call, run, size_or_minus_one, unsigned_degree};
use crate::ffi::constants::TFQ_KIND_DEFAULT;
use crate::ffi::grid::tfq_grid;
use crate::ffi::options::Settings;
use crate::ffi::pointers::{Convention, Output, checked_capacity, checked_count, input, read_subset};
use crate::ffi::types::{tfq_mesh, tfq_options, tfq_report, tfq_subset};
use crate::ffi::{handles, options};
use crate::{Degrees, Result};

/// The arguments that choose among the rules of a source.
#[derive(Clone, Copy)]
struct Choice {
    subset: *const tfq_subset,
    kind: i32,
    degree: i32,
    degrees: *const i32,
}

/// The arguments that receive the rules.
#[derive(Clone, Copy)]
struct RawRules {
    nodes: *mut f64,
    weights: *mut f64,
    normals: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
}

/// # Safety
/// All methods need the arguments to be as the header describes them.
impl Choice {
    unsafe fn request<'a>(self, source: Source<'a>, convention: Convention) -> Result<RuleRequest<'a>> {
        // SAFETY: the caller's promise.
        let request = source.select(unsafe { read_subset(self.subset) }?, convention.index_base)?;
        let (items, kind) = (request.items(), options::kind(self.kind)?);
        if self.degrees.is_null() {
            return Ok(request.with(kind, unsigned_degree(self.degree)?.into()));
        }
        // SAFETY: likewise.
        let degrees = unsafe { input("degrees", self.degrees, items.len()) }?;
        for (position, &degree) in degrees.iter().enumerate() {
            unsigned_degree(degree).map_err(|error| error.placed(items.noun, items.number(position)))?;
        }
        Ok(request.with(kind, Degrees::Each(bytemuck::cast_slice(degrees))))
    }

    unsafe fn capacity<'a>(
        self,
        options: *const tfq_options,
        source: impl FnOnce(Convention) -> Result<Source<'a>>,
    ) -> i64 {
        // SAFETY: the caller's promise.
        size_or_minus_one(|| unsafe {
            let Settings { options, convention, .. } = Settings::read(options)?;
            self.request(source(convention)?, convention)?.capacity(&options)
        })
    }

    unsafe fn rules(self, call: &mut Call, source: Source, output: RawRules) -> Result<()> {
        // SAFETY: the caller's promise.
        unsafe { output.fill(call, self.request(source, call.convention)?) }
    }
}

impl RawRules {
    /// # Safety
    /// The arrays are as the header describes them.
    unsafe fn fill(self, call: &mut Call, request: RuleRequest) -> Result<()> {
        let Self { nodes, weights, normals, capacity, node_offsets, statuses } = self;
        // SAFETY: the caller's promise.
        unsafe {
            let (items, bound) = (request.items(), request.bound(&call.options)?);
            let mut buffers = BatchBuffers::new(call.convention, call.findings);
            buffers.rules = RuleBuffers::new(call.convention, RawRule { nodes, weights, capacity })?;
            buffers.normals = Output::optional("normals", normals, 3 * buffers.rules.capacity())?;
            buffers.offsets = Output::required("node_offsets", node_offsets, items.len() + 1)?;
            buffers.statuses = Output::optional("statuses", statuses, items.len())?;
            buffers.require_capacity(bound.unwrap_or(0), "nodes")?;
            let outcome =
                call.workspace.send_rules(&request, &mut buffers, &call.options, &mut call.progress);
            buffers.finish(outcome, items.len(), items.noun)
        }
    }
}

/// The capacity that tfq_mesh_rules needs with the same arguments. Returns -1 for bad arguments. Dense rules have no
/// bound, so it makes and counts those; tfq_call needs no capacity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_capacity(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    kind: i32,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
) -> i64 {
    let choice = Choice { subset: cells, kind, degree, degrees };
    // SAFETY: the header's contract.
    unsafe { choice.capacity(options, |convention| convention.mesh(mesh).map(Source::Cells)) }
}

/// As tfq_mesh_capacity, for cell_count cells and a total degree. It needs no mesh, but is not enough for a
/// tensor-product space, and gives -1 for dense rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_rules_capacity(
    cell_count: i64,
    kind: i32,
    degree: i32,
    degrees: *const i32,
) -> i64 {
    size_or_minus_one(|| {
        let (count, kind) = (checked_count("cell_count", cell_count)?, options::kind(kind)?);
        let size = |degree| most_nodes(kind, unsigned_degree(degree)?);
        if degrees.is_null() {
            return Ok(size(degree)?.saturating_mul(count));
        }
        // SAFETY: the header's contract.
        unsafe { input("degrees", degrees, count) }?
            .iter()
            .try_fold(0, |sum, &own| Ok(size(own)?.saturating_add(sum)))
    })
}

/// A rule for each cell of a mesh, on the options' threads. A cell's rule has the same bits as from the call
/// on that cell alone, whatever the threads or the subset. The cost does not depend on the other cells.
///
/// cells is the subset, or NULL for all; below, count is its length. The outputs follow its order.
/// kind is TFQ_KIND_DEFAULT, TFQ_KIND_COMPACT, TFQ_KIND_DENSE or, but for the plane, TFQ_KIND_BOX.
/// degrees is NULL, or count degrees that replace degree: one for each cell of the subset. In a tensor-product
/// space, a cell's degree holds along each axis that the options' axis_degrees leave open.
/// capacity must be at least tfq_mesh_capacity, even where the rules turn out smaller. For dense rules, any
/// capacity does that holds them. If it does not, the report tells the one that does.
/// node_offsets receives count + 1 offsets: the i-th cell has the nodes node_offsets[i] .. node_offsets[i + 1].
/// statuses may be NULL; otherwise it receives the status of each of the count cells.
///
/// A bad or empty cell gets its status and no nodes, and does not stop the others. The call then returns
/// TFQ_SOME_FAILED, and the report counts and names those cells. So it does where two cells lie on one side of a face.
/// A flat cell among sound ones gets no nodes and the status TFQ_NO_VOLUME, but that is no failure.
///
/// A fault in the arguments of the whole call is found before anything is written. TFQ_CANCELLED and
/// TFQ_OUT_OF_MEMORY stop the work midway, and leave valid outputs too: the first cells of the subset are
/// finished, and all later ones have that status and no nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_rules(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    kind: i32,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let choice = Choice { subset: cells, kind, degree, degrees };
    let output = RawRules { nodes, weights, normals: null_mut(), capacity, node_offsets, statuses };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| choice.rules(call, Source::Cells(call.convention.mesh(mesh)?), output))
    }
}

/// tfq_refit_rule for each cell of a mesh whose vertices have moved. input_nodes, input_weights and input_offsets are what
/// tfq_mesh_rules gave for the same subset before the move, and input_capacity is the capacity of those arrays.
/// capacity must hold as many nodes as those rules have.
///
/// If no cell fails, node_offsets equals input_offsets. A cell that cannot follow gets TFQ_MOVED_TOO_FAR and no nodes,
/// and needs a new rule. All else is as in tfq_mesh_rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_refit_rules(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    input_nodes: *const f64,
    input_weights: *const f64,
    input_capacity: i64,
    input_offsets: *const i64,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let choice = Choice { subset: cells, kind: TFQ_KIND_DEFAULT, degree, degrees };
    let output = RawRules { nodes, weights, normals: null_mut(), capacity, node_offsets, statuses };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            let (convention, mesh) = (call.convention, call.convention.mesh(mesh)?);
            let request = choice.request(Source::Cells(mesh), convention)?;
            let offsets =
                &convention.offsets(input("input_offsets", input_offsets, request.items().len() + 1)?)?;
            let nodes = convention.points("input_nodes", input_nodes, checked_capacity(input_capacity)?)?;
            let weights = input("input_weights", input_weights, nodes.len())?;
            output.fill(call, request.refitting(nodes, weights, offsets))
        })
    }
}

/// The capacity that tfq_face_rules needs with the same arguments. Returns -1 for bad arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_face_rules_capacity(
    mesh: *const tfq_mesh,
    faces: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
) -> i64 {
    let choice = Choice { subset: faces, kind: TFQ_KIND_DEFAULT, degree, degrees };
    // SAFETY: the header's contract.
    unsafe { choice.capacity(options, |convention| convention.mesh_faces(mesh).map(Source::Faces)) }
}

/// A positive rule on each face of a mesh. It depends on the face alone, so both neighbours share it. A
/// planar face gets at most tfq_polygon_rule_size(degree) nodes, and a warped one a rule on its fan. A face
/// of no area gets no nodes, and that is no failure.
///
/// Planar means planar to rounding, unless the options' flatness allows more. The fan of a warped face that is
/// not convex may fold. If only the errors of coarse data warp it, the face is taken as planar. Otherwise the fold
/// counts as mended, or the face fails with TFQ_SELF_INTERSECTION where that exceeds the options' mend.
/// Unlike other faces that fail, it keeps the nodes of its fan, which are right only for fluxes.
///
/// In a tensor-product space, the rule has the sum of the degrees along the axes that vary on the face. In the plane,
/// a face is an edge: it gets Gauss's rule, and its normal points to its right.
///
/// The mesh's cells are not read, and may be absent. capacity must be at least tfq_face_rules_capacity.
/// normals may be NULL; otherwise it is an array like nodes, and receives the unit normal at each node, by
/// the right-hand rule on the face's loop. All else is as in tfq_mesh_rules, with faces for cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_face_rules(
    mesh: *const tfq_mesh,
    faces: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    normals: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let choice = Choice { subset: faces, kind: TFQ_KIND_DEFAULT, degree, degrees };
    let output = RawRules { nodes, weights, normals, capacity, node_offsets, statuses };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            choice.rules(call, Source::Faces(call.convention.mesh_faces(mesh)?), output)
        })
    }
}

/// Each cell's sign for each of its faces: 1 where the normal of tfq_face_rules leaves the cell, -1 where it
/// enters, and 0 for a face that does not count: one of no area, or one of two equal faces of the cell.
///
/// signs has room for capacity values. It receives one for each entry of cell_faces of the subset's cells,
/// packed in the subset's order; so for all cells it matches cell_faces. Signs in cell_faces play no part.
/// A cell that fails or is not reached gets zeros. Bad cell_offsets in the subset fail the whole call. All
/// else is as in tfq_mesh_rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_face_signs(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    options: *const tfq_options,
    signs: *mut i32,
    capacity: i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            let (mesh, cells) = (convention.mesh(mesh)?, read_subset(cells)?);
            let count = Source::Cells(mesh).select(cells, convention.index_base)?.items().len();
            let (needed, mut buffers) = (sign_count(&mesh, cells)?, BatchBuffers::new(*convention, findings));
            buffers.signs = Output::required("signs", signs, checked_capacity(capacity)?)?;
            buffers.statuses = Output::optional("statuses", statuses, count)?;
            buffers.require_capacity(needed, "signs")?;
            buffers.signs.write(0, std::iter::repeat_n(0, needed));
            let outcome = workspace.send_signs(&mesh, cells, &mut buffers, options, progress);
            buffers.finish(outcome, count, "cell")
        })
    }
}

/// # Safety
/// `grid` is null, or a handle that lasts for `'a`.
unsafe fn pieces<'a>(grid: *const tfq_grid, full: i32) -> Result<Source<'a>> {
    if !(0..=1).contains(&full) {
        fail!(BadArgument, "full is {full}; it must be 0 or 1");
    }
    // SAFETY: the caller's promise.
    Ok(Source::pieces(&unsafe { handles::borrow("grid", grid) }?.grid, full == 1))
}

/// # Safety
/// As [`pieces`].
unsafe fn surface<'a>(grid: *const tfq_grid) -> Result<Source<'a>> {
    // SAFETY: the caller's promise.
    Ok(Source::surface(&unsafe { handles::borrow("grid", grid) }?.grid, &[]))
}

/// The capacity that tfq_grid_rules needs with the same arguments. Returns -1 for bad arguments.
///
/// cells and degrees may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_grid_rules_capacity(
    grid: *const tfq_grid,
    cells: *const tfq_subset,
    kind: i32,
    degree: i32,
    degrees: *const i32,
    full: i32,
    options: *const tfq_options,
) -> i64 {
    let choice = Choice { subset: cells, kind, degree, degrees };
    // SAFETY: the header's contract.
    unsafe { choice.capacity(options, |_| pieces(grid, full)) }
}

/// A rule on the solid's part of each cell of a grid, on the options' threads. A cut cell gets a rule of this
/// kind, however small its piece. A cell that is wholly inside gets a Gauss rule if full is 1, and no nodes if it
/// is 0. A cell's rule has the same bits whatever the threads or the subset.
///
/// cells, degrees and statuses may be NULL. They, the other arguments and the failures of cells are as in
/// tfq_mesh_rules; capacity must be at least tfq_grid_rules_capacity.
///
/// A cell whose piece is within rounding of nothing gets no nodes and the status TFQ_NO_VOLUME. That is no
/// failure: the call still returns TFQ_OK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_grid_rules(
    grid: *const tfq_grid,
    cells: *const tfq_subset,
    kind: i32,
    degree: i32,
    degrees: *const i32,
    full: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let choice = Choice { subset: cells, kind, degree, degrees };
    let output = RawRules { nodes, weights, normals: null_mut(), capacity, node_offsets, statuses };
    // SAFETY: the header's contract.
    unsafe { run(options, report, |call| choice.rules(call, pieces(grid, full)?, output)) }
}

/// The capacity that tfq_grid_surface_rules needs with the same arguments. Returns -1 for bad arguments.
///
/// cells and degrees may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_grid_surface_rules_capacity(
    grid: *const tfq_grid,
    cells: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
) -> i64 {
    let choice = Choice { subset: cells, kind: TFQ_KIND_DEFAULT, degree, degrees };
    // SAFETY: the header's contract.
    unsafe { choice.capacity(options, |_| surface(grid)) }
}

/// A positive rule on the solid's surface in each cell of a grid. For every f of the space it integrates f, and f
/// times the outward unit normal, with at most four times tfq_space_size nodes. A face in a plane of the grid
/// belongs to the cell on the solid's side.
///
/// normals receives 3 * capacity coordinates, stored like nodes. cells, degrees, normals and statuses may be NULL.
/// All else is as in tfq_grid_rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_grid_surface_rules(
    grid: *const tfq_grid,
    cells: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    normals: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let choice = Choice { subset: cells, kind: TFQ_KIND_DEFAULT, degree, degrees };
    let output = RawRules { nodes, weights, normals, capacity, node_offsets, statuses };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            // It has no array for those cells.
            call.options.beyond = false;
            choice.rules(call, surface(grid)?, output)
        })
    }
}
