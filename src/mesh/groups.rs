//! Sets of a mesh's faces as a source of measures, each of which gets one rule.

use std::cell::RefCell;

use super::wall::LoadedWall;
use crate::base::error::fail;
use crate::base::memory::{Grow, append};
use crate::base::results::Summary;
use crate::batch::rules::{Cells, Part, RuleMaker};
use crate::geometry::primitives::vector::{Bounds, EMPTY_BOUNDS, bounds_of};
use crate::measure::{FlatSimplex, Makeup, MarkedRule, Measure, NodeSink, SURFACE_TOLERANCE};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Mesh, Options, Result};

/// The largest number of a group.
pub const MAX_GROUP: i64 = i32::MAX as i64;

#[derive(Clone, Copy)]
struct Member {
    group: i64,
    face: usize,
    is_turned: bool,
}

/// Group k has the index k - 1.
pub struct FaceGroups<'a> {
    pub mesh: Mesh<'a>,
    /// Those that have faces, in rising order.
    pub numbers: Vec<i64>,
    /// By their groups.
    members: Vec<Member>,
}

impl<'a> FaceGroups<'a> {
    /// For each face, `groups` has its group, the negative of that if its normals are to be turned, or 0 for none.
    pub fn new(mesh: Mesh<'a>, groups: &[i64]) -> Result<Self> {
        if groups.len() != mesh.face_count() {
            let (count, faces) = (groups.len(), mesh.face_count());
            fail!(BadArgument, "there are {count} entries of groups for {faces} faces; each face needs one");
        }
        let (mut members, mut numbers) = (Vec::new(), Vec::new());
        for (face, &group) in groups.iter().enumerate().filter(|(_, group)| **group != 0) {
            if !(-MAX_GROUP..=MAX_GROUP).contains(&group) {
                let face = mesh.faces.face_number(face);
                fail!(BadIndex, "face {face} has the group {group}; the limit is {MAX_GROUP}");
            }
            members.try_push(Member { group: group.abs(), face, is_turned: group < 0 })?;
        }
        members.sort_unstable_by_key(|member| (member.group, member.face));
        members.chunk_by(|a, b| a.group == b.group).try_for_each(|own| numbers.try_push(own[0].group))?;
        Ok(Self { mesh, numbers, members })
    }
}

/// The memory in which a face gets its dense rule.
#[derive(Default)]
pub struct GroupScratch {
    face: LoadedWall,
    nodes: MarkedRule,
}

/// The measure of one group. Its faces are loaded one at a time, so that memory does not grow with their number.
struct Group<'a> {
    mesh: &'a Mesh<'a>,
    members: &'a [Member],
    scratch: RefCell<&'a mut GroupScratch>,
    bounds: Bounds,
    frame: Frame,
}

/// Calls `visit` with the measure of a face. Returns the share of it that was mended.
fn with_face(
    mesh: &Mesh,
    index: usize,
    face: &mut LoadedWall,
    context: &mut Context,
    visit: impl FnOnce(&dyn Measure, &mut Context) -> Result<()>,
) -> Result<f64> {
    visit(face.load(mesh, index, context)?, context)?;
    face.polygon.fault.take().map_or(Ok(face.polygon.mended), Err)
}

impl Measure for Group<'_> {
    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn tolerance(&self, _: &Context) -> f64 {
        SURFACE_TOLERANCE
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let (GroupScratch { face, nodes }, mut area) = (&mut **self.scratch.borrow_mut(), 0.0);
        for (place, member) in self.members.iter().enumerate() {
            context.poll_at(16 * place + 15)?;
            nodes.clear();
            with_face(self.mesh, member.face, face, context, |measure, context| {
                let space = measure.restrict(space)?;
                area += measure.dense(space, nodes, context)?.unwrap_or(0.0);
                measure.finish(space, nodes, context)
            })?;
            nodes.normals.iter_mut().flatten().filter(|_| member.is_turned).for_each(|x| *x = 0.0 - *x);
            let all = sink.room(nodes.rule.len(), context)?;
            all.rule.nodes.extend(&nodes.rule.nodes);
            all.rule.weights.extend(&nodes.rule.weights);
            append(&mut all.normals, &nodes.normals)?;
        }
        Ok(Some(area))
    }

    fn makeup(&self, simplices: &mut Vec<FlatSimplex>, context: &mut Context) -> Result<Makeup<'_>> {
        let (face, mut own) = (&mut self.scratch.borrow_mut().face, Vec::new());
        for (place, member) in self.members.iter().enumerate() {
            context.poll_at(16 * place + 15)?;
            own.clear();
            let Makeup::Simplices { shadow, .. } =
                face.load(self.mesh, member.face, context)?.makeup(&mut own, context)?
            else {
                return Ok(Makeup::Unknown);
            };
            for simplex in &mut own {
                let normal = simplex.normal.or(shadow.map(Into::into));
                simplex.normal =
                    normal.map(|normal| normal.map(|x| if member.is_turned { 0.0 - x } else { x }));
            }
            append(simplices, &own)?;
        }
        Ok(Makeup::SIMPLICES)
    }
}

impl Cells for FaceGroups<'_> {
    type Scratch = GroupScratch;

    fn space(&self, part: Part, degree: u32, options: &Options) -> Result<PolynomialSpace> {
        Cells::space(&self.mesh, part, degree, options)
    }

    /// No call on groups needs a bound beforehand.
    fn most_nodes(&self, _: Part, _: usize, _: PolynomialSpace, _: usize) -> usize {
        usize::MAX
    }

    fn yield_measure(
        &self,
        _: Part,
        index: usize,
        scratch: &mut GroupScratch,
        maker: &mut RuleMaker,
        context: &mut Context,
    ) -> Result<Summary> {
        let [start, end] =
            [index, index + 1].map(|last| self.members.partition_point(|own| own.group <= last as i64));
        let (members, mut bounds, mut found) = (&self.members[start..end], EMPTY_BOUNDS, Summary::default());
        for (place, member) in members.iter().enumerate() {
            context.poll_at(place)?;
            let widen = |face: &dyn Measure, _: &mut Context| {
                let own = Some(face.bounds()).filter(|own| own[0] <= own[1]);
                bounds =
                    bounds_of(own.into_iter().chain((bounds != EMPTY_BOUNDS).then_some(bounds)).flatten());
                Ok(())
            };
            found.mended =
                found.mended.max(with_face(&self.mesh, member.face, &mut scratch.face, context, widen)?);
        }
        if bounds == EMPTY_BOUNDS {
            return Ok(found);
        }
        let frame = Frame::of_box(bounds[0], bounds[1]);
        maker.make(
            &mut Group { mesh: &self.mesh, members, scratch: scratch.into(), bounds, frame },
            found,
            context,
        )
    }
}
