//! The functions on one solid, polygon or rule.

use super::arguments::Arguments;
use super::result::tfq_result;
use crate::base::memory::{Grow, collect};
use crate::ffi::call::Call;
use crate::{Kind, Options, Result, Simplices, Status};

pub fn rule_of_kind<const D: usize>(
    kind: Kind,
    call: &mut Call,
    given: &Arguments,
    result: &mut tfq_result,
) -> Result<()> {
    let (solid, degree) = (given.solid::<D>()?, given.degree(D, &mut call.options)?);
    result.rule(call.workspace.rule_of_kind(&solid, kind, degree, &call.options, &mut call.progress)?, D)
}

pub fn rule<const D: usize>(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    rule_of_kind::<D>(given.kind()?, call, given, result)?;
    call.send_candidates();
    if given.switch("with_candidates", false)? {
        result.rows(c"candidates", collect(call.workspace.candidates().iter().copied())?, D)?;
    }
    Ok(())
}

pub fn star_rule<const D: usize>(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (solid, degree) = (given.solid::<D>()?, given.degree(D, &mut call.options)?);
    result.rule(call.workspace.star_rule(&solid, degree, &call.options, &mut call.progress)?, D)
}

pub fn refit_rule<const D: usize>(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (solid, degree) = (given.solid::<D>()?, given.degree(D, &mut call.options)?);
    let (nodes, weights) = (given.get("nodes")?.points::<D>()?, given.weights()?);
    result.rule(
        call.workspace.refit_rule(&solid, degree, nodes, weights, &call.options, &mut call.progress)?,
        D,
    )
}

pub fn composite_rule<const D: usize>(
    call: &mut Call,
    given: &Arguments,
    result: &mut tfq_result,
) -> Result<()> {
    let (vertices, degree) = (given.get("vertices")?.points::<D>()?, given.degree(D, &mut call.options)?);
    let corners = given.get("simplices")?;
    let corners = match D {
        2 => corners.index_rows::<3>(vertices.len())?.as_flattened(),
        _ => corners.index_rows::<4>(vertices.len())?.as_flattened(),
    };
    let simplices = Simplices::row_major(vertices, corners).with_index_base(call.convention.index_base);
    result.rule(call.workspace.composite_rule(&simplices, degree, &call.options, &mut call.progress)?, D)
}

pub fn compress_rule<const D: usize>(
    call: &mut Call,
    given: &Arguments,
    result: &mut tfq_result,
) -> Result<()> {
    let (nodes, weights) = (given.get("nodes")?.points::<D>()?, given.weights()?);
    let degree = given.degree(D, &mut call.options)?;
    let compressed =
        call.workspace.compress_rule(nodes, weights, degree, &call.options, &mut call.progress)?;
    result.rule(&compressed.rule, D)?;
    result.indices(c"indices", &compressed.indices)
}

pub fn polygon_rule(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (mut vertices, degree) = (given.get("vertices")?.points::<2>()?, given.degree(2, &mut call.options)?);
    let (base, mut corners, mut starts) = (call.convention.base(), Vec::new(), Vec::new());
    let offsets = match given.find("ring_offsets") {
        Some(offsets) => offsets.indices(offsets.range(None))?,
        None => {
            // A row of NaN ends a ring.
            starts.try_push(base)?;
            for vertex in (0..vertices.len()).map(|row| vertices.get(row)).chain([[f64::NAN; 2]]) {
                if !vertex.iter().all(|x| x.is_nan()) {
                    corners.try_push(vertex)?;
                } else if starts.last() != Some(&(base + corners.len() as i64)) {
                    starts.try_push(base + corners.len() as i64)?;
                }
            }
            vertices = (&corners).into();
            &starts
        }
    };
    let rule = call.workspace.polygon_rule_with_curves(
        vertices,
        offsets,
        given.curves()?,
        given.kind()?,
        degree,
        &call.options,
        &mut call.progress,
    )?;
    result.rule(rule, 2)
}

