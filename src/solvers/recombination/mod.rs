//! A large positive rule becomes a small one on some of its nodes, with the same sums for N functions.
//!
//! The nodes are split into 2 N groups. By Carathéodory's theorem, at most N of the groups, each with its weights times
//! one factor, have the same sums as all of them. So each level halves the nodes for one elimination of N by 2 N, and
//! nothing is searched for. See Litterer and Lyons, "High order recombination and an application to cubature on Wiener
//! space", Ann. Appl. Probab. 22 (2012).

mod reducer;
mod sums;
mod tuning;

pub use reducer::Reduced;
pub use sums::Functions;
use sums::{GroupSums, LocalNode};
use tuning::{
    DEPENDENT, DEPENDENT_IF_EXTENDED, DEPENDENT_IF_POLISHED, FEWEST_GROUPS, LEAST_PLAIN_PIVOT,
    LONGEST_PLAIN_SUM, MOST_POLISHES, ONE_LEVEL_UP_TO, ROUNDING_RESIDUAL, SETTLED,
};

use crate::base::memory::Grow;
use crate::numerics::caratheodory::{Tableau, largest};
use crate::numerics::double_double::{Dd, power_of_two_under};
use crate::numerics::simd::{LANES, packs};
use crate::space::frame::Frame;
use crate::{Context, Result, Rule};

/// Values of functions between two calls of the progress callback: a few milliseconds.
const POLL_WORK: usize = 1 << 21;

/// What is kept to rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Accuracy {
    /// The sums of the Chebyshev polynomials. This is the quickest.
    Sums,
    /// Also those of polynomials that are far smaller on the nodes than in their box, as mass matrices need. Those
    /// that vanish on the nodes to rounding, as on a lattice, may be left out.
    Polished,
    /// Also those that only double-double can tell from zero on the nodes, as on thin bent walls.
    MassMatrix,
}

/// Scratch memory for recombination, with its input and its result.
#[derive(Debug, Default)]
pub struct Recombination {
    /// The rule to reduce. It does best where nodes that are near in space are near in the list.
    nodes: Vec<LocalNode>,
    /// The places of the nodes that are still in the running, and their weights over `unit`.
    survivors: Vec<(usize, f64)>,
    unit: f64,
    is_extended: bool,
    sums: GroupSums,
    tableau: Tableau,
    /// The sums over all nodes, and what the survivors leave of them.
    target: Vec<Dd>,
    defect: Vec<Dd>,
    unpolished: Vec<(usize, f64)>,
}

/// What stays the same through the levels of a call.
#[derive(Clone, Copy)]
struct Reduction<'a> {
    functions: Functions<'a>,
    accuracy: Accuracy,
}

impl Recombination {
    /// Takes the rule to reduce, and the frame of the functions.
    pub fn load(
        &mut self,
        frame: &Frame,
        nodes: &[[f64; 3]],
        weights: &[f64],
        accuracy: Accuracy,
    ) -> Result<()> {
        self.nodes.assign(nodes.iter().zip(weights).map(|(&node, &weight)| {
            let local =
                if accuracy == Accuracy::Sums { frame.to_local(node) } else { frame.to_local_exactly(node) };
            LocalNode { local, weight }
        }))
    }

    /// Keeps at most as many of `nodes` as there are functions, and fewer where those depend on each other. Returns
    /// the largest change of a function's sum, over the total weight.
    pub fn reduce(&mut self, functions: Functions, accuracy: Accuracy, context: &mut Context) -> Result<f64> {
        let task = Reduction { functions, accuracy };
        self.start(false)?;
        if self.survivors.len() <= functions.count() {
            return Ok(0.0);
        }
        if self.halve_to(0, task, context)? {
            let (residual, is_done) = match accuracy {
                Accuracy::Sums => {
                    self.measure(task, context).map(|own| (own, own <= context.options.tolerance))?
                }
                _ => self.polish(task, context)?,
            };
            if is_done {
                return Ok(residual);
            }
        }
        self.start(true)?;
        self.halve_to(0, task, context)?;
        Ok(self.polish(task, context)?.0)
    }

    /// Keeps at most `most` of `nodes`, which must be at least the number of functions. It works in double-double.
    pub fn thin(&mut self, functions: Functions, most: usize, context: &mut Context) -> Result<()> {
        self.start(true)?;
        self.halve_to(most, Reduction { functions, accuracy: Accuracy::MassMatrix }, context).map(drop)
    }

