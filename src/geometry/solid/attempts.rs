//! The ways to read a solid, from the strictest on: as given, as coarse data, with faces that were given twice, and
//! with its slits and folds mended. A later one is tried only if the earlier ones fail, so a sound solid pays nothing.

use super::Solid;
use crate::base::error::fail;
use crate::geometry::input::mistakes::likely_mistake;
use crate::geometry::input::polyhedron::Polyhedron;
use crate::geometry::input::precision::Allowance;
use crate::{Context, Error, Result, Status};

/// How leniently one attempt reads the faces.
#[derive(Clone, Copy)]
pub(super) struct Leniency {
    pub allowance: Allowance,
    /// Whether slits are capped, and folds are measured instead of refused.
    pub mends: bool,
}

/// Why the faces were refused without mending, and the allowances under which mending is worth trying.
struct Rejection {
    error: Error,
    /// The strictest that closed the surface, or else none at all; and the loosest.
    allowances: [Allowance; 2],
}

impl Solid {
    /// Checks, welds, orients and validates a polyhedron, and mends defects that put at most the share `mend` of its
    /// volume in doubt. After a failure the solid must not be used.
    pub fn load(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<()> {
        let mend = context.options.mend;
        self.isa = context.isa;
        (self.loops.spares_copies, self.loops.has_met_copies) = (false, false);
        if let Some(rejection) = self.load_unmended(polyhedron, context)? {
            self.load_mended(polyhedron, mend, rejection, context)?;
        }
        if let Some(face) = self.find_doubled_body(polyhedron, context)? {
            fail!(
                SelfIntersection,
                "face {face} belongs to a body that is given twice, and would cancel itself: list each body once"
            );
        }
        Ok(())
    }

    /// Tries ever wider allowances for coarse data.
    #[inline]
    fn load_unmended(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<Option<Rejection>> {
        let (mut allowance, mut closing) = (Allowance::STRICT, None);
        let mut outcome = self.build(polyhedron, Leniency { allowance, mends: false }, context);
        while let Err(error) = outcome {
            let status = error.status();
            if status == Status::SelfIntersection {
                closing.get_or_insert(allowance);
            }
            let allowances = [closing.unwrap_or(Allowance::STRICT), allowance];
            let rejection = Some(Rejection { error: defect(error)?, allowances });
            if status != Status::OpenSurface && status != Status::SelfIntersection {
                return Ok(rejection);
            }
            self.loops.read(polyhedron, &mut self.table, context)?;
            let open = status == Status::OpenSurface;
            let Some(looser) = allowance.relaxed(&self.loops, &mut self.surface.polygon, open)? else {
                return Ok(rejection);
            };
            allowance = looser;
            outcome = self.build(polyhedron, Leniency { allowance, mends: false }, context);
            if outcome.is_ok() && !allowance.resolves(self.thickness()) {
                return Ok(rejection);
            }
        }
        Ok(None)
    }

    #[cold]
    fn load_mended(
        &mut self,
        polyhedron: &Polyhedron,
        mend: f64,
        Rejection { error, mut allowances }: Rejection,
        context: &mut Context,
    ) -> Result<()> {
        let advised = |advice: String| Err(Error::new(error.status(), format!("{error}; {advice}")));
        let mut status = error.status();
        if self.loops.has_met_copies && matches!(status, Status::OpenSurface | Status::NoVolume) {
            self.loops.spares_copies = true;
            match self.load_unmended(polyhedron, context)? {
                None if mend > 0.0 => return Ok(()),
                None => {
                    return advised("faces are given twice, which any value of mend above 0 accepts".into());
                }
                Some(again) => (status, allowances) = (again.error.status(), again.allowances),
            }
        }
        let mut needed = f64::INFINITY;
        let tries = if allowances[0] == allowances[1] { 1 } else { 2 };
        if matches!(status, Status::OpenSurface | Status::SelfIntersection) {
            for &allowance in &allowances[..tries] {
                match self.build(polyhedron, Leniency { allowance, mends: true }, context) {
                    Ok(()) if allowance.resolves(self.thickness()) => {
                        // Something was mended, even if it was too small to be measured.
                        self.mended = self.mended.max(f64::EPSILON);
                        if self.mended <= mend {
                            return Ok(());
                        }
                        needed = needed.min(self.mended);
                    }
                    Err(other) if other.status() != Status::TooLarge => _ = defect(other)?,
                    _ => {}
                }
            }
        }
        match likely_mistake(polyhedron) {
            Some(advice) => advised(advice),
            None if needed <= 1.0 => advised(format!(
                "mending puts {needed:.1e} of the volume in doubt, and mend is {mend:e}: set mend to {:.1e} to accept that",
                rounded_up(needed)
            )),
            None => Err(error),
        }
    }
}

/// Passes on the errors that another reading cannot help, and returns those that tell of a defect in the faces.
fn defect(error: Error) -> Result<Error> {
    match error.status() {
        Status::OpenSurface | Status::SelfIntersection | Status::NoVolume | Status::BadIndex => Ok(error),
        _ => Err(error),
    }
}

/// A number of two digits that is above `share`, and at most 1.
fn rounded_up(share: f64) -> f64 {
    let unit = 10f64.powf(share.log10().floor() - 1.0);
    (((share / unit * 1.001).floor() + 1.0) * unit).min(1.0)
}
