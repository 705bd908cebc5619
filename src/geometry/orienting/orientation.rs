//! Orients any closed surface by the even-odd rule, or finds the faces that cross.
//!
//! The surface is sound if one choice of signs makes it wind 0 or 1 times around every point. Beside a patch the
//! winding number can change only at a contact. So one line through each patch, and a few around each contact, show
//! every region of space. Faces that no line can tell apart are decided exactly, and each shell's own volume then
//! checks the result.

use super::contact::Contacts;
use super::folds::{Folds, SignedScene};
use super::leftovers::Leftovers;
use super::probes::Probes;
use super::scene::{ClosedSurface, Facet, OrientationFault, Scene, Tolerances};
use super::shells::Shells;
use super::signs::Signs;
use crate::base::memory::Grow;
use crate::geometry::closing::surface::Surface;
use crate::geometry::input::loops::Loops;
use crate::geometry::polygons::polygon::{Fan, Shape};
use crate::geometry::primitives::vector::{Point, Vector, bounds_of_triangle, extent};
use crate::geometry::search::casting::LineCaster;
use crate::geometry::search::effort::Effort;
use crate::geometry::search::tree::Items;
use crate::{Context, Error, Result, Status};

#[derive(Default)]
pub struct Orientation {
    triangles: Vec<[u32; 3]>,
    facets: Vec<Facet>,
    sides: Vec<[u32; 2]>,
    contacts: Contacts,
    probes: Probes,
    leftovers: Leftovers,
    shells: Shells,
    folds: Folds,
    /// After a solve: whether any faces meet other than at the edges between two of them.
    pub has_contacts: bool,
    /// Likewise, the cavities that turn the same way as a body around them.
    pub assumed_cavities: u64,
}

impl Orientation {
    /// Gathers the triangles to judge. The fan of a nonconvex warped face may overlap itself, which is no crossing.
    /// With `unfold`, such a face is cut between its own corners instead. Tells whether any was.
    pub fn gather(
        &mut self,
        loops: &Loops,
        surface: &mut Surface,
        points: &[Point],
        tolerance: f64,
        unfold: bool,
        context: &mut Context,
    ) -> Result<bool> {
        self.triangles.clear();
        self.facets.clear();
        self.triangles.make_room(surface.triangles.len())?;
        self.facets.make_room(surface.triangles.len())?;
        let (mut unfolded, mut effort) = (false, Effort::new(surface.triangles.len(), context));
        for (face, entry) in loops.faces.iter().enumerate() {
            let ids = &loops.corners[entry.corners()];
            effort.spend(ids.len())?;
            let fan = match surface.faces[face].shape {
                Shape::Warped => {
                    surface.polygon.unfold(ids.iter().map(|&id| points[id as usize]), tolerance)?
                }
                Shape::Crossed(_) => Fan::Tangled,
                _ => Fan::Plain,
            };
            let start = self.triangles.len();
            if fan == Fan::Folded && unfold {
                let named =
                    surface.polygon.triangles().iter().map(|places| places.map(|place| ids[place as usize]));
                self.triangles.extend(named.filter(|&[a, b, c]| a != b && b != c && c != a));
                unfolded = true;
            } else {
                self.triangles.extend(surface.of_face(face));
            }
            let tangled = fan == Fan::Tangled || (fan == Fan::Folded && !unfold);
            self.facets.resize(self.triangles.len(), Facet { face: face as u32, diagonals: 0, tangled });
            if self.triangles.len() > start + 1 && (self.triangles[start][0] as usize) < loops.names.len() {
                self.mark_diagonals(start)?;
            }
        }
        Ok(unfolded)
    }

    /// Marks the sides that two of the last face's triangles share.
    fn mark_diagonals(&mut self, start: usize) -> Result<()> {
        let side = |[a, b, c]: [u32; 3], corner: usize| [[b, c], [c, a], [a, b]][corner];
        self.sides.clear();
        self.sides.make_room(3 * (self.triangles.len() - start))?;
        self.sides.extend(
            self.triangles[start..].iter().flat_map(|&own| [0, 1, 2].map(|corner| side(own, corner))),
        );
        self.sides.sort_unstable();
        for (&triangle, facet) in self.triangles[start..].iter().zip(&mut self.facets[start..]) {
            for corner in 0..3 {
                let [from, to] = side(triangle, corner);
                facet.diagonals |= u8::from(self.sides.binary_search(&[to, from]).is_ok()) << corner;
            }
        }
        Ok(())
    }