    /// The places in `nodes` of those that were kept, in increasing order, with their new weights.
    pub fn kept(&self) -> impl ExactSizeIterator<Item = (usize, f64)> {
        self.survivors.iter().map(|&(place, weight)| (place, weight * self.unit))
    }

    /// Leaves of the loaded `rule` the nodes that were kept, with their new weights.
    pub fn apply_to(&self, rule: &mut Rule) {
        for (new, (old, weight)) in self.kept().enumerate() {
            (rule.nodes[new], rule.weights[new]) = (rule.nodes[old], weight);
        }
        rule.nodes.truncate(self.survivors.len());
        rule.weights.truncate(self.survivors.len());
    }

    fn start(&mut self, is_extended: bool) -> Result<()> {
        // The weights add up to about 1, whatever the caller's units.
        let total: f64 = self.nodes.iter().map(|node| node.weight).sum();
        (self.unit, self.is_extended) = (power_of_two_under(total.max(f64::MIN_POSITIVE)), is_extended);
        let scale = self.unit.recip();
        self.survivors.assign(self.nodes.iter().map(|node| node.weight * scale).enumerate())?;
        self.drop_weightless();
        self.target.clear();
        Ok(())
    }

    fn drop_weightless(&mut self) {
        self.survivors.retain(|&(_, weight)| weight * self.unit > 0.0);
    }

    fn floor(&self, task: Reduction) -> f64 {
        match task.accuracy {
            _ if self.is_extended => DEPENDENT_IF_EXTENDED,
            Accuracy::Sums => DEPENDENT,
            _ => DEPENDENT_IF_POLISHED,
        }
    }

    /// Runs levels until `most` nodes are left, or as many as there are independent functions. Returns false, at the
    /// first level, if doubles will not do.
    fn halve_to(&mut self, most: usize, task: Reduction, context: &mut Context) -> Result<bool> {
        let (size, all) = (task.functions.count(), self.survivors.len() as f64);
        let (is_polished, mut rank) = (task.accuracy != Accuracy::Sums, size);
        while self.survivors.len() > most.max(rank) {
            let (count, is_first) = (self.survivors.len(), self.target.is_empty());
            context.advance((all / count as f64).ln() / (2.0 * all / size as f64).ln())?;
            let is_last = count as f64 <= ONE_LEVEL_UP_TO * size as f64;
            let groups = if is_last { count } else { (2 * size).max(FEWEST_GROUPS).min(count) };
            let is_exact = if is_polished { is_first } else { count > LONGEST_PLAIN_SUM * groups };
            self.sum_groups(groups, is_exact, task, context)?;
            let least_pivot = self.tableau.choose_basis(self.floor(task), context)?;
            if is_first {
                let lacks_some = task.accuracy == Accuracy::MassMatrix && self.tableau.rank() < size;
                if is_polished && !self.is_extended && (least_pivot < LEAST_PLAIN_PIVOT || lacks_some) {
                    return Ok(false);
                }
                self.target.assign(self.sums.totals())?;
            }
            rank = self.tableau.rank();
            for (group, factor) in self.tableau.eliminate(context)?.iter().enumerate() {
                self.survivors[members(group, groups, count)].iter_mut().for_each(|node| node.1 *= factor);
            }
            self.drop_weightless();
        }
        Ok(true)
    }

    /// Fills the tableau with a column of sums for each group, in double-double if `is_exact`.
    fn sum_groups(
        &mut self,
        groups: usize,
        is_exact: bool,
        task: Reduction,
        context: &mut Context,
    ) -> Result<()> {
        let (isa, functions) = (context.isa, task.functions);
        let (count, run) = (self.survivors.len(), POLL_WORK.div_ceil(LANES * functions.count()));
        self.tableau.reset(functions.count(), groups, self.is_extended)?;
        self.sums.start(functions, is_exact || self.is_extended)?;
        let mut work = 0;
        for pack in 0..packs(groups) {
            let mut rest: [&[(usize, f64)]; LANES] =
                std::array::from_fn(|lane| &self.survivors[members(pack * LANES + lane, groups, count)]);
            while rest.iter().any(|group| !group.is_empty()) {
                let parts =
                    rest.each_mut().map(|group| group.split_off(..run.min(group.len())).unwrap_or(&[]));
                self.sums.add(isa, functions, &self.nodes, parts);
                work += parts[0].len();
                if work >= run {
                    context.poll()?;
                    work = 0;
                }
            }
            self.sums.finish_groups(isa, |sums| self.tableau.set_columns(pack, sums));
        }
        Ok(())
    }

