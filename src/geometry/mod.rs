//! Raw arrays become a closed, oriented, validated surface, with its frame, inside test and chords.

pub mod closing;
pub mod curved;
pub mod cutting;
pub mod input;
pub mod orienting;
pub mod plain_star;
pub mod polygons;
pub mod primitives;
pub mod search;
pub mod solid;
pub mod uniting;

pub use input::loops::{MAX_CORNERS, MAX_FACES};
pub use search::interior::Chord;
pub use solid::Solid;
