//! The measure of one face of a mesh, in space or in the plane, flat or curved.

use crate::base::memory::OnDemand;
use crate::measure::curved::CurvedFace;
use crate::measure::{LoadedFace, Measure, PlaneEdge};
use crate::{Context, Mesh, Result};

/// The last face, with the scratch memory to load the next.
#[derive(Default)]
pub struct LoadedWall {
    /// It tells whether the last face was mended, or is at fault.
    pub polygon: LoadedFace,
    edge: Option<PlaneEdge>,
    curved: OnDemand<CurvedFace>,
}

impl LoadedWall {
    pub fn load(&mut self, mesh: &Mesh, index: usize, context: &mut Context) -> Result<&mut dyn Measure> {
        (self.polygon.mended, self.polygon.fault) = (0.0, None);
        if let Some(face) = load_curved(&mut self.curved, mesh, index)? {
            Ok(face)
        } else if mesh.dimension() == 2 {
            Ok(self.edge.insert(PlaneEdge::new(mesh.faces.segment(mesh.faces.face_number(index))?)))
        } else {
            self.polygon.load(&mesh.faces, index, context)
        }
    }
}

/// The face at `index`, unless it is flat.
pub fn load_curved<'a>(
    scratch: &'a mut OnDemand<CurvedFace>,
    mesh: &Mesh,
    index: usize,
) -> Result<Option<&'a mut CurvedFace>> {
    if !mesh.is_curved() {
        return Ok(None);
    }
    let face = scratch.get()?;
    let Some(span) = mesh.span_of_face(index, &mut face.element)? else { return Ok(None) };
    face.load(&span).map(|()| Some(face))
}
