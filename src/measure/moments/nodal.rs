//! A rule's sums of the monomials.

use super::points_to_local;
use crate::Points;
use crate::geometry::primitives::packed::load;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{LANES, Pack, Simd, Wide};
use crate::space::PolynomialSpace;
use crate::space::chebyshev::{let_series, products};
use crate::space::frame::Frame;

/// Adds to `sums` the monomials of the nodes from `first` on, times `weights`.
#[inline(always)]
pub fn add<S: Simd>(
    simd: S,
    nodes: Points,
    first: usize,
    weights: &[f64],
    frame: &Frame,
    space: PolynomialSpace,
    sums: &mut [Dd<Pack>],
) {
    let_series!(powers = Dd::splat(simd, Dd::from(1.0)); space);
    for (index, weights) in weights.chunks(LANES).enumerate() {
        let mut points = [0, 1, 2].map(|axis| Pack([frame.origin[axis]; LANES]));
        let mut factors = Pack::ZERO;
        // A node of no weight may lie so far outside the frame that its powers overflow.
        for (lane, &weight) in weights.iter().enumerate().filter(|&(_, &weight)| weight != 0.0) {
            factors.0[lane] = weight;
            for (pack, coordinate) in points.iter_mut().zip(nodes.get(first + index * LANES + lane)) {
                pack.0[lane] = coordinate;
            }
        }
        powers[0][0] = Dd::from(Wide::load(simd, &factors));
        let local = points_to_local(simd, frame, load(simd, &points));
        for ((powers, x), degree) in powers.iter_mut().zip(local).zip(space.degrees()) {
            for i in 1..=degree {
                powers[i] = powers[i - 1] * x;
            }
        }
        products(
            space,
            &powers,
            #[inline(always)]
            |place, value| sums[place] = (sums[place].load(simd) + value).renormalized().packed(),
        );
    }
}
