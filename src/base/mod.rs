//! What all layers share: errors, options, the context of a call, the report, fallible memory, and the guard against panics.

pub mod context;
pub mod error;
pub mod guard;
pub mod isa;
pub mod memory;
pub mod options;
pub mod points;
pub mod properties;
pub mod report;
pub mod results;
pub mod rule;
