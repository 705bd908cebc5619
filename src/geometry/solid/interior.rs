//! What is inside a solid.

use super::Solid;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::geometry::search::interior::Enclosure;
use crate::geometry::search::tree::Items;
use crate::{Context, Result};

impl Solid {
    /// How far rounding can move a local point or the surface, along each axis.
    pub fn margin(&self) -> Vector {
        self.margin
    }

    /// Whether a point in the caller's coordinates is inside, and farther from the surface than rounding.
    pub fn contains(&mut self, point: Point) -> Result<bool> {
        Ok(self.winding_number(self.frame().to_local(point), self.margin)? == Some(1))
    }

    /// None within the margin of the surface.
    pub(super) fn winding_number(&mut self, local: Point, margin: Vector) -> Result<Option<i32>> {
        self.prepare_queries(&mut Context::default())?;
        let (enclosure, items) = self.enclosure();
        enclosure.winding_number(items, margin, local)
    }

    /// Builds what chords and inside tests need.
    pub fn prepare_queries(&mut self, context: &mut Context) -> Result<()> {
        if !self.interior_ready {
            let isa = self.isa;
            let (enclosure, items) = self.enclosure();
            enclosure.prepare(isa, items, context)?;
            self.interior_ready = true;
        }
        Ok(())
    }

    /// What answers queries once they are prepared, and the walls that it takes.
    pub fn enclosure(&mut self) -> (&mut Enclosure, Items<'_>) {
        (&mut self.interior, Items { points: &self.local, triangles: self.surface.walls() })
    }
}
