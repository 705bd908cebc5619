//! The settings of the rounds of NNLS, and of the cover that may replace one.

use crate::Candidates;

// What counts as rounding.

/// A polynomial that stays under this on the region cannot show in a residual of double precision.
pub const ROUNDING_FLOOR: f64 = 1e-15;
/// A candidate whose cosine with the residual is under this is no more in line with it than rounding makes it.
pub const ROUNDING_COSINE: f64 = 1e-12;
/// A correction that moves no weight by more than this share leaves an error of about its square.
pub const SETTLED: f64 = 1e-9;
/// The most that the rounding of the input excuses. Without a bound, a solid that is all rounding needs no nodes.
pub const MOST_SLACK: f64 = 1e-4;
/// Parts that are too thin to hold a node explain a residual of up to this many times the region's rounding.
pub const THIN_PARTS: f64 = 100.0;

// When to move on.

/// Solves of a round: the first, and those that correct it by a residual in double-double.
pub const MOST_SOLVES: usize = 8;
/// Rounds after which a goal is given up, even if the residual still falls.
pub const MOST_ROUNDS: usize = 6;
/// Under this cosine of the best candidate with the residual, drawing more candidates is quicker than going on.
/// It affects only time, which the benchmark `degrees` shows.
pub const EARLY_STOP_COSINE: f64 = 0.025;

/// The cosine under which a round's solve gives up. Chords are cheap, so their first rounds ask for more as soon as the
/// solver slows down. Later ones hold out longer, and so does any that `persists`.
pub fn least_cosine(candidates: Candidates, round: u32, persists: bool) -> f64 {
    if candidates != Candidates::Chords || persists {
        return ROUNDING_COSINE;
    }
    (EARLY_STOP_COSINE / 2.0_f64.powi((round * round / 2) as i32)).max(ROUNDING_COSINE)
}

/// The rounds of chords before a cover is tried, by when they have cost about as much as it will. Its cost grows with the
/// facets, and that of the rounds about doubles with each. Those in double-double cost much more.
pub fn rounds_before_cover(facets: usize, dimension: usize, is_extended: bool) -> u32 {
    (facets / (dimension + 64)).max(1).ilog2() + if is_extended { 1 } else { 4 }
}

// The rows of the solver's matrix. They affect only time and memory, which the benchmarks `degrees` and `memory` show.

/// A multiple of N, and some more for small N, where rows are cheap.
pub struct RowCount(usize, usize);

impl RowCount {
    pub fn at(&self, dimension: usize) -> usize {
        self.0 * dimension + self.1
    }
}

/// The most rows from the first round: all of the 8 N or so interior points that the paper draws.
pub const FIRST_ROWS: RowCount = RowCount(9, 1000);
/// The rows that are allocated at the start for later rounds.
pub const SPARE_ROWS: RowCount = RowCount(5, 0);
/// Later rounds add about N rows each, and at least a few panels.
pub const FEWEST_NEW_ROWS: usize = 32;
/// Beyond `CROWDED_ROWS` the solver starts again, from its nodes and `KEPT_ROWS` others, which is about what a first
/// round of chords has.
pub const CROWDED_ROWS: RowCount = RowCount(7, 1000);
pub const KEPT_ROWS: RowCount = RowCount(4, 100);
/// It does so too if a new row is this much longer than an orthonormal basis allows: the basis has seen no points there.
pub const STALE_LENGTH: f64 = 100.0;

// The rule on a cover.

/// What nodes keep from the boundary beyond rounding, in local coordinates, so that a less careful inside test agrees.
/// Each is given up for the next if the thinnest parts then hold too few nodes. The first is about √ε, which a test by
/// solid angles needs beside a sliver; the others suit parts down to 1e-12 thick.
pub const CLEARANCES: [f64; 7] = [1e-8, 4e-13, 2.5e-13, 1.7e-13, 1.3e-13, 1e-13, 0.0];
/// Where nodes must go from the thin end of a part, the correction needs many others near it. A reference rule of this
/// many degrees more has enough, on wedges 1e-12 thick.
pub const SPARE_DEGREES: usize = 6;
/// A clearance may cost this share of the tolerance. A correction that falls short leaves errors on many polynomials,
/// which in another frame of the same solid were seen to add up to twelve times the residual.
pub const CLEARANCE_COST: f64 = 1.0 / 16.0;
/// The first clearance is given up at once if tetrahedra with this share of the volume have no node with it.
pub const MOST_VACANT: f64 = 1e-6;
/// The weights are corrected when from half of this to this many times N nodes are left. With fewer, the correction is
/// ill-conditioned; with more, its Gram matrix costs more than a level of recombination.
pub const CORRECTED_AT: usize = 8;
/// Its first λ is just over the rounding error of that matrix, and grows by this factor after each step that fails.
pub const LEAST_DAMPING: f64 = 1e-14;
pub const DAMPING_GROWTH: f64 = 1e3;
/// Steps of the correction: two do, unless many nodes had to go.
pub const MOST_CORRECTIONS: usize = 12;
/// A step that divides the defect by less than this is the last.
pub const LEAST_GAIN: f64 = 1.1;
