//! The volume that the folds of a surface put in doubt.
//!
//! Where a shell passes through itself, the winding number w leaves {0, 1}. The volume in doubt is the integral of
//! the excess, max(-w, w - 1, 0). Along parallel lines, each stretch with an excess starts at one triangle and ends at
//! another, so
//!
//! doubt = 1/2 sum over the triangles of the integral, over the triangle's projection, of the excess times the length
//! of the two stretches that end there.
//!
//! Beside a triangle w changes only at its contacts. So each triangle is cut along those, one line tells whether a
//! piece borders on a fold, and the midpoint rule integrates over those that do. No fold is missed for being small.

use nalgebra::Vector2;

use super::contact::Contacts;
use super::scene::Scene;
use super::shells::{Enclosed, Shells, outward};
use super::signs::Signs;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Vector, greater, lesser, normal_of};
use crate::geometry::search::casting::{Crossing, Crossings, Line};
use crate::geometry::search::effort::Effort;
use crate::numerics::simd::Isa;
use crate::{Error, Result, Status};

/// A surface with more contacts than this, and one for each triangle, is a tangle rather than a solid with folds.
const MOST_CONTACTS: usize = 20_000;

/// The midpoint rule cuts a piece into the square of this many triangles. On inverted corners and dented lids, whose
/// folds have closed forms, that is within a tenth.
const DIVISIONS: usize = 3;

/// A point of a triangle abc, as the factors of b - a and c - a.
type Barycentric = Vector2<f64>;

#[derive(Default)]
pub struct Folds {
    /// The contacts, each with one of its triangles, by which they are sorted.
    cuts: Vec<(usize, [Barycentric; 2])>,
    /// Pieces of a triangle, each with the first of the cuts that may still cross it.
    pieces: Vec<([Barycentric; 3], usize)>,
    crossings: Crossings,
    /// While a line is followed, each shell's own winding number.
    windings: Vec<i32>,
    /// For each shell.
    enclosed: Vec<Enclosed>,
    /// Whether a line has met an excess that no shell has by itself.
    shells_overlap: bool,
}

/// A surface whose faces have their signs.
#[derive(Clone, Copy)]
pub struct SignedScene<'a> {
    pub scene: &'a Scene<'a>,
    pub signs: &'a Signs,
    pub shells: &'a Shells,
}

impl Folds {
    /// After [`Self::find_cuts`]: the volume in doubt. None if two shells pass through each other.
    pub fn measure(&mut self, signed: SignedScene, effort: &mut Effort) -> Result<Option<f64>> {
        self.weigh_shells(signed)?;
        let (mut doubts, mut start) = (Vector::zeros(), 0);
        for (triangle, facet) in signed.scene.facets.iter().enumerate() {
            let end = start + self.cuts[start..].iter().take_while(|cut| cut.0 == triangle).count();
            self.pieces.clear();
            if signed.signs.sign(facet.face) != 0 {
                self.pieces.try_push(([Barycentric::zeros(), Barycentric::x(), Barycentric::y()], start))?;
            }
            while let Some((piece, first)) = self.pieces.pop() {
                effort.spend(end - first)?;
                match (first..end).find_map(|cut| Some((cut, split(piece, self.cuts[cut].1)?))) {
                    Some((cut, parts)) => {
                        parts.into_iter().try_for_each(|part| self.pieces.try_push((part, cut + 1)))?
                    }
                    None => doubts += self.integrate(signed, triangle, piece, effort)?,
                }
            }
            if self.shells_overlap {
                return Ok(None);
            }
            start = end;
        }
        // Lines that run along a thin fold graze its edges and are lost, so the largest of the three is taken.
        Ok((doubts.max() > 0.0 || !signed.shells.are_several()).then_some(doubts.max()))
    }

    /// Finds where the triangles must be cut. Returns false if shells pierce each other, or the surface is a tangle.
    pub fn find_cuts(
        &mut self,
        isa: Isa,
        scene: &Scene,
        shells: &Shells,
        contacts: &mut Contacts,
        effort: &mut Effort,
    ) -> Result<bool> {
        self.cuts.clear();
        let mut own_contacts = 0;
        let search = contacts.find(isa, scene, effort, |contact, _| {
            let [a, b] = contact.triangles.map(|triangle| shells.of_face(scene.facets[triangle].face));
            own_contacts += usize::from(a == b);
            if (a != b && contact.piercing) || own_contacts > MOST_CONTACTS + scene.facets.len() {
                return Err(Error::new(Status::SelfIntersection, ""));
            }
            contact.triangles.into_iter().try_for_each(|triangle| {
                let ends = contact.ends.map(|end| barycentric(scene.items.corners(triangle), end));
                self.cuts.try_push((triangle, ends))
            })
        });
        self.cuts.sort_unstable_by_key(|cut| cut.0);
        match search {
            Err(error) if error.status() == Status::SelfIntersection => Ok(false),
            other => other.map(|()| true),
        }
    }

    fn weigh_shells(&mut self, SignedScene { scene, signs, shells }: SignedScene) -> Result<()> {
        self.shells_overlap = false;
        self.windings.refill(signs.ground() as usize + 1, 0)?;
        self.enclosed.refill(self.windings.len(), Enclosed::default())?;
        for (triangle, facet) in scene.facets.iter().enumerate().filter(|(_, own)| signs.sign(own.face) != 0)
        {
            let shell = &mut self.enclosed[shells.of_face(facet.face) as usize];
            shell.add_triangle(outward(scene, signs, triangle), Vector::zeros());
        }
        Ok(())
    }