    /// Completes `signs`, which come with the patches, for the gathered triangles. `caster` is scratch.
    /// Faces that stay without a sign have been shown to cancel each other.
    pub fn solve(
        &mut self,
        closed: &ClosedSurface,
        caster: &mut LineCaster,
        signs: &mut Signs,
        context: &mut Context,
    ) -> Result<Option<OrientationFault>> {
        let effort = &mut Effort::new(self.triangles.len(), context);
        let scene = &prepare_scene(closed, &self.triangles, &self.facets, caster, effort)?;
        let (probes, has_patches) = (&mut self.probes, signs.free_groups() > 0);
        probes.reset(scene, signs)?;
        self.shells.find(closed.edges, signs)?;
        (self.has_contacts, self.assumed_cavities) = (closed.edges.junctions().next().is_some(), 0);
        if has_patches {
            probes.survey(scene, signs, effort)?;
        }
        // A conflict is blamed on the contact around which it shows, and best on one that pierces.
        let (mut fault, mut is_certain) = (None, false);
        let search = self.contacts.find(closed.isa, scene, effort, |contact, effort| {
            self.has_contacts = true;
            if contact.sides.iter().all(|side| side.is_some_and(|ends| closed.edges.is_split(ends))) {
                return Ok(());
            }
            let earlier = probes.conflict.take();
            if fault.is_none() || contact.piercing {
                probes.surround(scene, signs, &contact, effort)?;
            }
            if probes.conflict.is_some() {
                let [a, b] = contact.triangles.map(|triangle| scene.facets[triangle].face);
                (fault, is_certain) =
                    (Some(OrientationFault::Crossing(a.min(b), Some(a.max(b)))), contact.piercing);
            }
            probes.conflict = earlier.or(probes.conflict);
            if is_certain { Err(Error::new(Status::SelfIntersection, "")) } else { Ok(()) }
        });
        if !is_certain {
            search?;
        }
        if fault.is_none() && probes.conflict.is_none() {
            fault = self.leftovers.decide(closed, scene, probes, signs, effort)?;
        }
        fault = fault.or(probes.conflict.map(|face| OrientationFault::Crossing(face, None)));
        if fault.is_none() && has_patches && self.shells.are_several() {
            self.assumed_cavities = self.shells.add_up(closed.loops, scene, signs, effort)?;
            fault = self.shells.check(scene, signs, effort)?.map(OrientationFault::Undecided);
        }
        Ok(fault)
    }

    /// After [`Self::solve`]: whether the face's patch was seen only where other faces lie on it.
    pub fn is_covered(&self, face: u32) -> bool {
        self.probes.is_covered(face)
    }

    /// After a solve: a number of the face's shell, which is at most the number of faces.
    pub fn shell_of(&self, face: u32) -> u32 {
        self.shells.of_face(face)
    }

    /// As [`Self::solve`], where shells may pass through themselves. Returns the local volume that this puts in
    /// doubt, or None if the surface has a worse fault.
    pub fn solve_with_folds(
        &mut self,
        closed: &ClosedSurface,
        caster: &mut LineCaster,
        signs: &mut Signs,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let effort = &mut Effort::new(self.triangles.len(), context);
        let scene = &prepare_scene(closed, &self.triangles, &self.facets, caster, effort)?;
        self.shells.find(closed.edges, signs)?;
        if !self.folds.find_cuts(closed.isa, scene, &self.shells, &mut self.contacts, effort)? {
            return Ok(None);
        }
        self.probes.reset(scene, signs)?;
        if signs.free_groups() > 0 {
            self.probes.vote(scene, signs, effort)?;
        }
        if self.leftovers.decide(closed, scene, &mut self.probes, signs, effort)?.is_some() {
            return Ok(None);
        }
        self.has_contacts = true;
        self.assumed_cavities = self.shells.add_up(closed.loops, scene, signs, effort)?;
        self.folds.measure(SignedScene { scene, signs, shells: &self.shells }, effort)
    }
}

fn prepare_scene<'a>(
    closed: &ClosedSurface<'a>,
    triangles: &'a [[u32; 3]],
    facets: &'a [Facet],
    caster: &'a mut LineCaster,
    effort: &mut Effort,
) -> Result<Scene<'a>> {
    let (items, mut grain) = (Items { points: closed.local, triangles }, Vector::repeat(1.0));
    if Contacts::needs_tree(items) {
        caster.prepare_tree(items, &mut |steps| effort.spend(steps))?;
        grain =
            (0..triangles.len()).map(|triangle| extent(bounds_of_triangle(&items.corners(triangle)))).sum();
        // Bodies in a row are no thinner than this, so that a finer grain would only make lines graze.
        grain = grain.add_scalar(grain.max() / triangles.len() as f64);
    } else {
        caster.prepare(closed.isa, items, &mut Context::default())?;
    }
    let Tolerances { touching, uncertainty, .. } = closed.tolerances;
    Ok(Scene { items, caster, facets, tolerance: touching, uncertainty, grain })
}
