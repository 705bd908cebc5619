//! The moments of a solid, and questions about it.

use crate::ffi::call::{Call, run, unsigned_degree};
use crate::ffi::overlaps;
use crate::ffi::pointers::{Output, RawFaces, checked_capacity, checked_count, input};
use crate::ffi::sized::Target;
use crate::ffi::types::{tfq_options, tfq_properties, tfq_report};

/// The exponents (i, j, k) of the N monomials of the options' space, in the order of the moments: 1, x, y, z,
/// xx, xy, xz, yy, yz, zz, ..., without those that the space lacks.
///
/// exponents has room for 3 * capacity numbers, in the options' layout.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_exponents(
    degree: i32,
    options: *const tfq_options,
    exponents: *mut i32,
    capacity: i64,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            let capacity = checked_capacity(capacity)?;
            let mut output = Output::required("exponents", exponents, 3 * capacity)?;
            let exponents = crate::space_exponents(unsigned_degree(degree)?, &call.options)?;
            call.findings.require_capacity(capacity, exponents.len(), "exponents")?;
            for (row, powers) in exponents.enumerate() {
                output.write_rows(call.convention, row, &[powers.map(|power| power as i32)]);
            }
            Ok(())
        })
    }
}

/// The N integrals over a solid of T_i(u) T_j(v) T_k(w), in the order of tfq_exponents. The T are Chebyshev
/// polynomials, and (u, v, w) maps the solid's axis-parallel box onto [-1, 1]^3.
///
/// moments has room for capacity values. bounds may be NULL; otherwise it receives 6 values, the box's
/// lowest corner and then its highest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_chebyshev_moments(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    degree: i32,
    options: *const tfq_options,
    moments: *mut f64,
    capacity: i64,
    bounds: *mut f64,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            overlaps::writes_last();
            let mut output = Output::required("moments", moments, checked_capacity(capacity)?)?;
            let (mut bounds, solid) = (Output::optional("bounds", bounds, 6)?, convention.solid(faces)?);
            let found = workspace.chebyshev_moments(&solid, unsigned_degree(degree)?, options, progress)?;
            findings.require_capacity(output.len(), found.values.len(), "moments")?;
            output.write(0, found.values.iter().copied());
            bounds.write(0, found.low);
            bounds.write(3, found.high);
            Ok(())
        })
    }
}

/// The N integrals over a solid of u^i v^j w^k, in the order of tfq_exponents, where
/// u = (x - center[0]) / scale[0], and v and w likewise.
///
/// center and scale have 3 values each, and the scales are positive. moments has room for capacity values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_monomial_moments(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    degree: i32,
    center: *const f64,
    scale: *const f64,
    options: *const tfq_options,
    moments: *mut f64,
    capacity: i64,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            overlaps::writes_last();
            let mut output = Output::required("moments", moments, checked_capacity(capacity)?)?;
            let (center, scale) =
                (input("center", center.cast(), 1)?[0], input("scale", scale.cast(), 1)?[0]);
            let (solid, degree) = (convention.solid(faces)?, unsigned_degree(degree)?);
            let found = workspace.monomial_moments(&solid, degree, center, scale, options, progress)?;
            findings.require_capacity(output.len(), found.len(), "moments")?;
            output.write(0, found.iter().copied());
            Ok(())
        })
    }
}

/// Checks a solid as every rule does, and returns TFQ_OK or the reason to refuse it. properties may be NULL;
/// otherwise set its size, and it receives the solid's measures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_validate(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    options: *const tfq_options,
    properties: *mut tfq_properties,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            overlaps::writes_last();
            let (target, solid) =
                (Target::optional("properties", properties)?, call.convention.solid(faces)?);
            let found = call.workspace.validate(&solid, &call.options, &mut call.progress)?;
            let crate::Properties { volume, area, diameter, centroid, inertia, low, high } = *found;
            let inertia = bytemuck::cast(inertia);
            let whole = tfq_properties { size: 0, volume, area, diameter, centroid, inertia, low, high };
            target.map_or(Ok(()), |target| target.put_all(&whole))
        })
    }
}

/// Tests which points are strictly inside a solid.
///
/// points has 3 * point_count coordinates. inside receives point_count values: 1 for a point inside, and 0
/// for one outside or on the surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_contains(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    points: *const f64,
    point_count: i64,
    options: *const tfq_options,
    inside: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, .. }| {
            overlaps::writes_last();
            let mut output = Output::required("inside", inside, checked_count("point_count", point_count)?)?;
            let (points, solid) =
                (convention.points("points", points, output.len())?, convention.solid(faces)?);
            output
                .write(0, workspace.contains(&solid, points, options, progress)?.iter().map(|&is| is.into()));
            Ok(())
        })
    }
}
