//! What is inside closed shells, from the facets that a ray passes through.

use crate::Result;
use crate::base::memory::Grow;

/// Larger shells sort first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ShellName {
    /// How many shells enclose more.
    pub larger: u32,
    pub is_cavity: bool,
    pub number: u32,
}

/// Which region closed shells stand for: the points that bodies hold more often than cavities do, among the shells
/// up to some size. So a cavity empties only larger bodies, and an island stays where cavities overlap.
#[derive(Clone, Copy)]
pub struct FillRule<'a> {
    /// For a triangle or an edge.
    pub shell_of: &'a dyn Fn(u32) -> ShellName,
    /// How often a shell holds a point that it winds around so often. It is not negative.
    pub holds: fn(i32) -> i32,
}

impl<'a> FillRule<'a> {
    /// What all facets together wind around positively, as they turn.
    pub const POSITIVE: Self = Self { shell_of: &|_| ShellName::default(), holds: |winding| winding.max(0) };

    pub const EVEN_ODD: Self = Self { holds: |winding| winding & 1, ..Self::POSITIVE };

    /// A part that a shell encloses inside out counts like any other.
    pub fn union(shell_of: &'a dyn Fn(u32) -> ShellName) -> Self {
        Self { shell_of, holds: i32::abs }
    }
}

/// For a ray from a facet: the terms of each shell's winding numbers just before that facet, and just beyond it.
#[derive(Default)]
pub struct RayTally(Vec<(ShellName, [i32; 2])>);

impl RayTally {
    /// Counts a facet that the ray leaves, for a `step` of 1, or enters, for -1. It is at the ray's start or beyond it.
    pub fn add(&mut self, shell: ShellName, step: i8, is_beyond: bool) -> Result<()> {
        self.0.try_push((shell, [step, step * i8::from(is_beyond)].map(i32::from)))
    }

    /// Whether the region is just before the ray's start, and just beyond it, by the shells that are counted.
    pub fn insides(&mut self, rule: FillRule, is_counted: impl Fn(ShellName) -> bool) -> [bool; 2] {
        self.0.sort_unstable_by_key(|term| term.0);
        [0, 1].map(|side| {
            let shells = self.0.chunk_by(|a, b| a.0 == b.0).filter(|own| is_counted(own[0].0));
            let mut held = 0;
            shells.rev().any(|own| {
                let count = (rule.holds)(own.iter().map(|term| term.1[side]).sum());
                held += if own[0].0.is_cavity { -count } else { count };
                held > 0
            })
        })
    }
}
