//! The tables that kernels walk to visit a set of monomials x^i y^j z^k.
//!
//! The set holds every divisor of each of its members, so that it is made of unbroken lines along each axis.

use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::double_double::Dd;

/// The monomials that differ only in their power of one variable.
#[derive(Clone, Copy, Debug)]
pub struct MonomialLine {
    /// The exponents of the first, whose power of that variable is 0.
    pub first: [u8; 3],
    /// Their positions, by rising power.
    pub positions: &'static [u16],
}

#[derive(Debug)]
pub struct Monomials {
    /// The highest power of each variable.
    pub degrees: [usize; 3],
    pub exponents: &'static [[u8; 3]],
    /// For each axis, the position of each monomial over that variable, or [`u16::MAX`] if it lacks it.
    pub quotients: &'static [[u16; 3]],
    pub lines: [&'static [MonomialLine]; 3],
    /// For each axis, the positions of the monomials that have that variable and of their quotients, by falling power.
    /// Entry p has those with a power over p.
    pub descents: [&'static [&'static [[u16; 2]]]; 3],
    /// i! j! k! / (i + j + k + d)!, the integral of each over the unit simplex in d variables.
    pub dirichlet: &'static [Dd],
    /// By exponents, with i running fastest.
    positions: &'static [u16],
}

/// The tables are made once, and kept for the life of the program.
fn kept<T>(items: impl Iterator<Item = Result<T>>) -> Result<&'static [T]> {
    let mut all = Vec::new();
    for item in items {
        all.try_push(item?)?;
    }
    Ok(all.leak())
}

impl Monomials {
    /// The constant alone.
    pub const ONE: Self = Self {
        degrees: [0; 3],
        exponents: &[[0; 3]],
        quotients: &[[u16::MAX; 3]],
        lines: [&[MonomialLine { first: [0; 3], positions: &[0] }]; 3],
        descents: [&[]; 3],
        dirichlet: &[Dd { high: 1.0 / 6.0, low: 9.251_858_538_542_97e-18 }],
        positions: &[0],
    };

    /// Those of `ordered` whose exponents are within `degrees`.
    pub fn new(
        variables: usize,
        degrees: [usize; 3],
        ordered: impl Iterator<Item = [usize; 3]>,
    ) -> Result<Self> {
        let members = ordered.filter(|powers| (0..3).all(|axis| powers[axis] <= degrees[axis]));
        let exponents = kept(members.map(|powers| Ok(powers.map(|power| power as u8))))?;
        let mut positions = Vec::new();
        positions.refill(degrees.iter().map(|degree| degree + 1).product(), u16::MAX)?;
        for (position, powers) in exponents.iter().enumerate() {
            positions[cell(degrees, powers.map(usize::from))] = position as u16;
        }
        let mut set = Self { degrees, exponents, positions: positions.leak(), ..Self::ONE };
        let moved = |powers: &[u8; 3], axis: usize, by: isize| {
            let mut powers = powers.map(usize::from);
            powers[axis] = powers[axis].checked_add_signed(by)?;
            set.position(powers).map(|position| position as u16)
        };
        let quotient = |powers| Ok([0, 1, 2].map(|axis| moved(powers, axis, -1).unwrap_or(u16::MAX)));
        let quotients = kept(exponents.iter().map(quotient))?;
        let mut lines = set.lines;
        for (axis, lines) in lines.iter_mut().enumerate() {
            *lines = kept(exponents.iter().filter(|powers| powers[axis] == 0).map(|first| {
                let positions = kept((0..).map_while(|power| moved(first, axis, power)).map(Ok))?;
                Ok(MonomialLine { first: *first, positions })
            }))?;
        }
        (set.quotients, set.lines) = (quotients, lines);
        for (axis, descents) in set.descents.iter_mut().enumerate() {
            let with =
                |power| lines[axis].iter().filter_map(move |line| line.positions.get(power - 1..=power));
            let all = kept((1..=degrees[axis]).rev().flat_map(with).map(|pair| Ok([pair[1], pair[0]])))?;
            let over = |power| {
                all.partition_point(|&[own, _]| usize::from(exponents[usize::from(own)][axis]) > power)
            };
            *descents = kept((0..degrees[axis]).map(|power| Ok(&all[..over(power)])))?;
        }
        set.dirichlet = kept(exponents.iter().map(|&powers| Ok(dirichlet(variables, powers))))?;
        Ok(set)
    }

    #[inline]
    pub fn position(&self, powers: [usize; 3]) -> Option<usize> {
        let is_in_box = (0..3).all(|axis| powers[axis] <= self.degrees[axis]);
        let position = if is_in_box { self.positions[cell(self.degrees, powers)] } else { u16::MAX };
        (position != u16::MAX).then_some(position.into())
    }
}

fn cell(degrees: [usize; 3], [i, j, k]: [usize; 3]) -> usize {
    i + (degrees[0] + 1) * (j + (degrees[1] + 1) * k)
}

fn dirichlet(variables: usize, [i, j, k]: [u8; 3]) -> Dd {
    let factorial = |n: u8| (1..=n).fold(Dd::from(1.0), |product, m| product.times(m.into()).normalized());
    (factorial(i) * factorial(j) * factorial(k)).over(factorial(i + j + k + variables as u8))
}
