//! The piece in a cell that the solid's surface folds through.
//!
//! A fold counts with a negative sign. The whole solid hardly notices, but a piece may be little else, and no positive
//! rule has its integrals. It then stands for the part that the surface winds around once.

use super::cut_cell::CutCell;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{place, tetrahedron_reference};
use crate::geometry::primitives::vector::Bounds;
use crate::measure::cover::Cover;
use crate::measure::{Faceted, FlatSimplex, Makeup, Measure, NodeSink, negligible};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result, Rule};

/// Tetrahedra that fill a piece without its folds.
pub struct UnfoldedPiece {
    cover: Cover,
    frame: Frame,
    bounds: Bounds,
    /// The volume of a local unit cube.
    unit: f64,
    /// How far its volume is from that of the piece.
    pub change: f64,
}

impl UnfoldedPiece {
    pub fn new(piece: &mut CutCell, context: &mut Context) -> Result<Self> {
        let mut cover = Cover::default();
        piece.prepare(context)?;
        if !cover.build(piece, context)? {
            fail!(NoRule, "the solid's surface folds through it, and is too tangled to tell the inside");
        }
        let (body, volume) = (piece.body(), cover.tetrahedra.iter().map(|own| own.volume).sum::<f64>());
        let unit = body.volume / body.local_volume;
        Ok(Self {
            cover,
            frame: *body.frame,
            bounds: body.bounds,
            unit,
            change: (unit * volume - body.volume).abs(),
        })
    }
}

impl Measure for UnfoldedPiece {
    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn makeup(&self, simplices: &mut Vec<FlatSimplex>, _: &mut Context) -> Result<Makeup<'_>> {
        simplices.assign(self.cover.tetrahedra.iter().map(|own| {
            FlatSimplex::new(
                &own.corners.map(|local| self.frame.to_global(local)),
                own.volume * self.unit,
                None,
            )
        }))?;
        Ok(Makeup::SIMPLICES)
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let (reference, mut local, mut volume) =
            (tetrahedron_reference(space.total_degree())?, Rule::default(), 0.0);
        for (index, tetrahedron) in self.cover.tetrahedra.iter().enumerate() {
            context.poll_at(index)?;
            local.restart(reference.len())?;
            place(&reference, &tetrahedron.corners, tetrahedron.volume * self.unit, &mut local);
            let rule = &mut sink.room(reference.len(), context)?.rule;
            for (&node, &weight) in local.nodes.iter().zip(&local.weights) {
                if self.cover.holds(tetrahedron, node) {
                    rule.nodes.push(self.frame.to_global(node));
                    rule.weights.push(weight);
                    volume += weight;
                }
            }
        }
        if volume > 0.0 { Ok(Some(volume)) } else { Err(negligible()) }
    }
}
