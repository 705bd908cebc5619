//! Many cells or faces in one call: subsets, threads, and results in order.

pub mod job;
pub mod packed;
pub mod queue;
pub mod review;
pub mod rules;
pub mod subset;
pub mod threads;
