//! A mesh as a source of measures: its cells, and its faces.

use super::cell::{CellLoader, finish_for_review, load_curved};
use super::wall::LoadedWall;
use crate::base::error::fail;
use crate::base::results::Summary;
use crate::batch::job::Reviewer;
use crate::batch::rules::{Cells, Part, RuleMaker};
use crate::measure::face_rule_capacity;
use crate::space::PolynomialSpace;
use crate::{Context, MAX_DEGREE, Mesh, Options, Result};

impl Cells for Mesh<'_> {
    type Scratch = (CellLoader, LoadedWall);

    fn space(&self, part: Part, degree: u32, options: &Options) -> Result<PolynomialSpace> {
        let space = Mesh::space(self, degree, options)?;
        if self.is_curved() {
            options.require_no_source("rules on a curved mesh")?;
        }
        if part == Part::Walls && space.total_degree() > MAX_DEGREE as usize {
            let sum = space.total_degree();
            fail!(
                BadDegree,
                "the degrees along the axes add up to {sum}; on faces their sum must be at most {MAX_DEGREE}"
            );
        }
        Ok(space)
    }

    fn most_nodes(&self, part: Part, index: usize, space: PolynomialSpace, of_region: usize) -> usize {
        if part != Part::Walls {
            return of_region;
        }
        let flat = match self.faces.face(self.faces.face_number(index)) {
            Ok(_) if self.dimension() == 2 => space.total_degree() / 2 + 1,
            Ok(corners) => face_rule_capacity(corners.len(), space.total_degree()),
            Err(_) => 0,
        };
        // A curved face keeps each polynomial times each product of two of the normal's components, at most.
        flat.max(if self.is_curved() { (4 * self.dimension() - 3) * of_region } else { 0 })
    }

    fn yield_measure(
        &self,
        part: Part,
        index: usize,
        (cell, face): &mut Self::Scratch,
        maker: &mut RuleMaker,
        context: &mut Context,
    ) -> Result<Summary> {
        if part != Part::Walls {
            let curved = match self.is_curved() {
                true => context.stage(0.0, 0.2, |context| load_curved(cell, self, index, context)),
                false => Ok(None),
            };
            if let (Ok(None), Ok(faces)) = (&curved, self.cell_at(index))
                && let Some(found) = maker.make_quickly(&faces, context)?
            {
                return Ok(found);
            }
            let found = context.stage(0.0, 0.2, |context| {
                finish_for_review(cell, self, index, curved, maker.values, context)
            })?;
            if found.is_negligible {
                return Ok(found);
            }
            return context.stage(0.2, 1.0, |context| maker.make(cell.measure()?, found, context));
        }
        let found = maker.make(face.load(self, index, context)?, Summary::default(), context)?;
        // A folded face fails, but keeps its nodes: the divergence theorem of its cells needs them.
        face.polygon.fault.take().map_or(Ok(Summary { mended: face.polygon.mended, ..found }), Err)
    }

    fn reviewer(&self, part: Part) -> Option<&dyn Reviewer> {
        (part != Part::Walls).then_some(self)
    }
}
