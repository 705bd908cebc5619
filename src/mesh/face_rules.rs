//! A rule, with normals, for each face of a mesh.

use super::edge_rules::{EdgeKind, SegmentRule, edge_rule_size};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::job::{Job, JobInput, Measures, Values, append};
use crate::batch::subset::{Degrees, Selection};
use crate::geometry::primitives::vector::{Point, Vector, bounds_of};
use crate::measure::{LoadedFace, face_rule_capacity};
use crate::{Context, MAX_DEGREE, Mesh, Options, Result};

pub(crate) struct FaceJob<'a> {
    input: JobInput<'a>,
    mesh: Mesh<'a>,
    degrees: Degrees<'a>,
}

impl<'a> FaceJob<'a> {
    pub fn new(
        mesh: Mesh<'a>,
        faces: Selection<'a>,
        degrees: Degrees<'a>,
        options: &Options,
    ) -> Result<Self> {
        degrees.check_space(options)?;
        degrees.total(&faces, |degree| match mesh.space(degree, options)?.total_degree() {
            total if total > MAX_DEGREE as usize => fail!(
                BadDegree,
                "the degrees along the axes add up to {total}; on faces their sum must be at most {MAX_DEGREE}"
            ),
            total => Ok(total),
        })?;
        Ok(Self { input: JobInput::new(faces, options)?, mesh, degrees })
    }

    /// The most nodes that the job can give. A face with bad offsets will get none.
    pub fn capacity(&self) -> Result<usize> {
        let faces = &self.input.selection;
        let bound = |position| {
            let corners = self.mesh.faces.face(faces.number(position) as u64).ok()?;
            let degree = self.mesh.space(self.degrees.at(position), &self.input.options).ok()?.total_degree();
            Some(match self.mesh.is_planar {
                true => edge_rule_size(EdgeKind::Gauss, degree as u32),
                false => face_rule_capacity(corners.len(), degree),
            })
        };
        Ok((0..faces.len()).filter_map(bound).fold(0, usize::saturating_add))
    }

    /// The total degree that the space has on a face. For Q_k, it is the sum over the axes that vary there.
    fn degree_on(&self, position: usize) -> Result<usize> {
        let space = self.mesh.space(self.degrees.at(position), &self.input.options)?;
        if space.is_affine_invariant() {
            return Ok(space.total_degree());
        }
        let (faces, number) = (&self.mesh.faces, self.input.selection.number(position) as u64);
        // The rule will refuse a bad vertex.
        let corners = faces.face(number)?.iter().flat_map(|&vertex| faces.vertex(vertex, number));
        let [low, high] = bounds_of(corners);
        Ok((0..3).filter(|&axis| low[axis] < high[axis]).map(|axis| space.degrees()[axis]).sum())
    }
}

/// Scratch memory for rules on faces, and the Gauss rule that the last edge had, with its degree.
#[derive(Default)]
pub(crate) struct FaceJobScratch {
    face: LoadedFace,
    fitter: crate::rules::fitter::Fitter,
    report: crate::Report,
    gauss: Option<(usize, SegmentRule)>,
}

impl FaceJobScratch {
    /// Appends the rule of a face of a mesh in the plane.
    fn cover_edge(&mut self, ends @ [a, b]: [Point; 2], degree: usize, values: &mut Values) -> Result<()> {
        if a == b {
            return Ok(());
        }
        let gauss = match &mut self.gauss {
            Some((known, gauss)) if *known == degree => gauss,
            other => &other.insert((degree, SegmentRule::new(EdgeKind::Gauss, degree)?)).1,
        };
        values.nodes.make_room(gauss.len())?;
        values.weights.make_room(gauss.len())?;
        gauss.place(ends, &mut values.nodes, &mut values.weights);
        let normal = Vector::new(b[1] - a[1], a[0] - b[0], 0.0).normalize();
        values.normals.try_resize(values.nodes.len(), normal.into())
    }
}

impl Job for FaceJob<'_> {
    type Scratch = FaceJobScratch;

    fn selection(&self) -> Selection<'_> {
        self.input.selection
    }

    fn compute(
        &self,
        position: usize,
        scratch: &mut FaceJobScratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Measures> {
        let (JobInput { selection, .. }, degree) = (&self.input, self.degree_on(position)?);
        if self.mesh.is_planar {
            scratch.cover_edge(self.mesh.segment(selection.number(position) as u64)?, degree, values)?;
            return Ok(Measures::default());
        }
        let FaceJobScratch { face, fitter, report, .. } = scratch;
        let (measure, space) = (
            face.load(&self.mesh.faces, selection.index(position), context)?,
            crate::space::PolynomialSpace::total(degree)?,
        );
        fitter.fit(crate::Kind::Default, measure, space, report, context)?;
        let (rule, normals, mended, fault) =
            (fitter.rule(), fitter.normals(), face.mended, face.fault.take());
        append(&mut values.nodes, &rule.nodes)?;
        append(&mut values.weights, &rule.weights)?;
        append(&mut values.normals, normals)?;
        // Such a face fails, but keeps its nodes: the divergence theorem of its cells needs them.
        fault.map_or(Ok(Measures { mended, ..Measures::default() }), Err)
    }
}
