//! Raw arrays become a closed, oriented, validated surface, with its frame, inside test and chords.

pub mod access;
mod contact;
pub mod diameter;
mod distance;
mod ears;
mod edges;
pub mod frame;
pub mod input;
mod interior;
pub mod loops;
mod mass;
mod orientation;
pub mod polygon;
mod precision;
mod probes;
mod repair;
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
