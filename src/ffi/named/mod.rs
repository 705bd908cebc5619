//! `tfq_call`: any function by its name, with arguments and results that are named arrays.
//!
//! A function is a row of [`FUNCTIONS`], and a few lines that read its arguments, call `api`, and name its results.

mod argument;
mod arguments;
mod array;
mod files;
mod grids;
mod level_sets;
mod mesh_arguments;
pub mod meshes;
pub mod result;
mod solids;

use libc::c_char;

use self::arguments::Arguments;
use self::array::tfq_array;
use self::result::{hand_over, tfq_result};
use super::call::{Call, run};
use super::pointers::{Output, text};
use super::types::{tfq_options, tfq_report};
use crate::base::error::fail;
use crate::{Kind, Result};

type Function = fn(&mut Call, &Arguments, &mut tfq_result) -> Result<()>;

/// A function of the plane or of space, as the columns of an argument tell.
macro_rules! by_columns {
    ($points:literal, $function:ident $(, $kind:expr)?) => {
        |call, given, result| match given.columns($points)? {
            2 => solids::$function::<2>($($kind,)? call, given, result),
            _ => solids::$function::<3>($($kind,)? call, given, result),
        }
    };
}

const SOLID: &str = "vertices face_offsets face_vertices";
const MESH: &str = "vertices face_offsets face_vertices cell_offsets cell_faces cell_vertices face_owners face_neighbors \
                    dimension merge_faces parts element_offsets element_nodes element_orders cell_elements face_elements \
                    face_curve_offsets face_curve_points";
const CURVES: &str = "curve_offsets curve_points";
const CONNECTIVITY: &str = "vertices cell_offsets cell_vertices";
const CELLS: &str = "cells cell_range";
const FACES: &str = "faces face_range";
const DEGREES: &str = "degree degrees";

/// Each function, with the names that its arguments may have. A name that ends with a dot stands for all that begin so.
const FUNCTIONS: &[(&str, Function, &[&str])] = &[
    ("rule", by_columns!("vertices", rule), &[SOLID, "degree kind with_candidates"]),
    ("compact_rule", by_columns!("vertices", rule_of_kind, Kind::Compact), &[SOLID, "degree"]),
    ("dense_rule", by_columns!("vertices", rule_of_kind, Kind::Dense), &[SOLID, "degree"]),
    ("box_rule", by_columns!("vertices", rule_of_kind, Kind::Box), &[SOLID, "degree"]),
    ("star_rule", by_columns!("vertices", star_rule), &[SOLID, "degree"]),
    ("refit_rule", by_columns!("vertices", refit_rule), &[SOLID, "degree nodes weights"]),
    ("composite_rule", by_columns!("vertices", composite_rule), &["vertices simplices degree"]),
    ("compress_rule", by_columns!("nodes", compress_rule), &["nodes weights degree"]),
    ("polygon_rule", solids::polygon_rule, &["vertices ring_offsets degree kind", CURVES]),
    ("space_size", solids::space_size, &["degree dimension"]),
    ("polygon_space_size", solids::polygon_space_size, &["degree"]),
    ("exponents", solids::exponents, &["degree dimension"]),
    ("chebyshev_moments", by_columns!("vertices", chebyshev_moments), &[SOLID, "degree"]),
    ("monomial_moments", by_columns!("vertices", monomial_moments), &[SOLID, "degree center scale"]),
    ("validate", by_columns!("vertices", validate), &[SOLID]),
    ("contains", by_columns!("vertices", contains), &[SOLID, "points"]),
    ("clip", grids::clip, &[SOLID, "planes"]),
    ("mesh", meshes::mesh, &[MESH]),
    ("mesh_from_cells", meshes::mesh_from_cells, &[CONNECTIVITY, "order"]),
    ("mesh_from_polygons", meshes::mesh_from_polygons, &[CONNECTIVITY, CURVES]),
    ("mesh_with_curves", meshes::mesh_with_curves, &[MESH, CURVES]),
    ("mesh_outline", meshes::mesh_outline, &[MESH]),
    ("mesh_from_polyhedra", meshes::mesh_from_polyhedra, &[MESH]),
    ("mesh_from_owners", meshes::mesh_from_owners, &[SOLID, "face_owners face_neighbors"]),
    ("mesh_from_partition", meshes::mesh_from_partition, &[MESH]),
    ("validate_mesh", meshes::validate_mesh, &[MESH]),
    ("mesh_rules", meshes::mesh_rules, &[MESH, CELLS, DEGREES, "kind"]),
    ("mesh_refit_rules", meshes::mesh_refit_rules, &[MESH, CELLS, DEGREES, "nodes weights offsets owners"]),
    ("face_rules", meshes::face_rules, &[MESH, FACES, DEGREES, "kind groups"]),
    ("edge_rules", meshes::edge_rules, &[MESH, "edges degree kind"]),
    ("face_signs", meshes::face_signs, &[MESH, CELLS]),
    ("mesh_geometry", meshes::mesh_geometry, &[MESH, CELLS]),
    ("mesh_moments", meshes::mesh_moments, &[MESH, CELLS, FACES, "degree"]),
    ("level_set_solid", grids::level_set_solid, &["values x y z"]),
    ("background_of_mesh", grids::background_of_mesh, &[MESH]),
    ("cut_grid", level_sets::cut_grid, &[SOLID, "values count order x y z grid"]),
    ("background_of_planes", level_sets::background_of_planes, &["x y z"]),
    ("level_set_nodes", level_sets::level_set_nodes, &["order x y z grid"]),
    ("grid_fractions", grids::grid_fractions, &["grid", CELLS]),
    ("grid_rules", grids::grid_rules, &["grid kind full skip_empty", CELLS, DEGREES]),
    ("grid_surface_rules", grids::grid_surface_rules, &["grid kind labels skip_empty", CELLS, DEGREES]),
    ("grid_wall_rules", grids::grid_wall_rules, &["grid kind full skip_empty walls wall_range", DEGREES]),
    ("read_solid", files::read_solid, &["path label_array"]),
    ("read_mesh", files::read_mesh, &["path label_array"]),
    ("write_mesh", files::write_mesh, &[MESH, "path cell_fields. vertex_fields."]),
    ("write_rule", files::write_rule, &["path nodes weights fields."]),
];

/// Calls a function by its name, such as "mesh_rules". It needs no capacity, and takes arrays of any type and strides.
/// The manual's page call.md lists the arguments and the results of each function.
///
/// arguments has count arrays, in any order. *result is set on TFQ_OK and on TFQ_SOME_FAILED, and must then be freed
/// with tfq_result_free. result may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_call(
    function: *const c_char,
    arguments: *const tfq_array,
    count: i64,
    options: *const tfq_options,
    result: *mut *mut tfq_result,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            let name = text("function", function)?;
            let Some((_, work, names)) = FUNCTIONS.iter().find(|row| row.0 == name) else {
                fail!(BadArgument, "there is no function '{name}'");
            };
            let arguments = Arguments::read(arguments, count, call.convention)?;
            arguments.check_names(name, names)?;
            hand_over(
                call,
                Output::optional("result", result, 1)?,
                |call, found| work(call, &arguments, found),
                Ok,
            )
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_has_every_function_and_argument() {
        let page = include_str!("../../../docs/reference/call.md");
        for (function, _, arguments) in super::FUNCTIONS {
            for name in arguments.iter().flat_map(|names| names.split(' ')).chain([*function]) {
                assert!(page.contains(&format!("`{}`", name.replace('.', ".NAME"))), "{name}");
            }
        }
    }
}
