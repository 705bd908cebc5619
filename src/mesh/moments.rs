//! The integrals of the scaled monomials of the cells and faces of a mesh, as virtual elements and HHO methods use them.

use super::cell::{CellLoader, diameter_of, load_for_review};
use super::face_frame::FaceFrame;
use crate::base::error::fail;
use crate::base::results::{Failure, Summary, Values};
use crate::batch::job::{Job, Reviewer};
use crate::batch::subset::Selection;
use crate::measure::moments::Moments;
use crate::reference::gauss::conical_product;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Mesh, Options, Result};

/// The result of [`mesh_moments`](crate::mesh_moments). A cell or a face that failed has NaN for its moments.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshMoments {
    /// The powers of x, y and z of each moment of a cell. In the plane, that of z is 0.
    pub cell_exponents: Vec<[u32; 3]>,
    /// The moments of the first cell of the subset, then those of the second, and so on.
    pub cell_moments: Vec<f64>,
    /// The cells that failed, in order.
    pub cell_failures: Vec<Failure>,
    /// The powers along the tangent and the bitangent of each moment of a face. In the plane, the second is 0.
    pub face_exponents: Vec<[u32; 2]>,
    /// The moments of the first face of the subset, then those of the second, and so on.
    pub face_moments: Vec<f64>,
    /// The faces that failed, in order.
    pub face_failures: Vec<Failure>,
}

pub(crate) struct CellMomentJob<'a> {
    selection: Selection<'a>,
    mesh: Mesh<'a>,
    pub space: PolynomialSpace,
}

impl<'a> CellMomentJob<'a> {
    pub fn new(mesh: Mesh<'a>, cells: Selection<'a>, degree: u32, options: &Options) -> Result<Self> {
        Ok(Self { selection: cells, mesh, space: mesh.space(degree, options)? })
    }
}

impl Job for CellMomentJob<'_> {
    type Scratch = (CellLoader, Moments);

    fn selection(&self) -> Selection<'_> {
        self.selection
    }

    fn reviewer(&self) -> Option<&dyn Reviewer> {
        Some(&self.mesh)
    }

    fn compute(
        &self,
        position: usize,
        (cell, integrals): &mut Self::Scratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Summary> {
        let summary = load_for_review(cell, &self.mesh, self.selection.index(position), values, context);
        let moments = values.more_numbers(self.space.dimension())?;
        let summary = summary?;
        if summary.is_negligible {
            moments.fill(0.0);
            return Ok(summary);
        }
        let diameter = diameter_of(cell.vertices()?, context)?;
        if self.space.total_degree() <= 2 {
            // Validating a flat cell has found these already.
            let spread = cell.inertia(context)?.1 / diameter / diameter;
            for (moment, powers) in moments.iter_mut().zip(self.space.exponents()) {
                let mut axes = (0..3).flat_map(|axis| std::iter::repeat_n(axis, powers[axis]));
                *moment =
                    summary.volume * axes.next().map_or(1.0, |i| axes.next().map_or(0.0, |j| spread[(i, j)]));
            }
        } else {
            let high = std::array::from_fn(|axis| if axis < self.mesh.dimension() { diameter } else { 0.0 });
            let frame =
                Frame { origin: cell.inertia(context)?.0.into(), ..Frame::of_box(high.map(|x| -x), high) };
            cell.integrate(self.space, &frame, integrals, context)?;
            moments
                .iter_mut()
                .zip(integrals.monomials())
                .for_each(|(moment, value)| *moment = value.rounded());
        }
        Ok(summary)
    }
}

pub(crate) struct FaceMomentJob<'a> {
    selection: Selection<'a>,
    mesh: Mesh<'a>,
    space: PolynomialSpace,
    gauss: Vec<([f64; 2], f64)>,
}

impl<'a> FaceMomentJob<'a> {
    pub fn new(mesh: Mesh<'a>, faces: Selection<'a>, degree: u32, options: &Options) -> Result<Self> {
        let space = PolynomialSpace::planar(degree, options)?;
        if !space.is_affine_invariant() && faces.len() > 0 {
            fail!(BadOption, "the moments of faces have a total degree, since each face has axes of its own");
        }
        Ok(Self { selection: faces, mesh, space, gauss: conical_product(space.total_degree())? })
    }

    pub fn exponents(&self) -> impl Iterator<Item = [u32; 2]> {
        let powers = self.space.exponents().filter(|powers| self.mesh.dimension() == 3 || powers[1] == 0);
        powers.map(|[i, j, _]| [i as u32, j as u32])
    }

    /// The number of moments of one face.
    fn width(&self) -> usize {
        if self.mesh.dimension() == 2 { self.space.degrees()[0] + 1 } else { self.space.dimension() }
    }
}

impl Job for FaceMomentJob<'_> {
    type Scratch = FaceFrame;

    fn selection(&self) -> Selection<'_> {
        self.selection
    }

    fn compute(
        &self,
        position: usize,
        face: &mut FaceFrame,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Summary> {
        let moments = values.more_numbers(self.width())?;
        face.measure(&self.mesh, self.selection.index(position), context)?;
        if face.is_curved {
            face.integrate_curved(self.space, self.exponents(), moments, context)?;
        } else if self.mesh.dimension() == 2 || face.area == 0.0 {
            // The mean of t^i on [-1/2, 1/2].
            let mean = |i: i32| if i % 2 == 0 { 0.5_f64.powi(i) / f64::from(i + 1) } else { 0.0 };
            (0..).zip(moments).for_each(|(i, moment)| *moment = face.area * mean(i));
        } else {
            face.integrate(self.space, &self.gauss, moments);
        }
        Ok(Summary::default())
    }
}
