//! Raw arrays become a closed, oriented, validated surface, with its frame, inside test and chords.

pub mod frame;
pub mod input;
