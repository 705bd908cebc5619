//! Now part of `batch::rules`.
