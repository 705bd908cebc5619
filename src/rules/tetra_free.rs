//! The default rule, in the paper's three steps: moments, candidates, extraction.

use super::fit::{HASTY, ROUNDING_FLOOR, THOROUGH};
use crate::error::fail;
use crate::polynomials::ordering::dimension;
use crate::{Candidates, MAX_DEGREE, Options, Polyhedron, Progress, Result, Round, Rule, Workspace};

/// Rounds that try to match every polynomial that double-double can tell from zero on the solid. Later ones
/// leave out those under [`ROUNDING_FLOOR`], which cannot show in the residual.
const SHARP_ROUNDS: u32 = 8;

/// The most nodes of a default, compact or compressed rule: N = (n+1)(n+2)(n+3)/6.
pub const fn rule_size(degree: u32) -> usize {
    dimension(degree as usize)
}

/// A rule that integrates the polynomials up to `degree` over the solid, with at most [`rule_size`] nodes, all
/// strictly inside, and positive weights.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron};
/// let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let solid = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &[0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]);
/// let rule = tetrafreeq::rule(&solid, 3, &Options::default())?;
/// assert!((rule.integrate(|[x, y, z]| x * y * z) - 1.0 / 720.0).abs() < 1e-17);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
///
/// # Errors
/// If the degree or an option is out of range, the faces bound no valid solid, or no rule passes the check.
pub fn rule(polyhedron: &Polyhedron, degree: u32, options: &Options) -> Result<Rule> {
    let mut workspace = Workspace::new();
    workspace.rule(polyhedron, degree, options, &mut Progress::none())?;
    Ok(workspace.rule)
}

impl Workspace {
    /// As [`rule`].
    ///
    /// # Errors
    /// As [`rule`], and if `progress` cancels.
    pub fn rule(
        &mut self,
        polyhedron: &Polyhedron,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule> {
        let (isa, degree) = self.begin(degree, MAX_DEGREE, options)?;
        progress.stage(0.0, 0.2, |progress| self.load(isa, polyhedron, progress))?;

        let Self { solid, moments, pool, fit, rule, report, .. } = self;
        progress.stage(0.2, 0.3, |progress| {
            moments.integrate(isa, solid.points(), solid.triangles(), solid.frame(), degree, progress)
        })?;
        report.volume = moments.volume();

        fit.start(isa, moments, options.extraction);
        for round in 0..options.max_rounds {
            let is_sharp = round < SHARP_ROUNDS;
            let is_last = round + 1 == options.max_rounds;
            let floor = if is_sharp { ROUNDING_FLOOR.min(1e3 * moments.noise()) } else { ROUNDING_FLOOR };
            // Chords are cheap, so the early rounds ask for more of them as soon as the solver slows down.
            let is_hasty = options.candidates == Candidates::Chords && round < 2 && !is_last;
            let least_cosine = if is_hasty { HASTY } else { THOROUGH };

            pool.grow(solid, degree, round, options, progress)?;
            let points_inside = pool.points().len() as u64;
            let mut record =
                Round { points_tried: pool.tried(), points_inside, residual: 1.0, iterations: 0 };
            let mut matched = false;
            if points_inside > 0 {
                fit.admit(pool.points(), degree, floor, progress)?;
                let outcome = progress.stage(0.5, 1.0, |progress| {
                    fit.solve(pool.points(), moments, least_cosine, rule, progress)
                })?;
                (record.residual, record.iterations, matched) =
                    (outcome.residual, outcome.steps, outcome.matched);
            }
            report.rounds.push(record);
            report.residual = record.residual;
            if record.residual <= options.tolerance
                && (matched || !is_sharp || is_last || options.tolerance > 1e-14)
            {
                progress.report(1.0)?;
                return Ok(rule);
            }
        }
        fail!(
            NoRule,
            "{} rounds with {} interior points left a residual of {:.1e}, over the tolerance of {:.1e}",
            options.max_rounds,
            pool.points().len(),
            report.residual,
            options.tolerance
        )
    }

    /// The interior points that the nodes of the last [`Workspace::rule`] were chosen from.
    pub fn candidates(&self) -> &[[f64; 3]] {
        self.pool.points()
    }
}
