//! Raw arrays become a closed, oriented, validated surface, with its frame, inside test and chords.

pub mod access;
mod boxes;
mod contact;
pub mod diameter;
mod digits;
mod ears;
mod edges;
mod fitted;
pub mod frame;
pub mod input;
mod interior;
mod load;
pub mod loops;
mod mass;
mod orientation;
mod packed;
pub mod polygon;
mod precision;
mod probes;
mod refusals;
mod repair;
mod shadows;
mod signs;
mod solid;
mod surface;
mod table;
mod tree;
pub mod vector;
mod walls;

pub use interior::Chord;
pub use loops::{MAX_CORNERS, MAX_FACES};
pub use solid::Solid;
