//! The functions on grids, level sets and half-spaces.

use super::arguments::Arguments;
use super::mesh_arguments::SOME_CELLS;
use super::meshes::rules;
use super::result::tfq_result;
use crate::api::batches::Source;
use crate::ffi::call::Call;
use crate::ffi::grid::tfq_grid;
use crate::{Result, Subset};

fn planes<'a>(given: &'a Arguments) -> Result<[&'a [f64]; 3]> {
    let along = |axis| given.get(axis)?.vector()?.reals();
    Ok([along("x")?, along("y")?, along("z")?])
}

pub fn clip(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (Call { workspace, options, progress, .. }, planes) = (call, given.get("planes")?);
    match given.columns("vertices")? {
        2 => result.solid(workspace.clip(
            &given.solid::<2>()?,
            &planes.points::<3>()?.to_vec()?,
            options,
            progress,
        )?),
        _ => result.solid(workspace.clip(
            &given.solid::<3>()?,
            &planes.points::<4>()?.to_vec()?,
            options,
            progress,
        )?),
    }
}

pub fn level_set_solid(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    result.solid(call.workspace.level_set_solid(
        given.get("values")?.vector()?.reals()?,
        planes(given)?,
        &mut call.progress,
    )?)
}

pub fn cut_grid(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let grid = call.workspace.cut_grid(&given.solid()?, planes(given)?, &call.options, &mut call.progress)?;
    let own = tfq_grid::new(grid)?;
    result.row(c"shape", &own.grid.shape().map(|count| count as i64))?;
    result.list(c"states", own.grid.states().iter().map(|&state| state as i8))?;
    result.row(c"inside_count", &[own.inside_count])?;
    result.list(c"cut_cells", own.cut_cells.iter().copied())?;
    result.list(c"surface_cells", own.surface_cells.iter().copied())?;
    result.grid(own)
}

pub fn grid_fractions(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let grid = &given.get("grid")?.grid()?.grid;
    let cells = given.subset(SOME_CELLS, grid.states().len())?;
    result.list(c"fractions", crate::api::grids::grid_fractions(grid, cells, call.convention.index_base)?)
}

fn rules_on_grid(call: &mut Call, given: &Arguments, source: Source, result: &mut tfq_result) -> Result<()> {
    let (mut cells, occupied) =
        (given.subset(SOME_CELLS, given.get("grid")?.grid()?.grid.states().len())?, &mut Vec::new());
    if given.switch("skip_empty", false)?
        && !given.has_subset(SOME_CELLS)
        && !given.has_degree_for_each(&call.options)
    {
        *occupied = source.occupied(call.convention.index_base)?;
        cells = Subset::List(occupied);
    }
    rules(call, given, source.select(cells, call.convention.index_base)?, result)
}

pub fn grid_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let source = Source::Pieces { grid: &given.get("grid")?.grid()?.grid, full: given.switch("full", true)? };
    rules_on_grid(call, given, source, result)
}

pub fn grid_surface_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    rules_on_grid(call, given, Source::Surface(&given.get("grid")?.grid()?.grid), result)
}
