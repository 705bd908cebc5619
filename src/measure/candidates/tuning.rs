//! The settings of the candidates on chords. They affect the number of rounds, and the nodes' distance from the boundary.

// The lines.

/// They crowd toward the sides of the box, as the nodes of good rules do, by this much a degree and at most by so much.
/// Both were set by the number of rounds on mesh cells.
pub const CROWDING: f64 = 0.02;
pub const MOST_CROWDING: f64 = 0.3;
/// None is aimed at a facet narrower than this. Its points would lie so near to an edge that a less careful inside test
/// could disagree. A part that has only such facets gets its nodes from a cover.
pub const SLIVER: f64 = 1e-7;
/// Cells along each side of the grid whose occupied cells get equal shares of the lines that aim at vertices.
pub const GRID: usize = 16;
/// Casts of a round, after which it makes do with the chords that it has.
pub const MOST_CASTS: usize = 6;
/// Chords that are kept of one line. Else the teeth of a comb would take all points from its back.
pub const MOST_OF_A_LINE: usize = 4;

// The margin from the boundary.

/// The share of the last round's margin that each round keeps. Later ones give it up.
pub const MARGIN_KEPT: [f64; 4] = [1.0, 1.0, 1.0, 0.5];
/// Chords lose this many margins at each end. Few meet a wall squarely, and with less, a fifth of the points is dropped.
pub const TRIM: f64 = 1.3;
/// The largest share of a round's points that the margin may cost. On mesh cells it costs under a tenth.
pub const MOST_DROPPED: f64 = 0.4;
/// The shares of the margin that are tried in turn, where it costs more. Fine steps keep the clearance of concave cells.
pub const MARGIN_SHARES: [f64; 5] = [1.0, 0.7, 0.5, 0.25, 0.01];
/// With more facets than this, only the trimmed ends of chords keep points from the boundary.
pub const MOST_WALLS: usize = 4096;

/// The points to draw, in a region that takes up the share `fill` of its frame's box.
///
/// The numbers were set by timing whole calls on mesh cells. With fewer points more calls need a second round, and with
/// more, the basis costs more than NNLS saves.
pub fn points_of_round(dimension: usize, round: u32, fill: f64) -> usize {
    if round > 0 {
        // Many more than the solver takes in, as far as ranking them stays affordable.
        let affordable = (10_000_000_000 / (dimension as u64).pow(2)).min(1 << 16) as usize;
        return (dimension.max(32) << round).min(affordable);
    }
    // High degrees need points in ever smaller corners, and a region that is far from round has sharp ones.
    let for_corners = match fill < 0.3 {
        true => dimension.min(dimension.saturating_sub(35) * 3 / 2),
        false => dimension.saturating_sub(300),
    };
    3 * dimension + for_corners + 8
}
