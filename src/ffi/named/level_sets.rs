//! The functions on level sets of any order.

use super::arguments::Arguments;
use super::grids::{background, prepared};
use super::result::tfq_result;
use crate::base::error::fail;
use crate::base::memory::collect;
use crate::ffi::call::Call;
use crate::{MAX_LEVEL_SET_ORDER, MAX_LEVEL_SETS, Polyhedron, Result};

fn order(given: &Arguments) -> Result<u32> {
    given.get("order")?;
    Ok(given.integer("order", 1, 1..=MAX_LEVEL_SET_ORDER as i32)? as u32)
}

/// As for a mesh, it is a grid that nothing cuts.
pub fn background_of_planes(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let background = background(call, given)?;
    let nothing = Polyhedron::new(&[[0.0; 3]; 0], &[], &[]);
    prepared(crate::cut_background(&nothing, &background, &call.options)?, result)
}

pub fn level_set_nodes(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let background = background(call, given)?;
    let found = call.workspace.level_set_nodes(&background, order(given)?, &mut call.progress)?;
    result.indices(c"offsets", &found.offsets)?;
    result.rows(c"nodes", found.nodes, background.dimension())
}

/// The shape is a solid, or the `values` of some level sets.
pub fn cut_grid(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let [of_solid, of_level_set] =
        [["vertices", "face_offsets", "face_vertices"], ["values", "count", "order"]]
            .map(|names| names.into_iter().find(|name| given.find(name).is_some()));
    match (of_solid, of_level_set) {
        (_, None) => return super::grids::cut_grid(call, given, result),
        (Some(one), Some(other)) => {
            fail!(BadArgument, "'{one}' is for a solid and '{other}' for a level set: give one shape")
        }
        _ => {}
    }
    let (background, values) = (background(call, given)?, given.get("values")?.vector()?.reals()?);
    let count = given.integer("count", 1, 1..=MAX_LEVEL_SETS as i32)? as usize;
    if !values.len().is_multiple_of(count) {
        fail!(BadArgument, "{count} level sets cannot have {} values in all", values.len());
    }
    let size = values.len() / count;
    let sets = collect((0..count).map(|set| &values[set * size..][..size]))?;
    let Call { workspace, options, progress, .. } = call;
    prepared(workspace.cut_by_level_set(&sets, order(given)?, &background, options, progress)?, result)
}
