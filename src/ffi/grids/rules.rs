//! Rules on the cells of a prepared grid.

use super::{read_cells, tfq_grid};
use crate::Result;
use crate::base::error::fail;
use crate::batch::job::Job;
use crate::ffi::arrays::{Output, RuleOutput};
use crate::ffi::call::{Call, run, size_or_minus_one};
use crate::ffi::meshes::arguments::{read_degrees, read_kind};
use crate::ffi::meshes::ledger::Ledger;
use crate::ffi::options::Settings;
use crate::ffi::types::{tfq_options, tfq_report, tfq_subset};
use crate::grid::surface_rules::SurfaceJob;
use crate::grid::volume_rules::VolumeJob;

/// The arguments that choose cells and their degrees.
struct Choice {
    grid: *const tfq_grid,
    cells: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
}

impl Choice {
    /// # Safety
    /// The fields are as the header describes them, and stay unchanged for `'a`.
    unsafe fn volume_job<'a>(&self, kind: i32, full: i32, settings: &Settings) -> Result<VolumeJob<'a>> {
        if !(0..=1).contains(&full) {
            fail!(BadArgument, "full is {full}; it must be 0 or 1");
        }
        // SAFETY: the caller's promise.
        let cells = unsafe { read_cells(self.grid, self.cells, settings) }?;
        // SAFETY: likewise.
        let degrees = unsafe { read_degrees(self.degree, self.degrees, &cells.1) }?;
        VolumeJob::new(cells, read_kind(kind)?, degrees, full == 1, &settings.options)
    }

    /// # Safety
    /// As [`Self::volume_job`].
    unsafe fn surface_job<'a>(&self, settings: &Settings) -> Result<SurfaceJob<'a>> {
        // SAFETY: the caller's promise.
        unsafe {
            let cells = read_cells(self.grid, self.cells, settings)?;
            SurfaceJob::new(cells, read_degrees(self.degree, self.degrees, &cells.1)?, &settings.options)
        }
    }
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
    let choice = Choice { grid, cells, degree, degrees };
    // SAFETY: the header's contract.
    size_or_minus_one(|| unsafe { choice.volume_job(kind, full, &Settings::read(options)?) }?.capacity())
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
    let work = |call: Call| {
        // SAFETY: the header's contract.
        let job = unsafe { Choice { grid, cells, degree, degrees }.volume_job(kind, full, call.settings) }?;
        // SAFETY: likewise.
        let (mut output, ledger) = unsafe {
            (
                RuleOutput::new(call.settings.convention, nodes, weights, capacity)?,
                Ledger::new(&job.selection(), Some(node_offsets), statuses)?,
            )
        };
        call.findings.require_capacity(output.capacity(), job.capacity()?, "nodes")?;
        ledger.run(call, &job, |first, values| output.write(first, &values.nodes, &values.weights))
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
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
    let choice = Choice { grid, cells, degree, degrees };
    // SAFETY: the header's contract.
    size_or_minus_one(|| unsafe { choice.surface_job(&Settings::read(options)?) }?.capacity())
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
    let work = |call: Call| {
        let convention = call.settings.convention;
        // SAFETY: the header's contract.
        let (job, mut output, mut normals, ledger) = unsafe {
            let job = Choice { grid, cells, degree, degrees }.surface_job(call.settings)?;
            let output = RuleOutput::new(convention, nodes, weights, capacity)?;
            let normals = Output::optional("normals", normals, 3 * output.capacity())?;
            let ledger = Ledger::new(&job.selection(), Some(node_offsets), statuses)?;
            (job, output, normals, ledger)
        };
        call.findings.require_capacity(output.capacity(), job.capacity()?, "nodes")?;
        ledger.run(call, &job, |first, values| {
            output.write(first, &values.nodes, &values.weights);
            normals.write_rows(convention, first, &values.normals);
        })
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}