    /// A piece's part of the doubt, as found with lines of three directions.
    fn integrate(
        &mut self,
        signed: SignedScene,
        triangle: usize,
        piece: [Barycentric; 3],
        effort: &mut Effort,
    ) -> Result<Vector> {
        let whole = signed.scene.items.corners(triangle);
        let corners @ [a, b, c] =
            piece.map(|at| whole[0] + (whole[1] - whole[0]) * at.x + (whole[2] - whole[0]) * at.y);
        let (middle, mut doubts) = (a + (b - a + (c - a)) / 3.0, Vector::zeros());
        if self.excess_beside(signed, triangle, &signed.scene.aim(triangle, middle, 0), effort)? == Some(0.0)
        {
            return Ok(doubts);
        }
        // The centroids of the small triangles are the points (i, j) / (3 DIVISIONS) with i = j = 1 or 2 modulo 3.
        let steps = 3 * DIVISIONS;
        let lattice = (1..steps).flat_map(|i| (1..steps - i).map(move |j| (i, j)));
        for (i, j) in lattice.filter(|(i, j)| i % 3 == j % 3 && i % 3 != 0) {
            let point = a + ((b - a) * i as f64 + (c - a) * j as f64) / steps as f64;
            for axis in 0..3 {
                let line = Line::oblique(point, axis, axis);
                let area = normal_of(&corners).dot(&line.direction()).abs() / (2 * DIVISIONS.pow(2)) as f64;
                doubts[axis] +=
                    area * self.excess_beside(signed, triangle, &line, effort)?.unwrap_or(0.0) / 2.0;
            }
        }
        Ok(doubts)
    }

    /// The excess times the length, of the two stretches of a line that end at a triangle. None if the line grazes.
    fn excess_beside(
        &mut self,
        SignedScene { scene, signs, shells }: SignedScene,
        triangle: usize,
        line: &Line,
        effort: &mut Effort,
    ) -> Result<Option<f64>> {
        let is_clean = scene.caster.cast(scene.items, line, scene.tolerance, &mut self.crossings)?;
        let crossings = &self.crossings.0;
        effort.spend(scene.cost_of_line(crossings.len()))?;
        if !is_clean || crossings.len() % 2 == 1 {
            return Ok(None);
        }
        let face = |crossing: &Crossing| scene.facets[crossing.triangle as usize].face;
        let (mut winding, mut folded_shells, mut total) = (0, 0, 0.0);
        // Triangles that coincide on the line share the stretches that end there.
        let (mut last_end, mut last_share) = (0.0, 0.0);
        for (_, run) in self.crossings.runs() {
            let is_own = run.iter().any(|crossing| crossing.triangle as usize == triangle);
            let share = if is_own { 1.0 / run.len() as f64 } else { 0.0 };
            let excess = i32::max(-winding, winding - 1);
            if excess > 0 {
                self.shells_overlap |= folded_shells == 0;
                total += f64::from(excess) * (run[0].middle() - last_end) * (last_share + share);
            }
            (last_end, last_share) = (run.iter().map(Crossing::middle).fold(f64::MIN, greater), share);
            for crossing in run {
                let step = crossing.step() * i32::from(signs.sign(face(crossing)));
                let shell = shells.of_face(face(crossing)) as usize;
                let inside = if self.enclosed[shell].volume < 0.0 { -1 } else { 1 };
                let is_folded = |own: i32| i32::from(own != 0 && own != inside);
                folded_shells += is_folded(self.windings[shell] + step) - is_folded(self.windings[shell]);
                self.windings[shell] += step;
                winding += step;
            }
        }
        crossings.iter().for_each(|crossing| self.windings[shells.of_face(face(crossing)) as usize] = 0);
        Ok(Some(total))
    }
}

fn barycentric(corners @ [a, b, c]: [Vector; 3], point: Vector) -> Barycentric {
    let (normal, offset) = (normal_of(&corners), point - a);
    Barycentric::new(offset.cross(&(c - a)).dot(&normal), (b - a).cross(&offset).dot(&normal))
        / greater(normal.norm_squared(), f64::MIN_POSITIVE)
}

/// Three triangles that make up `piece` and lie on either side of the segment's line, if the segment enters it.
fn split(piece: [Barycentric; 3], [from, to]: [Barycentric; 2]) -> Option<[[Barycentric; 3]; 3]> {
    let along = to - from;
    let heights = piece.map(|corner| along.perp(&(corner - from)));
    let bar = 64.0 * f64::EPSILON * along.norm();
    if !(heights.iter().any(|&height| height > bar) && heights.iter().any(|&height| height < -bar)) {
        return None;
    }
    let is_up = heights.map(|height| height > 0.0);
    let lone = (0..3).find(|&k| is_up[k] != is_up[(k + 1) % 3] && is_up[k] != is_up[(k + 2) % 3])?;
    let (next, last) = ((lone + 1) % 3, (lone + 2) % 3);
    let [p, q] =
        [next, last].map(|k| piece[lone].lerp(&piece[k], heights[lone] / (heights[lone] - heights[k])));
    let [s, t] = [p, q].map(|point| along.dot(&(point - from)));
    (greater(s, t) > bar && lesser(s, t) < along.norm_squared() - bar).then_some([
        [piece[lone], p, q],
        [p, piece[next], piece[last]],
        [p, piece[last], q],
    ])
}