/// The exponents of the space in so many variables.
fn exponents_of(variables: usize, degree: u32, options: &Options) -> Result<Vec<[u32; 3]>> {
    let mut exponents = collect(crate::space_exponents(degree, options)?)?;
    exponents.retain(|powers| variables == 3 || powers[2] == 0);
    Ok(exponents)
}

pub fn exponents(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let variables = given.integer("dimension", 3, 2..=3)? as usize;
    let degree = given.degree(variables, &mut call.options)?;
    result.exponents(c"exponents", exponents_of(variables, degree, &call.options)?.into_iter(), variables)
}

pub fn space_size(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    if given.integer("dimension", 3, 2..=3)? == 2 {
        return polygon_space_size(call, given, result);
    }
    let degree = given.degree(3, &mut call.options)?;
    result.row(c"size", &[crate::space_size(degree, &call.options)? as i64])
}

pub fn polygon_space_size(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let degree = given.degree(2, &mut call.options)?;
    result.row(c"size", &[crate::polygon_space_size(degree, &call.options)? as i64])
}

pub fn chebyshev_moments<const D: usize>(
    call: &mut Call,
    given: &Arguments,
    result: &mut tfq_result,
) -> Result<()> {
    let (solid, degree) = (given.solid::<D>()?, given.degree(D, &mut call.options)?);
    let found = call.workspace.chebyshev_moments(&solid, degree, &call.options, &mut call.progress)?;
    result.list(c"moments", found.values.iter().copied())?;
    result.rows(c"bounds", collect([found.low, found.high].into_iter())?, D)?;
    result.row(c"low", &found.low)?;
    result.row(c"high", &found.high)?;
    result.exponents(c"exponents", exponents_of(D, degree, &call.options)?.into_iter(), D)
}

/// One number for each axis, or one for all.
fn along_axes<const D: usize>(given: &Arguments, name: &str, default: f64) -> Result<[f64; D]> {
    match given.find(name) {
        None => Ok([default; D]),
        Some(values) if [1, D].contains(&values.len()) => {
            Ok(std::array::from_fn(|axis| values.at(axis % values.len())))
        }
        Some(values) => values.refuse(Status::BadArgument, &format!("one real number or {D}")),
    }
}

pub fn monomial_moments<const D: usize>(
    call: &mut Call,
    given: &Arguments,
    result: &mut tfq_result,
) -> Result<()> {
    let (solid, degree) = (given.solid::<D>()?, given.degree(D, &mut call.options)?);
    let (center, scale) = (along_axes(given, "center", 0.0)?, along_axes(given, "scale", 1.0)?);
    let moments =
        call.workspace.monomial_moments(&solid, degree, center, scale, &call.options, &mut call.progress)?;
    result.list(c"moments", moments.iter().copied())?;
    result.exponents(c"exponents", exponents_of(D, degree, &call.options)?.into_iter(), D)
}

pub fn validate<const D: usize>(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let found = *call.workspace.validate(&given.solid::<D>()?, &call.options, &mut call.progress)?;
    result.row(c"volume", &[found.volume])?;
    result.row(c"area", &[found.area])?;
    result.row(c"diameter", &[found.diameter])?;
    result.row(c"centroid", &found.centroid)?;
    result.rows(c"inertia", collect(found.inertia.into_iter())?, D)?;
    result.row(c"low", &found.low)?;
    result.row(c"high", &found.high)?;
    result.row(c"mended", &[call.workspace.report().mended])
}

pub fn contains<const D: usize>(call: &mut Call, given: &Arguments, result: &mut tfq_result) -> Result<()> {
    let (solid, points) = (given.solid::<D>()?, given.get("points")?.points::<D>()?);
    let inside = call.workspace.contains(&solid, points, &call.options, &mut call.progress)?;
    result.list(c"inside", inside.iter().copied())
}
