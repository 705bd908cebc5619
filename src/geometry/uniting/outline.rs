//! The boundary of the region that edges in the plane stand for, under either fill. It is where the region meets the
//! outside, so edges in contact are no part of it.

use super::bodies::{Bodies, LooseFace, is_repeat, points_between};
use super::snapping::{Drawing, Stretch, turn};
use super::tally::FillRule;
use crate::base::memory::{Grow, collect};
use crate::geometry::closing::edges::{Edges, FaceSide};
use crate::geometry::input::access::check_magnitude;
use crate::geometry::input::table::{IndexTable, hash_of};
use crate::geometry::input::uncertainty::{self, LOOSEST};
use crate::geometry::orienting::shells::Enclosed;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent, noise_of};
use crate::geometry::search::effort::Effort;
use crate::geometry::search::tree::{Items, Tree};
use crate::geometry::solid::skin::{Skin, WELDED_TOUCHING};
use crate::numerics::double_double::power_of_two_under;
use crate::{Context, Fill, Options, Result};

/// The edges of a ring whose points tell whether it lies within others.
const MOST_SAMPLED: usize = 1024;

/// The points of a cap that tell whether it is within the region, as shares of the way along it.
const CAP_SAMPLES: [f64; 4] = [0.02, 0.37, 0.61, 0.98];

/// Lengths are multiplied by a power of two that makes the drawing's size about 1.
struct Tracing {
    drawing: Drawing,
    /// For each edge that caps a gap, and so comes after the given ones: one beside it, and its ends.
    caps: Vec<(u32, [u32; 2])>,
    given: usize,
    rounding: f64,
    /// No less than `rounding`.
    uncertainty: f64,
}

/// Its edges have the region on their left, and are triangles whose last two corners are one. The share in doubt is that
/// of the gaps that were capped, at most 1, and of contacts where the option `mend` has room for them.
pub fn outline(edges: &[[Point; 2]], context: &mut Context) -> Result<Skin> {
    let (options, bounds) = (context.options, bounds_of(edges.as_flattened().iter().copied()));
    if edges.iter().all(|[from, to]| from == to) {
        return Ok(Skin::default());
    }
    check_magnitude(bounds)?;
    let (size, effort) = (extent(bounds).max(), &mut Effort::new(edges.len(), context));
    let (scale, rounding) = (power_of_two_under(size).recip(), WELDED_TOUCHING * noise_of(bounds).max());
    let shown = uncertainty::of_outline(edges.as_flattened(), LOOSEST * size, &options)?.min(size / 64.0);
    let (rounding, uncertainty) = (rounding * scale, rounding.max(shown) * scale);
    let mut all =
        Tracing { drawing: read(edges, scale)?, caps: Vec::new(), given: edges.len(), rounding, uncertainty };
    let mended = all.trace(&options, effort)?;

    let Tracing { drawing: Drawing { points, stretches, .. }, caps, given, .. } = &all;
    let (mut skin, mut numbers) = (Skin { mended, ..Skin::default() }, collect(points.iter().map(|_| None))?);
    skin.points.make_room(stretches.len())?;
    skin.triangles = collect(stretches.iter().map(|stretch| {
        let [from, to] = stretch.ends.map(|end| {
            *numbers[end as usize].get_or_insert_with(|| {
                skin.points.push(points[end as usize].map(|x| x / scale + 0.0));
                skin.points.len() as u32 - 1
            })
        });
        [from, to, to]
    }))?;
    let face = |stretch: &Stretch| {
        (stretch.edge as usize).checked_sub(*given).map_or(stretch.edge, |cap| caps[cap].0)
    };
    skin.faces = collect(stretches.iter().map(face))?;
    Ok(skin)
}

/// Equal points become one.
fn read(edges: &[[Point; 2]], scale: f64) -> Result<Drawing> {
    let (mut drawing, mut table) = (Drawing::default(), IndexTable::default());
    table.reset(2 * edges.len())?;
    drawing.points.make_room(2 * edges.len())?;
    for (edge, ends) in (0..).zip(edges).filter(|(_, [from, to])| from != to) {
        let ends = ends.map(|end| {
            let (point, points) = (end.map(|x| x * scale + 0.0), &mut drawing.points);
            let known = table
                .find_or_add(hash_of(point.map(f64::to_bits)), points.len(), |other| points[other] == point);
            known.unwrap_or_else(|| {
                points.push(point);
                points.len() - 1
            }) as u32
        });
        drawing.stretches.try_push(Stretch { ends, edge })?;
    }
    Ok(drawing)
}

