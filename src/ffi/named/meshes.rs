//! The functions on meshes, and the rules of many cells or faces.

use super::argument::PackedLists;
use super::arguments::Arguments;
use super::mesh_arguments::{SOME_CELLS, SOME_FACES};
use super::result::tfq_result;
use crate::api::batches::{RuleRequest, Source};
use crate::api::meshes::{MeshForm, with_groups};
use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::ffi::call::Call;
use crate::ffi::options::edge_kind;
use crate::{Degrees, Failure, Mesh, MeshMoments, Result, Rules, Status, Subset};

pub fn mesh(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let mesh = given.mesh_or_faces(call)?;
    result.mesh(&mesh, given.built.iter().rev().find_map(|step| step.get()), given.columns("vertices")?)
}

pub fn mesh_from_polygons(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    if given.mesh(call)?.dimension() != 2 {
        fail!(BadArgument, "the vertices of polygons need two columns, or a third of zeros");
    }
    mesh(call, given, result)
}

pub fn mesh_from_cells(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    given.get("cell_vertices").and_then(|_| mesh(call, given, result))
}

pub fn mesh_with_curves(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    given.get("curve_points").and_then(|_| mesh(call, given, result))
}

pub fn mesh_outline(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let whole = given.mesh_or_faces(call)?;
    if !whole.is_curved() {
        return mesh(call, given, result);
    }
    let flat = call.workspace.build_mesh(MeshForm::Outline(whole), &mut call.progress)?;
    result.owned_mesh(flat, given.columns("vertices")?)
}

pub fn mesh_from_owners(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    given.get("face_owners").and_then(|_| mesh(call, given, result))
}

pub fn mesh_from_partition(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    given.get("parts").and_then(|_| mesh(call, given, result))
}

pub fn mesh_from_polyhedra(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let form = MeshForm::Polyhedra(given.mesh(call)?);
    result.owned_mesh(call.workspace.build_mesh(form, &mut call.progress)?, given.columns("vertices")?)
}

pub fn validate_mesh(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (mesh, columns) = (given.mesh(call)?, given.columns("vertices")?);
    let found = call.workspace.validate_mesh(&mesh, &call.options, &mut call.progress)?;
    result.row(c"volume", &[found.volume])?;
    result.row(c"area", &[found.area])?;
    result.row(c"centroid", &found.centroid[..columns])?;
    result.row(c"low", &found.low[..columns])?;
    result.row(c"high", &found.high[..columns])?;
    result.row(c"mended", &[call.workspace.report().mended])?;
    result.column(c"cell_volume", found.cell_volume)?;
    result.column(c"cell_mended", found.cell_mended)
}

/// Says how each item of a request ended. It fails with `SomeFailed` if any did.
fn conclude(
    call: &mut Call,
    request: &RuleRequest,
    failures: &[Failure],
    negligible: &[usize],
    result: &mut tfq_result,
) -> Result<()> {
    let items = request.items();
    result.list(c"numbers", (0..items.len()).map(|position| items.number(position)))?;
    result.statuses([c"statuses", c"failed"], items.len(), failures, negligible)?;
    result.messages(failures)?;
    call.findings.conclude(failures, items.len(), items.noun)
}

/// Makes the rules of a request, with the kind and the degrees of the arguments.
pub fn rules(
    call: &mut Call,
    given: &Arguments,
    request: RuleRequest,
    result: &mut tfq_result,
) -> Result<()> {
    let (items, each) = (request.items(), given.has_degree_for_each(&call.options));
    let own_degrees = if each { given.degree_for_each(items.len())? } else { Vec::new() };
    let axes = request.source.dimension();
    let degrees = if each {
        Degrees::Each(&own_degrees)
    } else {
        given.degree_for_all(axes, &mut call.options)?.into()
    };
    let request = request.with(given.kind()?, degrees);
    let rules: Rules = call.workspace.rules(Ok(request), &call.options, &mut call.progress)?;

    let (columns, mut owners) = (given.columns("vertices").unwrap_or(axes), Vec::new());
    owners.make_room(rules.weights.len())?;
    rules.offsets[1..]
        .iter()
        .enumerate()
        .for_each(|(position, &end)| owners.resize(end, items.number(position)));
    result.rows(c"nodes", rules.nodes, columns)?;
    result.column(c"weights", rules.weights)?;
    if request.has_normals() {
        result.rows(c"normals", rules.normals, columns)?;
    }
    if request.is_on_surface() {
        result.column(c"labels", rules.labels)?;
        result.column(c"beyond", rules.beyond)?;
    }
    if let Some(cells_at) = request.wall_cells() {
        result.rows(c"cells", collect(owners.iter().map(|&wall| cells_at(wall)))?, 2)?;
    }
    result.indices(c"offsets", &rules.offsets)?;
    result.column(c"owners", owners)?;
    result.column(c"mended", rules.mended)?;
    conclude(call, &request, &rules.failures, &rules.negligible, result)
}

pub fn mesh_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (mesh, cells) = given.some_cells(call)?;
    rules(call, given, Source::Cells(mesh).select(cells, call.convention.index_base)?, result)
}

