//! Solids of several bodies, with thin parts, or with small defects.

mod coarse;
mod crowded;
mod crowds;
mod families;
mod mending;
mod unions;
mod unions_in_the_plane;
