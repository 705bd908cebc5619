//! The C interface: pointers become slices, and errors become statuses. No mathematics.
//!
//! The comments on exported items are the text of `include/tetrafreeq.h`. What makes a call safe is stated
//! there, and is "the header's contract" here.

#![allow(unsafe_code, non_camel_case_types)]
#![cfg_attr(not(feature = "files"), allow(unused_variables, dead_code))]

mod call;
mod constants;
mod float_mode;
mod grid;
mod handles;
mod library;
mod named;
mod options;
mod overlaps;
#[cfg(feature = "files")]
mod paths;
mod pointers;
mod sized;
#[cfg(test)]
mod tests;
mod typed;
mod types;
mod workspace;

/// Without the feature `files`, the functions on files still exist, and say that it is missing.
macro_rules! with_files {
    ($work:block) => {{
        #[cfg(feature = "files")]
        $work
        #[cfg(not(feature = "files"))]
        $crate::base::error::fail!(CannotAccessFile, "this library was built without the cargo feature 'files'")
    }};
}
use with_files;
