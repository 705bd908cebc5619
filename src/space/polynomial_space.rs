//! A space of polynomials, as a value: P_n, of total degree n, or the tensor product Q_k.
//!
//! Every space orders its monomials by total degree, as 1, x, y, z, x², xy, xz, y², yz, z², ..., and leaves out those
//! that it lacks. The plane is z = 0, and a space in it lacks z.

use once_cell::sync::OnceCell;

use super::monomials::{MonomialLine, Monomials};
use crate::base::error::{checked_degree, fail};
use crate::numerics::double_double::Dd;
use crate::{Options, Result, Space};

/// The highest total degree of every rule but the composite ones.
pub const MAX_DEGREE: u32 = 20;

/// The highest degree along an axis of a tensor-product space.
pub const MAX_TENSOR_DEGREE: u32 = 10;

/// In the plane, the products of two members of any P_n have their table too.
const TOTALS: usize = 2 * MAX_DEGREE as usize + 1;
const SIDE: usize = MAX_TENSOR_DEGREE as usize + 1;

/// The dimension of the polynomials in three variables of total degree up to `degree`.
pub const fn total_dimension(degree: usize) -> usize {
    (degree + 1) * (degree + 2) * (degree + 3) / 6
}

/// The exponents up to a total `degree`, in order.
pub fn graded_exponents(degree: usize) -> impl Iterator<Item = [usize; 3]> {
    // Nested `flat_map`s would compile to branches on unset values, which valgrind reports in the host.
    let mut upcoming = [0; 3];
    (0..total_dimension(degree)).map(move |_| {
        let next = match upcoming {
            [0, 0, k] => [k + 1, 0, 0],
            [i, 0, k] => [i - 1, k + 1, 0],
            [i, j, k] => [i, j - 1, k + 1],
        };
        std::mem::replace(&mut upcoming, next)
    })
}

#[derive(Clone, Copy, Debug)]
pub struct PolynomialSpace {
    monomials: &'static Monomials,
    variables: usize,
    total_degree: usize,
    is_tensor: bool,
}

impl Default for PolynomialSpace {
    /// The constants.
    fn default() -> Self {
        Self { monomials: &Monomials::ONE, variables: 3, total_degree: 0, is_tensor: false }
    }
}

impl PolynomialSpace {
    /// The space that a call asks for, in three variables.
    pub fn new(degree: u32, options: &Options) -> Result<Self> {
        Self::in_variables(3, degree, options)
    }

    /// The space that a call asks for, in x and y.
    pub fn planar(degree: u32, options: &Options) -> Result<Self> {
        Self::in_variables(2, degree, options)
    }

    /// P_n in three variables.
    #[cfg(test)]
    pub fn total(degree: usize) -> Result<Self> {
        Self::default().of_total_degree(degree)
    }

    /// The space that a call asks for, in two or three variables.
    pub fn in_variables(variables: usize, degree: u32, options: &Options) -> Result<Self> {
        if variables == 3 && options.source[2].is_nan() {
            fail!(BadOption, "source has no z, but in space it needs three finite coordinates");
        }
        if options.space != Space::Tensor {
            return Self::with_degrees(variables, [checked_degree(degree, MAX_DEGREE)?; 3], false);
        }
        let degrees = options.axis_degrees.map(|own| own.unwrap_or(degree));
        for (own, name) in degrees[..variables].iter().zip(["x", "y", "z"]) {
            if *own > MAX_TENSOR_DEGREE {
                fail!(
                    BadDegree,
                    "the degree along {name} is {own}; in a tensor-product space it must be from 0 to \
                     {MAX_TENSOR_DEGREE}"
                );
            }
        }
        Self::with_degrees(variables, degrees.map(|own| own as usize), true)
    }

    fn with_degrees(variables: usize, mut degrees: [usize; 3], is_tensor: bool) -> Result<Self> {
        type Tables<const COUNT: usize> = [[OnceCell<Monomials>; COUNT]; 2];
        static TOTAL: Tables<TOTALS> = [const { [const { OnceCell::new() }; _] }; _];
        static TENSOR: Tables<{ SIDE * SIDE * SIDE }> = [const { [const { OnceCell::new() }; _] }; _];
        degrees[variables..].fill(0);
        let [x, y, z] = degrees;
        let (cell, total_degree) = match is_tensor {
            true => (&TENSOR[variables - 2][x + SIDE * (y + SIDE * z)], x + y + z),
            false => (&TOTAL[variables - 2][x], x),
        };
        let monomials =
            cell.get_or_try_init(|| Monomials::new(variables, degrees, graded_exponents(total_degree)))?;
        Ok(Self { monomials, variables, total_degree, is_tensor })
    }

    /// P_n in the same variables.
    pub fn of_total_degree(self, degree: usize) -> Result<Self> {
        Self::with_degrees(self.variables, [degree; 3], false)
    }

