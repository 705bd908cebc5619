//! Halton's sequence.

/// The digits of `index` in `BASE`, mirrored about the point.
#[inline]
pub fn radical_inverse<const BASE: u64>(mut index: u64) -> f64 {
    let (mut mirrored, mut power) = (0, 1);
    while index > 0 {
        mirrored = mirrored * BASE + index % BASE;
        power *= BASE;
        index /= BASE;
    }
    mirrored as f64 / power as f64
}

/// A point of the unit cube, in the bases 2, 3 and 5. Index 0 is the corner.
pub fn point(index: u64) -> [f64; 3] {
    [radical_inverse::<2>(index), radical_inverse::<3>(index), radical_inverse::<5>(index)]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_sequence_starts_as_defined() {
        assert_eq!(super::point(0), [0.0; 3]);
        assert_eq!(super::point(1), [1.0 / 2.0, 1.0 / 3.0, 1.0 / 5.0]);
        assert_eq!(super::point(7), [7.0 / 8.0, 5.0 / 9.0, 11.0 / 25.0]);
    }
}
