//! The functions that have a C signature of their own. They write into the caller's arrays, or give a handle.

mod batches;
mod buffers;
mod files;
mod grids;
mod meshes;
mod queries;
mod rules;
mod views;