    /// Fills `defect`, and the tableau with a column for each survivor. Returns the residual.
    fn measure(&mut self, task: Reduction, context: &mut Context) -> Result<f64> {
        self.sum_groups(self.survivors.len(), task.accuracy != Accuracy::Sums, task, context)?;
        let pairs = self.target.iter().zip(self.sums.totals());
        self.defect.assign(pairs.map(|(&target, sum)| (target - sum).normalized()))?;
        Ok(largest(&self.defect) / self.target[0].rounded())
    }

    /// Iterative refinement of the weights. Returns the residual, and whether they settled.
    fn polish(&mut self, task: Reduction, context: &mut Context) -> Result<(f64, bool)> {
        let mut residual = self.measure(task, context)?;
        for _ in 0..MOST_POLISHES {
            self.unpolished.assign(self.survivors.iter().copied())?;
            let changes = self.tableau.solve(&self.defect, self.floor(task), context)?;
            let is_settled = changes.iter().all(|change| change.abs() <= SETTLED);
            self.survivors.iter_mut().zip(changes).for_each(|(node, change)| node.1 += node.1 * change);
            self.drop_weightless();
            let polished = self.measure(task, context)?;
            if polished.is_nan() || polished > residual.max(ROUNDING_RESIDUAL) {
                std::mem::swap(&mut self.survivors, &mut self.unpolished);
                break;
            }
            residual = polished;
            if is_settled {
                return Ok((residual, residual <= ROUNDING_RESIDUAL));
            }
        }
        Ok((residual, false))
    }
}

/// The places of a group's members, when `count` nodes are split evenly into `groups` runs. Empty beyond the last.
fn members(group: usize, groups: usize, count: usize) -> std::ops::Range<usize> {
    // Most levels of small rules have single nodes, and would spend much of their time dividing.
    let start =
        |group: usize| if groups == count { group.min(count) } else { group.min(groups) * count / groups };
    start(group)..start(group + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::simd::Isa;
    use crate::space::PolynomialSpace;
    use crate::space::chebyshev::ChebyshevBasis;

    #[test]
    fn sums_times_vectors_are_kept_and_dependent_functions_cost_no_node() {
        let (mut random, mut recombination) = (fastrand::Rng::with_seed(1), Recombination::default());
        let basis = ChebyshevBasis { space: PolynomialSpace::total(3).unwrap(), ..ChebyshevBasis::default() };
        for isa in Isa::available() {
            for (count, directions, accuracy) in [
                (81, 4, Accuracy::Sums),
                (700, 2, Accuracy::Sums),
                (9000, 9, Accuracy::Sums),
                (700, 2, Accuracy::MassMatrix),
            ] {
                let mut point = || [(); 3].map(|()| 2.0 * random.f64() - 1.0);
                let choices: Vec<[f64; 3]> = (0..directions).map(|_| point()).collect();
                let vectors: Vec<[f64; 3]> = (0..count).map(|node| choices[node % directions]).collect();
                let nodes = (0..count)
                    .map(|_| point())
                    .map(|local| LocalNode { local, weight: (3.0 * local[0]).exp() });
                recombination.nodes = nodes.collect();
                let functions = Functions::of(&basis).times(&vectors, 1);
                let residual = recombination.reduce(functions, accuracy, &mut Context::on(isa)).unwrap();

                let term = |(place, weight): (usize, f64)| {
                    let ([x, y, z], [a, b, c]) = (recombination.nodes[place].local, vectors[place]);
                    weight * (2.0 - x + y - z / 2.0).powi(3) * (4.0 + a - b + c)
                };
                let whole: f64 =
                    recombination.nodes.iter().map(|node| node.weight).enumerate().map(term).sum();
                assert!(
                    residual < 1e-14
                        && (recombination.kept().map(term).sum::<f64>() / whole - 1.0).abs() < 2e-14
                );
                let most = if accuracy == Accuracy::Sums { 80 } else { 20 * directions };
                assert!(
                    recombination.kept().len() <= most
                        && recombination.kept().all(|(_, weight)| weight > 0.0)
                );
            }
        }
    }
}
