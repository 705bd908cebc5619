//! The graded order of the polynomials in three variables: 1, x, y, z, x², xy, xz, y², yz, z², ...

/// The dimension N of the polynomials of total degree up to `degree`.
pub const fn dimension(degree: usize) -> usize {
    (degree + 1) * (degree + 2) * (degree + 3) / 6
}

/// The place of the exponents `[i, j, k]`. It does not depend on the degree of the basis.
#[inline(always)]
pub const fn position([i, j, k]: [usize; 3]) -> usize {
    let (total, rest) = (i + j + k, j + k);
    total * (total + 1) * (total + 2) / 6 + rest * (rest + 1) / 2 + k
}

/// The exponents up to `degree`, in order.
pub fn exponents(degree: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..=degree).flat_map(|total| {
        (0..=total).flat_map(move |rest| (0..=rest).map(move |k| [total - rest, rest - k, k]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_the_exponents_in_order() {
        assert!(exponents(9).map(position).eq(0..dimension(9)));
        assert_eq!(exponents(2).nth(5), Some([1, 1, 0]));
    }
}
