//! The version, the names of the statuses, and the defaults of structs.

use libc::c_char;

use super::call::{Findings, status_code, write_report};
use super::constants::*;
use super::sized::Target;
use super::types::{tfq_options, tfq_report};
use crate::Report;

/// Gives all options their defaults. Pass sizeof(tfq_options) as size. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_options_init(options: *mut tfq_options, size: i64) -> i32 {
    // SAFETY: the header's contract.
    let target = unsafe { Target::cleared("options", options, size) };
    status_code(&target.and_then(|target| target.put_all(&tfq_options::default())))
}

/// Prepares a report for any number of calls. Pass sizeof(tfq_report) as size. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_report_init(report: *mut tfq_report, size: i64) -> i32 {
    // SAFETY: the header's contract.
    let target = unsafe { Target::cleared("report", report, size) };
    status_code(
        &target
            .map(|mut target| write_report(&mut target, &Ok(()), &Report::default(), &Findings::default())),
    )
}

/// The version of the library, such as "1.2.3". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The version of the library as 10000 * major + 100 * minor + patch, to compare with TFQ_VERSION_NUMBER.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_version_number() -> i32 {
    [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")]
        .iter()
        .flat_map(|part| part.parse::<i32>())
        .fold(0, |number, part| 100 * number + part)
}

/// The name of a status, such as "open_surface" for TFQ_OPEN_SURFACE, or "unknown". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_status_name(status: i32) -> *const c_char {
    let name = match status {
        TFQ_OK => c"ok",
        TFQ_NULL_POINTER => c"null_pointer",
        TFQ_BAD_ARGUMENT => c"bad_argument",
        TFQ_BAD_OPTION => c"bad_option",
        TFQ_BAD_DEGREE => c"bad_degree",
        TFQ_BAD_INDEX => c"bad_index",
        TFQ_NOT_FINITE => c"not_finite",
        TFQ_CAPACITY_TOO_SMALL => c"capacity_too_small",
        TFQ_TOO_LARGE => c"too_large",
        TFQ_OPEN_SURFACE => c"open_surface",
        TFQ_NO_VOLUME => c"no_volume",
        TFQ_SELF_INTERSECTION => c"self_intersection",
        TFQ_NOT_STAR_SHAPED => c"not_star_shaped",
        TFQ_NO_RULE => c"no_rule",
        TFQ_CANCELLED => c"cancelled",
        TFQ_OUT_OF_MEMORY => c"out_of_memory",
        TFQ_SOME_FAILED => c"some_failed",
        TFQ_INTERNAL => c"internal",
        TFQ_CANNOT_ACCESS_FILE => c"cannot_access_file",
        TFQ_BAD_FILE => c"bad_file",
        TFQ_MOVED_TOO_FAR => c"moved_too_far",
        _ => c"unknown",
    };
    name.as_ptr()
}
