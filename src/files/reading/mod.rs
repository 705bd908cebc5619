//! What all readers share: a file's bytes, its format, and the words and numbers in it.

pub mod foreign;
pub mod format;
pub mod numbers;
pub mod scanner;
pub mod source;