impl Tracing {
    /// Leaves the boundary in the drawing, and returns the share in doubt.
    fn trace(&mut self, options: &Options, effort: &mut Effort) -> Result<f64> {
        if options.fill == Fill::Union {
            self.cap_gaps(effort)?;
        }
        let (corners, faces) = self.corners()?;
        let mut bodies = Bodies::new(&corners, &faces, effort)?;
        let rings = self.turn_rings(&mut bodies, options.fill, effort)?;
        let (rounding, uncertainty) = (self.rounding, self.uncertainty);
        let shell_of = &|edge| bodies.name_of_shell(edge);
        let rule = if options.fill == Fill::Union { FillRule::union(shell_of) } else { FillRule::EVEN_ODD };
        self.drawing.snap(rounding, |_, _, _| rounding, effort)?;
        self.drawing.keep_boundary(rule, effort)?;
        let area = self.area();
        let mended = if self.caps.is_empty() {
            0.0
        } else {
            (self.capped_area(effort)? / area).clamp(f64::EPSILON, 1.0)
        };
        if uncertainty == rounding {
            return Ok(mended);
        }

        // What is left between edges in contact is a crack, or a film between two rings. A thin body is neither.
        let reach = |drawing: &Drawing, pair: [Stretch; 2], point: Vector| {
            let ([[a, b], [c, d]], [own, other]) = (
                pair.map(|own| drawing.ends_of(own)),
                pair.map(|own| rings[bodies.shell_of(own.edge) as usize]),
            );
            let is_sheet =
                turn(a, b, point) > 0.0 && (own.volume.abs() - other.volume.abs()).abs() <= own.film;
            let are_opposite = (b - a).normalize().dot(&(d - c).normalize()) < -0.9;
            if are_opposite && !is_sheet { uncertainty } else { rounding }
        };
        let exact = collect(self.drawing.stretches.iter().copied())?;
        self.drawing.snap(uncertainty, reach, effort)?;
        self.drawing.keep_boundary(FillRule::POSITIVE, effort)?;
        let is_unchanged =
            self.drawing.stretches.iter().map(|own| own.ends).eq(exact.iter().map(|own| own.ends));
        let between = if is_unchanged { 0.0 } else { ((self.area() - area).abs() / area).max(f64::EPSILON) };
        if mended + between <= options.mend {
            return Ok(mended + between);
        }
        self.drawing.stretches = exact;
        Ok(mended)
    }

    /// The edges at each vertex, as if they were the faces at the edges of a cone over the drawing.
    fn corners(&self) -> Result<(Edges, Vec<LooseFace>)> {
        let (mut corners, apex) = (Edges::default(), self.drawing.points.len() as u32);
        let mut faces = collect((0..self.given + self.caps.len()).map(|_| LooseFace::new(0.0, &[])))?;
        corners.sides.make_room(2 * faces.len())?;
        for &stretch @ Stretch { ends: [from, to], edge } in &self.drawing.stretches {
            let [a, b] = self.drawing.ends_of(stretch);
            faces[edge as usize] = LooseFace::new((b - a).norm(), &[from, to]);
            corners.sides.extend([FaceSide::new(apex, from, edge), FaceSide::new(to, apex, edge)]);
        }
        corners.link(apex as usize + 1, &mut IndexTable::default())?;
        Ok((corners, faces))
    }

    /// Joins the loose ends in pairs, the nearest first.
    fn cap_gaps(&mut self, effort: &mut Effort) -> Result<()> {
        let ((corners, faces), mut loose) = (self.corners()?, Vec::new());
        let repeats =
            corners.hinges().filter(|&(a, b)| is_repeat(&faces, a, b)).flat_map(<[FaceSide; 2]>::from);
        corners
            .open()
            .chain(repeats)
            .try_for_each(|side| loose.try_push(Some((side.from.min(side.to), side.face))))?;
        let (Drawing { points, stretches, .. }, mut tree) = (&mut self.drawing, Tree::default());
        let (items, mut reach) =
            (collect(loose.iter().map(|end| [end.map_or(0, |end| end.0); 3]))?, self.rounding);
        tree.build(Items { points, triangles: &items })?;
        while reach < 16.0 && loose.iter().any(Option::is_some) {
            for place in 0..loose.len() {
                let Some((from, beside)) = loose[place] else { continue };
                let (point, mut nearest) = (Vector::from(points[from as usize]), (reach, None));
                tree.near([point; 3], reach, |other| {
                    let distance = (Vector::from(points[items[other][0] as usize]) - point).norm();
                    if loose[other].is_some_and(|end| end.0 != from) && distance < nearest.0 {
                        nearest = (distance, Some(other));
                    }
                    effort.spend(1)
                })?;
                if let (_, Some(other)) = nearest {
                    stretches.try_push(Stretch {
                        ends: [from, items[other][0]],
                        edge: (self.given + self.caps.len()) as u32,
                    })?;
                    self.caps.try_push((beside, [from, items[other][0]]))?;
                    (loose[place], loose[other]) = (None, None);
                }
            }
            reach *= 2.0;
        }
        Ok(())
    }

