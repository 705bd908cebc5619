//! The functions on files.

use super::arguments::Arguments;
use super::result::tfq_result;
use crate::Result;
use crate::ffi::call::Call;
#[cfg(feature = "files")]
use crate::ffi::paths::path_from;
use crate::ffi::with_files;

/// The fields whose arguments' names have the `prefix`. Each has a row for each of `count` items, or is one row.
#[cfg(feature = "files")]
fn fields<'a>(
    given: &'a Arguments,
    prefix: &str,
    count: usize,
    items: &str,
) -> Result<Vec<crate::Field<'a>>> {
    let mut fields = Vec::new();
    for values in given.all() {
        let Some(name) = values.name.strip_prefix(prefix) else { continue };
        let is_one_row = (values.rows, values.columns) == (1, count);
        // The writer checks the number of values, but knows neither their shape nor their label.
        if values.option_status() == crate::Status::BadOption && values.rows != count && !is_one_row {
            return values.refuse(
                values.option_status(),
                &format!("a matrix with a row for each of the {count} {items}"),
            );
        }
        let components = if is_one_row { 1 } else { values.columns.max(1) };
        fields.push(crate::Field { name, components, values: values.reals()?, is_column_major: true });
    }
    Ok(fields)
}

/// The path of a file to read, and the name of its array of labels, or an empty one.
#[cfg(feature = "files")]
fn source<'a>(given: &'a Arguments) -> Result<(impl AsRef<std::path::Path>, std::borrow::Cow<'a, str>)> {
    let label_array = given.find("label_array").map_or(Ok(&[][..]), |name| name.text())?;
    Ok((path_from(given.get("path")?.text()?)?, String::from_utf8_lossy(label_array)))
}

pub fn read_solid(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    with_files!({
        let (path, label_array) = source(given)?;
        result.solid(Some(call.workspace.read_solid_with_labels(path, &label_array, &mut call.progress)?))
    })
}

pub fn read_mesh(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    with_files!({
        let (path, label_array) = source(given)?;
        let mesh = call.workspace.read_mesh_with_labels(path, &label_array, &mut call.progress)?;
        for ([each, values, names], labels, named) in [
            (
                [c"cell_labels", c"cell_label_values", c"cell_label_names"],
                mesh.cell_labels(),
                mesh.cell_label_names(),
            ),
            (
                [c"face_labels", c"face_label_values", c"face_label_names"],
                mesh.face_labels(),
                mesh.face_label_names(),
            ),
        ] {
            result.list(each, labels.iter().copied())?;
            result.list(values, named.iter().map(|(value, _)| *value))?;
            result.lines(names, named.iter().map(|(_, name)| name.as_str()))?;
        }
        let columns = mesh.view().dimension();
        result.owned_mesh(mesh, columns)
    })
}

pub fn write_mesh(call: &mut Call, given: &Arguments, _: &mut tfq_result) -> Result<()> {
    with_files!({
        let (path, mesh) = (path_from(given.get("path")?.text()?)?, given.mesh(call)?);
        let on_cells = fields(given, "cell_fields.", mesh.cell_count(), "cells")?;
        let on_vertices = fields(given, "vertex_fields.", given.get("vertices")?.rows, "vertices")?;
        call.workspace.write_mesh(path, &mesh, &on_cells, &on_vertices, &call.options, &mut call.progress)
    })
}

pub fn write_rule(call: &mut Call, given: &Arguments, _: &mut tfq_result) -> Result<()> {
    with_files!({
        let (path, nodes, weights) =
            (path_from(given.get("path")?.text()?)?, given.points_in_space("nodes")?, given.weights()?);
        let more = fields(given, "fields.", nodes.len(), "nodes")?;
        call.workspace.write_rule(path, nodes, weights, &more, &mut call.progress)
    })
}