pub fn face_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let mesh = given.mesh_or_faces(call)?;
    let (faces, base) = (given.subset(SOME_FACES, mesh.face_count())?, call.convention.index_base);
    let Some(groups) = given.find("groups") else {
        return rules(call, given, Source::Faces(mesh).select(faces, base)?, result);
    };
    if !matches!(faces, Subset::All) {
        fail!(
            BadArgument,
            "groups and a subset of the faces exclude each other: give the other faces the group 0"
        );
    }
    let most = i64::from(i32::MAX);
    with_groups(mesh, groups.indices(-most..=most)?, |source| {
        rules(call, given, source.select(faces, base)?, result)
    })
}

pub fn mesh_refit_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (mesh, cells) = given.some_cells(call)?;
    let request = Source::Cells(mesh).select(cells, call.convention.index_base)?;
    let (mut nodes, mut weights) = (given.points_in_space("nodes")?, given.weights()?);
    let (mut offsets, mut sorted_nodes, mut sorted_weights) = (Vec::new(), Vec::new(), Vec::new());
    if let Some(starts) = given.find("offsets") {
        if given.find("owners").is_some() {
            fail!(BadArgument, "give offsets or owners, but not both");
        }
        offsets = call.convention.offsets(starts.indices(starts.range(None))?)?;
    } else {
        let owners = given.get("owners")?;
        if owners.len() != nodes.len() {
            return owners.refuse(
                Status::BadArgument,
                &format!("a vector with a cell for each of the {} nodes", nodes.len()),
            );
        }
        let owners = owners.indices(owners.range(Some(mesh.cell_count())))?;
        let (items, mut rows) = (request.items(), collect(0..owners.len())?);
        rows.sort_unstable_by_key(|&row| (owners[row], row));
        offsets.try_push(0)?;
        for cell in (0..items.len()).map(|position| items.number(position)) {
            let first = rows.partition_point(|&row| owners[row] < cell);
            for &row in rows[first..].iter().take_while(|&&row| owners[row] == cell) {
                sorted_nodes.try_push(nodes.get(row))?;
                sorted_weights.try_push(weights[row])?;
            }
            offsets.try_push(sorted_weights.len())?;
        }
        (nodes, weights) = ((&sorted_nodes).into(), &sorted_weights);
    }
    rules(call, given, request.refitting(nodes, weights, &offsets), result)
}

pub fn edge_rules(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (mesh, kind) =
        (given.view(PackedLists::default(), PackedLists::default())?, edge_kind(given.kind_code()?)?);
    let edges = given.get("edges")?.index_rows(given.get("vertices")?.rows)?;
    let degree = given.degree(3, &mut call.options)?;
    let rule = call.workspace.edge_rules(&mesh, edges, kind, degree, &call.options, &mut call.progress)?;
    let (size, base) = (crate::edge_rule_size(kind, degree), call.convention.base());
    result.rule(&rule, given.columns("vertices")?)?;
    result.list(c"owners", (0..rule.len()).map(|node| (node / size) as i64 + base))
}

pub fn face_signs(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (mesh, cells) = given.some_cells(call)?;
    let found = call.workspace.face_signs(&mesh, cells, &call.options, &mut call.progress)?;
    result.list(c"signs", found.signs.into_iter().map(i32::from))?;
    result.indices(c"offsets", &found.offsets)?;
    conclude(
        call,
        &Source::Cells(mesh).select(cells, call.convention.index_base)?,
        &found.failures,
        &[],
        result,
    )
}

pub fn mesh_geometry(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (mesh, columns) = (given.mesh(call)?, given.columns("vertices")?);
    let cells = given.subset(SOME_CELLS, mesh.cell_count())?;
    result.vertices(&mesh, columns)?;
    geometry_of(call, &mesh, cells, columns, result)
}

pub fn geometry_of(
    call: &mut Call,
    mesh: &Mesh,
    cells: Subset,
    columns: usize,
    result: &mut tfq_result,
) -> Result<()> {
    let found = call.workspace.mesh_geometry(mesh, cells, &call.options, &mut call.progress)?;
    let outcome = call.findings.conclude(&found.cell_failures, found.cell_volume.len(), "cell");
    let outcome =
        outcome.and_then(|()| call.findings.conclude(&found.face_failures, found.face_area.len(), "face"));
    result.geometry(found, columns).and(outcome)
}

pub fn mesh_moments(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    // With no faces, the call reads only the cells of its subset.
    let (mesh, cells) = match given.find("faces") {
        Some(faces) if faces.len() == 0 => given.some_cells(call)?,
        _ => given.mesh(call).and_then(|mesh| Ok((mesh, given.subset(SOME_CELLS, mesh.cell_count())?)))?,
    };
    let faces = given.subset(SOME_FACES, mesh.face_count())?;
    let degree = given.degree(mesh.dimension(), &mut call.options)?;
    let found =
        call.workspace.mesh_moments(&mesh, cells, faces, degree, &call.options, &mut call.progress)?;
    moments_of(call, found, given.columns("vertices")?, result)
}

pub fn moments_of(
    call: &mut Call,
    found: MeshMoments,
    columns: usize,
    result: &mut tfq_result,
) -> Result<()> {
    let cells = found.cell_moments.len() / found.cell_exponents.len();
    let faces = found.face_moments.len() / found.face_exponents.len();
    let outcome = call.findings.conclude(&found.cell_failures, cells, "cell");
    let outcome = outcome.and_then(|()| call.findings.conclude(&found.face_failures, faces, "face"));
    result.moments(found, columns).and(outcome)
}
