//! Solids from level sets and from half-spaces.

use super::read_planes;
use crate::base::memory::Grow;
use crate::ffi::arrays::{Output, RawFaces, checked_count, input};
use crate::ffi::call::{Call, run};
use crate::ffi::solid::tfq_solid;
use crate::ffi::types::{tfq_options, tfq_report};
use crate::grid::planes::Planes;

/// The solid where the piecewise linear interpolant of values is negative, within the box of the grid whose planes
/// have the increasing coordinates x, y and z. The interpolant is linear on the six tetrahedra around each cell's
/// diagonal from its lowest to its highest corner.
///
/// values has x_count * y_count * z_count items, with x running fastest, then y, then z, whatever the layout.
/// solid receives a handle, only on TFQ_OK. It has no faces if the interpolant is nowhere negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_level_set_solid(
    values: *const f64,
    x: *const f64,
    x_count: i64,
    y: *const f64,
    y_count: i64,
    z: *const f64,
    z_count: i64,
    options: *const tfq_options,
    solid: *mut *mut tfq_solid,
    report: *mut tfq_report,
) -> i32 {
    let work = |mut call: Call| {
        let convention = call.settings.convention;
        call.settings.options.check()?;
        // SAFETY: the header's contract.
        let planes = unsafe { read_planes([(x, x_count), (y, y_count), (z, z_count)]) }?;
        let planes = Planes::new(planes, convention.index_base)?;
        // SAFETY: likewise.
        let (values, mut output) = unsafe {
            (input("values", values, planes.vertex_count())?, Output::required("solid", solid, 1)?)
        };
        let made = crate::grid::level_set::level_set_solid(
            values,
            &planes,
            convention.index_base,
            &mut crate::Context::new(&call.settings.options, &mut call.progress)?,
        )?;
        output.give(tfq_solid::new(made.unwrap_or_default(), convention)?)
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

/// The part of a solid, convex or not, where a x + b y + c z <= d for each of some planes. Its faces turn outward,
/// and it has passed validation.
///
/// planes has plane_count rows a, b, c, d, in the options' layout. solid receives a handle, only on TFQ_OK. It has no
/// faces if nothing is left, to within rounding. The report gets its volume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_clip(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    planes: *const f64,
    plane_count: i64,
    options: *const tfq_options,
    solid: *mut *mut tfq_solid,
    report: *mut tfq_report,
) -> i32 {
    let work = |mut call: Call| {
        let (convention, count) = (call.settings.convention, checked_count("plane_count", plane_count)?);
        let raw = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
        // SAFETY: the header's contract.
        let (whole, planes, mut output) = unsafe {
            (
                convention.solid(&raw)?,
                convention.points::<4>("planes", planes, count)?,
                Output::required("solid", solid, 1)?,
            )
        };
        let mut rows = Vec::new();
        rows.assign((0..count).map(|row| planes.get(row)))?;
        let left = call.workspace.clip(&whole, &rows, &call.settings.options, &mut call.progress)?;
        output.give(tfq_solid::new(left.unwrap_or_default(), convention)?)
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}
