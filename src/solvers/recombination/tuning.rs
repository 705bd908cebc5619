//! The settings of recombination.

// What affects only time and memory.

/// Up to this many groups, a level costs more to set up than to eliminate.
pub const FEWEST_GROUPS: usize = 32;
/// Up to this many times N nodes, one level of single nodes takes fewer operations than two levels.
pub const ONE_LEVEL_UP_TO: f64 = 2.3;
/// A batch has 4 N² nodes, so that its eliminations cost about as much as its sums. It has no fewer than fit in a
/// processor's cache, and at most this many times N, which bounds the memory.
pub const LEAST_BATCH: usize = 1 << 14;
pub const MOST_BATCH: usize = 1024;

// What counts as rounding.

/// Sums of more nodes than this would gather too much rounding in doubles, where no polish follows.
pub const LONGEST_PLAIN_SUM: usize = 32;
/// A function depends on the others if they leave this share of it: the rounding error of its sums. With a polish, whose
/// residual would tell of a mistake, it is the rounding error of a large elimination. In double-double it leaves a
/// millionfold room for that.
pub const DEPENDENT: f64 = 16.0 * f64::EPSILON;
pub const DEPENDENT_IF_POLISHED: f64 = 1e-13;
pub const DEPENDENT_IF_EXTENDED: f64 = 1e-26;
/// With a pivot under this, a polish of the elimination in doubles seldom keeps the weights positive.
pub const LEAST_PLAIN_PIVOT: f64 = 1e-11;
/// A polish that moves no weight by more than this share leaves an error of about its square.
pub const SETTLED: f64 = 1e-8;
pub const MOST_POLISHES: usize = 3;
/// The residual that rounding the weights and the nodes can cause.
pub const ROUNDING_RESIDUAL: f64 = 8.0 * f64::EPSILON;
