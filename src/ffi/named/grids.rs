//! The functions on grids, level sets and half-spaces.

use super::arguments::Arguments;
use super::mesh_arguments::{SOME_CELLS, SubsetNames};
use super::meshes::rules;
use super::result::tfq_result;
use crate::api::batches::Source;
use crate::base::error::fail;
use crate::ffi::call::Call;
use crate::ffi::grid::tfq_grid;
use crate::{Background, CutGrid, Polyhedron, Result, Subset};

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

/// The planes x, y and perhaps z, or the cells of a grid that was prepared before.
pub(super) fn background(call: &mut Call, given: &Arguments) -> Result<Background> {
    let axes = ["x", "y", "z"];
    if let Some(earlier) = given.find("grid") {
        if axes.iter().any(|axis| given.find(axis).is_some()) {
            fail!(BadArgument, "give the planes x, y and z or a grid, but not both");
        }
        return Ok(earlier.grid()?.grid.background().clone());
    }
    let along = |axis: usize| given.get(axes[axis])?.vector()?.reals();
    let is_flat = given.find("z").is_none_or(|z| z.len() == 0 && given.columns("vertices") == Ok(2));
    let planes = [along(0)?, along(1)?, if is_flat { &[] } else { along(2)? }];
    call.workspace.background_of_planes(&planes[..if is_flat { 2 } else { 3 }], &mut call.progress)
}

pub(super) fn prepared(grid: CutGrid, result: &mut tfq_result) -> Result<()> {
    let own = tfq_grid::new(grid)?;
    result.row(c"shape", &own.grid.shape().map(|count| count as i64))?;
    result.list(c"states", own.grid.states().iter().map(|&state| state as i8))?;
    result.row(c"inside_count", &[own.inside_count])?;
    result.row(c"wall_count", &[own.grid.background().wall_count() as i64])?;
    result.list(c"cut_cells", own.cut_cells.iter().copied())?;
    result.list(c"surface_cells", own.surface_cells.iter().copied())?;
    result.grid(own)
}

pub fn cut_grid(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let background = background(call, given)?;
    let Call { workspace, options, progress, .. } = call;
    let grid = match given.columns("vertices")? {
        2 => workspace.cut_background(&given.solid::<2>()?, &background, options, progress),
        _ => workspace.cut_background(&given.solid::<3>()?, &background, options, progress),
    };
    prepared(grid?, result)
}

/// C has one kind of handle, so a background is a grid that nothing cuts.
pub fn background_of_mesh(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let mesh = given.mesh(call)?;
    let background = call.workspace.background_of_mesh(&mesh, &call.options, &mut call.progress)?;
    let nothing = Polyhedron::new(&[[0.0; 3]; 0], &[], &[]);
    prepared(crate::cut_background(&nothing, &background, &call.options)?, result)
}

pub fn grid_fractions(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let grid = &given.get("grid")?.grid()?.grid;
    let cells = given.subset(SOME_CELLS, grid.states().len())?;
    result.column(c"fractions", call.workspace.grid_fractions(grid, cells, &mut call.progress)?)
}

/// The rules of a subset of `count` items. With `skip_empty` the default subset has only those that can have nodes.
fn rules_on_grid(
    call: &mut Call,
    given: &Arguments,
    source: Source,
    (names, count): (SubsetNames, usize),
    result: &mut tfq_result,
) -> Result<()> {
    let (mut items, occupied) = (given.subset(names, count)?, &mut Vec::new());
    if given.switch("skip_empty", false)?
        && !given.has_subset(names)
        && !given.has_degree_for_each(&call.options)
    {
        *occupied = source.occupied(call.convention.index_base, &call.options)?;
        items = Subset::List(occupied);
    }
    rules(call, given, source.select(items, call.convention.index_base)?, result)
}

pub fn grid_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let grid = &given.get("grid")?.grid()?.grid;
    let source = Source::pieces(grid, given.switch("full", true)?);
    rules_on_grid(call, given, source, (SOME_CELLS, grid.states().len()), result)
}

pub fn grid_surface_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (grid, mut labels) = (&given.get("grid")?.grid()?.grid, &[][..]);
    if let Some(own) = given.find("labels").filter(|own| own.len() > 0) {
        let is_whole = |value: f64| value.fract() == 0.0 && value.abs() <= f64::from(i32::MAX);
        if let Some(face) = (0..own.vector()?.len()).find(|&face| !is_whole(own.at(face))) {
            let (entry, value) = (own.vector_entry(face), own.at(face));
            fail!(
                BadArgument,
                "{entry} is {value}; a label must be a whole number, of up to {} in size",
                i32::MAX
            );
        }
        labels = own.indices(i64::MIN..=i64::MAX)?;
    }
    rules_on_grid(call, given, Source::surface(grid, labels), (SOME_CELLS, grid.states().len()), result)
}

pub fn grid_wall_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let grid = &given.get("grid")?.grid()?.grid;
    let source = Source::walls(grid, given.switch("full", true)?);
    rules_on_grid(call, given, source, (["walls", "wall_range"], grid.background().wall_count()), result)
}