    /// Turns the bodies anticlockwise and the cavities clockwise. Returns what each ring encloses.
    fn turn_rings(&mut self, bodies: &mut Bodies, fill: Fill, effort: &mut Effort) -> Result<Vec<Enclosed>> {
        let (drawing, count) = (&mut self.drawing, self.given + self.caps.len());
        let (mut rings, shells) = (
            collect((0..count).map(|_| Enclosed::default()))?,
            collect((0..count as u32).map(|edge| bodies.shell_of(edge)))?,
        );
        drawing
            .stretches
            .iter_mut()
            .filter(|own| bodies.is_turned(own.edge))
            .for_each(|own| own.ends.reverse());
        drawing.stretches.sort_unstable_by_key(|own| (shells[own.edge as usize], own.edge));
        for &own in &drawing.stretches {
            rings[shells[own.edge as usize] as usize].add_edge(drawing.ends_of(own), self.uncertainty);
        }
        if fill == Fill::EvenOdd {
            return Ok(rings);
        }
        drawing.prepare(effort)?;
        let reversed = bodies.find_cavities(&rings, |ring, may_hold| {
            let start_of =
                |ring: u32| drawing.stretches.partition_point(|own| shells[own.edge as usize] < ring);
            let (own, is_holder) = (&drawing.stretches[start_of(ring)..start_of(ring + 1)], |edge: u32| {
                may_hold(shells[edge as usize])
            });
            for [a, b] in
                own.iter().step_by(own.len().div_ceil(MOST_SAMPLED)).map(|&own| drawing.ends_of(own))
            {
                let mut shares = drawing.shares_crossed([a, b], self.uncertainty, is_holder, effort)?;
                for point in points_between([a, b], &mut shares).chain([a]) {
                    let mut winding = 0;
                    drawing.cast(point, 0, effort, |other, step| {
                        winding += i32::from(step) * i32::from(is_holder(other.edge));
                        Ok(())
                    })?;
                    if winding == 0 && !drawing.touches(point, self.uncertainty, is_holder) {
                        return Ok(false);
                    }
                }
            }
            Ok(true)
        })?;
        drawing
            .stretches
            .iter_mut()
            .filter(|own| reversed[shells[own.edge as usize] as usize])
            .for_each(|own| own.ends.reverse());
        Ok(rings)
    }

    fn area(&self) -> f64 {
        let mut all = Enclosed::default();
        self.drawing.stretches.iter().for_each(|&own| all.add_edge(self.drawing.ends_of(own), 0.0));
        all.volume
    }

    /// The area in doubt, if the missing edges may have bulged by a quarter of their gap. A part of a cap that has the
    /// region on both sides changes nothing.
    fn capped_area(&mut self, effort: &mut Effort) -> Result<f64> {
        self.drawing.prepare(effort)?;
        let mut doubt = 0.0;
        for (_, ends) in &self.caps {
            let [a, b] = ends.map(|end| Vector::from(self.drawing.points[end as usize]));
            let step = (b - a).cross(&Vector::z()).normalize() * (2.0 * self.uncertainty);
            for share in CAP_SAMPLES {
                let mut winding = 0;
                for point in [a.lerp(&b, share) + step, a.lerp(&b, share) - step] {
                    self.drawing.cast(point, 0, effort, |_, step| {
                        winding += i32::from(step);
                        Ok(())
                    })?;
                }
                doubt += f64::from(winding < 2) * (b - a).norm_squared() / 4.0 / CAP_SAMPLES.len() as f64;
            }
        }
        Ok(doubt)
    }
}
