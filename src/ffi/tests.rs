//! What the C tests cannot reach: the crate's own constants, and a panic.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ptr;

use super::call::run;
use super::constants::*;
use super::library::{tfq_report_init, tfq_status_name};
use super::options::Settings;
use super::types::{tfq_options, tfq_report};
use crate::{CellState, Options, Status};

#[test]
fn the_headers_statuses_are_the_crates() {
    use Status::*;
    #[rustfmt::skip]
    let statuses = [
        NullPointer, BadArgument, BadOption, BadDegree, BadIndex, NotFinite, CapacityTooSmall, TooLarge,
        OpenSurface, NoVolume, SelfIntersection, NotStarShaped, NoRule, Cancelled, OutOfMemory, SomeFailed,
        Internal, CannotAccessFile, BadFile, MovedTooFar,
    ];
    for status in statuses {
        // SAFETY: the name is a static string.
        let name = unsafe { CStr::from_ptr(tfq_status_name(status as i32)) }.to_str().unwrap();
        assert_eq!(name.replace('_', ""), format!("{status:?}").to_lowercase());
    }
}

#[test]
fn the_headers_limits_and_defaults_are_the_crates() {
    assert_eq!(TFQ_MAX_DEGREE as u32, crate::MAX_DEGREE);
    assert_eq!(TFQ_MAX_COMPOSITE_DEGREE as u32, crate::MAX_COMPOSITE_DEGREE);
    assert_eq!(TFQ_MAX_TENSOR_DEGREE as u32, crate::MAX_TENSOR_DEGREE);
    assert_eq!(TFQ_MAX_FACES as usize, crate::MAX_FACES);
    assert_eq!(TFQ_MAX_CORNERS as usize, crate::MAX_CORNERS);
    assert_eq!(TFQ_MAX_COMPOSITE_NODES as usize, crate::MAX_COMPOSITE_NODES);
    assert_eq!(TFQ_MAX_EFFORT as u32, crate::MAX_EFFORT);
    assert_eq!(TFQ_MAX_ROUNDS as u32, crate::MAX_ROUNDS);
    assert_eq!(TFQ_MAX_GRID_CELLS as usize, crate::MAX_GRID_CELLS);
    assert_eq!(TFQ_UNKNOWN_CELL, crate::UNKNOWN_CELL);
    #[cfg(feature = "files")]
    assert_eq!(TFQ_MAX_FILE_SIZE as u64, crate::MAX_FILE_SIZE);
    let states = [CellState::Outside, CellState::Inside, CellState::Cut].map(|state| state as i32);
    assert_eq!([TFQ_CELL_STATE_OUTSIDE, TFQ_CELL_STATE_INSIDE, TFQ_CELL_STATE_CUT], states);
    // SAFETY: they are options, with no callback.
    assert_eq!(unsafe { Settings::read(&tfq_options::default()) }.unwrap().options, Options::default());
}

#[test]
fn a_panic_becomes_a_status_and_a_message_that_fits() {
    let mut report = MaybeUninit::<tfq_report>::uninit();
    // SAFETY: the report is initialized before it is read.
    let (status, message) = unsafe {
        assert_eq!(tfq_report_init(report.as_mut_ptr(), size_of::<tfq_report>() as i64), TFQ_OK);
        let status = run(ptr::null(), report.as_mut_ptr(), |_| panic!("the cause {}", "€".repeat(400)));
        (status, CStr::from_ptr(report.assume_init_ref().message.as_ptr()).to_str().unwrap())
    };
    assert_eq!(status, TFQ_INTERNAL);
    assert!(
        message.contains("the cause €") && (TFQ_MESSAGE_SIZE - 3..TFQ_MESSAGE_SIZE).contains(&message.len())
    );
}