    /// The largest P_n within the space. Its monomials are the first of this one's.
    pub fn core(self) -> Result<Self> {
        self.of_total_degree(self.degrees()[..self.variables].iter().copied().min().unwrap_or(0))
    }

    /// The space of the products of two members, if it is within the limits.
    pub fn doubled(self) -> Result<Option<Self>> {
        let degrees = self.degrees().map(|own| 2 * own);
        let most = match (self.is_tensor, self.variables) {
            (true, _) => MAX_TENSOR_DEGREE as usize,
            (false, 2) => TOTALS - 1,
            (false, _) => MAX_DEGREE as usize,
        };
        let is_within = degrees.iter().all(|&own| own <= most);
        is_within.then(|| Self::with_degrees(self.variables, degrees, self.is_tensor)).transpose()
    }

    /// 2 in the plane, and 3 in space.
    #[inline(always)]
    pub fn variables(self) -> usize {
        self.variables
    }

    /// N, the number of its monomials.
    #[inline(always)]
    pub fn dimension(self) -> usize {
        self.monomials.exponents.len()
    }

    /// The highest power of x, of y and of z.
    #[inline(always)]
    pub fn degrees(self) -> [usize; 3] {
        self.monomials.degrees
    }

    /// The least n for which P_n holds the space.
    pub fn total_degree(self) -> usize {
        self.total_degree
    }

    /// The least n for which P_n is as large. Settings that were tuned by total degree go by this one.
    pub fn nominal_degree(self) -> usize {
        let size = |n: usize| if self.variables == 2 { (n + 1) * (n + 2) / 2 } else { total_dimension(n) };
        (0..).find(|&degree| size(degree) >= self.dimension()).unwrap_or(0)
    }

    /// Whether an affine change of the variables gives the same space. Q_k survives only shifts and stretches.
    pub fn is_affine_invariant(self) -> bool {
        !self.is_tensor
    }

    /// The exponents `[i, j, k]`, in order.
    pub fn exponents(self) -> impl ExactSizeIterator<Item = [usize; 3]> + Clone {
        self.monomials.exponents.iter().map(|powers| powers.map(usize::from))
    }

    /// The place of a monomial in that order, if the space has it.
    #[inline]
    pub fn position(self, exponents: [usize; 3]) -> Option<usize> {
        self.monomials.position(exponents)
    }

    /// All monomials, in lines along `axis`.
    #[inline(always)]
    pub fn lines(self, axis: usize) -> &'static [MonomialLine] {
        self.monomials.lines[axis]
    }

    /// Turns a functional's values on the monomials into those with a t + b in place of the variable t of `axis`.
    /// `replace` gives a u + b v, from the values u on a monomial and v on its quotient by t.
    #[inline]
    pub fn substitute<T: Copy>(self, axis: usize, values: &mut [T], replace: impl Fn(T, T) -> T) {
        // Each step replaces one more factor of the higher powers.
        for step in self.descents(axis) {
            for [own, lower] in step.iter().map(|pair| pair.map(usize::from)) {
                values[own] = replace(values[own], values[lower]);
            }
        }
    }

    /// For each power of a variable, the positions of the monomials with a higher one and of their quotients by that
    /// variable, by falling power.
    #[inline(always)]
    pub fn descents(self, axis: usize) -> &'static [&'static [[u16; 2]]] {
        self.monomials.descents[axis]
    }

    /// For each monomial, its positions when divided by x, by y and by z. One beyond the space stands for none.
    #[inline(always)]
    pub fn quotients(self) -> &'static [[u16; 3]] {
        self.monomials.quotients
    }

    /// The integral of each monomial over the unit tetrahedron, or in the plane over the unit triangle.
    pub fn dirichlet_integrals(self) -> &'static [Dd] {
        self.monomials.dirichlet
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_and_lines_follow_the_exponents() {
        let tensor =
            Options { space: Space::Tensor, axis_degrees: [None, Some(0), Some(4)], ..Options::default() };
        let spaces = [
            (PolynomialSpace::total(9), 220),
            (PolynomialSpace::planar(9, &Options::default()), 55),
            (PolynomialSpace::new(2, &tensor), 15),
            (PolynomialSpace::planar(2, &tensor), 3),
        ];
        for (space, dimension) in spaces {
            let space = space.unwrap();
            assert!(space.exponents().map(|powers| space.position(powers).unwrap()).eq(0..dimension));
            for axis in 0..3 {
                let mut seen: Vec<u16> =
                    space.lines(axis).iter().flat_map(|line| line.positions).copied().collect();
                seen.sort_unstable();
                assert!(seen.into_iter().eq(0..dimension as u16));
            }
        }
        assert_eq!(PolynomialSpace::total(2).unwrap().exponents().nth(5), Some([1, 1, 0]));
        assert_eq!(PolynomialSpace::total(2).unwrap().position([1, 1, 1]), None);
    }
}
