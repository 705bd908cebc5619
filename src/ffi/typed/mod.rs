//! The functions that have a C signature of their own, and write into the caller's arrays.

mod buffers;
mod rules;

mod queries;

mod views;

mod batches;

mod meshes;

mod grids;

mod files;
