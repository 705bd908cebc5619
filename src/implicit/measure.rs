//! A domain of some elements as a measure. Its dense rule gives its moments, and its level sets the test of inside.

use super::chords::NodePack;
use super::element::{CutElement, Domain};
use super::quadrature::{LeafStrip, Quadrature};
use super::scaffold::Scaffold;
use super::tuning::MOST_NODES;
use crate::base::error::fail;
use crate::base::memory::{Grow, append};
use crate::geometry::Chord;
use crate::geometry::primitives::packed::load;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent, noise_of};
use crate::measure::moments::Moments;
use crate::measure::{
    Boundary, Density, Interior, MarkedRule, Measure, NodeSink, SURFACE_TOLERANCE, degree_within, negligible,
};
use crate::numerics::simd::{Isa, LANES, Pack, Wide, dispatch};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Options, Result, Space};

/// A piece is negligible if this share of it is within rounding of its boundary.
const NO_ROOM: f64 = 0.5;

/// Nodes within rounding of the surface hold more than so many times an element's blur only where it grazes a wall.
const GRAZED: f64 = 64.0;

/// A plane in space or a line in the plane, which is seen along the axis that is nearest to its normal.
#[derive(Clone, Copy)]
pub struct WallView {
    pub point: Vector,
    pub normal: Vector,
    /// The box around the part of it that matters.
    pub bounds: Bounds,
}

impl WallView {
    /// The axes that are left, in their order.
    pub fn axes(&self) -> [usize; 2] {
        [[1, 2], [0, 2], [0, 1]][self.normal.iamax()]
    }

    /// A space in the axes that are left, which holds what `space` is on the wall.
    fn restrict(&self, space: PolynomialSpace) -> Result<PolynomialSpace> {
        let axis = self.normal.iamax();
        if space.is_affine_invariant() || self.bounds[0][axis] < self.bounds[1][axis] {
            return PolynomialSpace::planar(degree_within(space, self.bounds) as u32, &Options::default());
        }
        let [x, y] = self.axes().map(|own| Some(space.degrees()[own] as u32));
        PolynomialSpace::planar(
            0,
            &Options { space: Space::Tensor, axis_degrees: [x, y, None], ..Options::default() },
        )
    }

    fn lift(&self, nodes: &mut MarkedRule) -> Result<()> {
        let (axis, [a, b]) = (self.normal.iamax(), self.axes());
        for (node, weight) in nodes.rule.nodes.iter_mut().zip(&mut nodes.rule.weights) {
            let [x, y, _] = *node;
            let rise = self.normal[a] * (x - self.point[a]) + self.normal[b] * (y - self.point[b]);
            (node[a], node[b], node[axis]) = (x, y, self.point[axis] - rise / self.normal[axis]);
            *weight /= self.normal[axis].abs();
        }
        nodes.mark(self.normal.into())
    }
}

/// Scratch memory for the measures of level sets, and the last one.
#[derive(Default)]
pub struct ImplicitMeasure {
    /// They do not overlap.
    pub elements: Vec<CutElement>,
    domain: Domain,
    /// If the elements are the shadows of parts of a wall.
    wall: Option<WallView>,
    space: PolynomialSpace,
    isa: Option<Isa>,
    quadrature: Quadrature,
    nodes: MarkedRule,
    mass: f64,
    bounds: Bounds,
    frame: Frame,
    rounding: f64,
    scaffold: Scaffold,
    has_scaffold: bool,
    /// Whether it is a wall that has nodes within rounding of the surface.
    is_grazed: bool,
}

impl ImplicitMeasure {
    /// Becomes a domain of the elements, for rules of `space`, and returns its mass. That is 0 if it is empty. The status
    /// is `NoVolume` if it is within rounding of that.
    pub fn load(
        &mut self,
        domain: Domain,
        wall: Option<WallView>,
        space: PolynomialSpace,
        context: &mut Context,
    ) -> Result<f64> {
        let space = wall.map_or(Ok(space), |wall| wall.restrict(space))?;
        (self.domain, self.wall, self.space, self.isa) = (domain, wall, space, Some(context.isa));
        (self.mass, self.has_scaffold, self.is_grazed) = (0.0, false, false);
        self.nodes.clear();
        self.quadrature.divide(&self.elements, domain, context)?;
        if self.quadrature.strips.is_empty() {
            return Ok(0.0);
        }
        self.quadrature.aim_at(space);
        let mut whole = 0.0;
        for strip in 0..self.quadrature.strips.len() {
            let strip = self.quadrature.strips[strip];
            self.quadrature.integrate(strip, context)?;
            let (first, element) = (self.nodes.rule.len(), &self.elements[strip.element]);
            let most_lost = wall.map_or(f64::INFINITY, |_| GRAZED * element.blur() * element.chart.volume());
            let [all, lost] = self.keep_nodes(strip, Some(domain), context.isa)?;
            whole += all;
            // The surface beyond such a part of a wall has as much area, so the divergence theorem needs both.
            if lost > most_lost {
                self.nodes.rule.nodes.truncate(first);
                self.nodes.rule.weights.truncate(first);
                self.keep_nodes(strip, None, context.isa)?;
                self.is_grazed = true;
            }
        }
        self.mass = self.nodes.rule.weights.iter().sum();
        if !(self.mass.is_normal() && self.mass > (1.0 - NO_ROOM) * whole) {
            return Err(negligible());
        }
        let Quadrature { anchor, unit, .. } = self.quadrature;
        self.bounds = match domain {
            Domain::Surface(_) => bounds_of(self.nodes.rule.nodes.iter().copied()),
            _ => self.quadrature.bounds().map(|corner| (anchor + Vector::from(corner) * unit).into()),
        };
        self.frame = Frame::of_box(self.bounds[0], self.bounds[1]);
        let (sides, noise, axes) = (extent(self.bounds), noise_of(self.bounds), 0..self.dimension());
        let emptiness = axes.clone().fold(self.mass, |rest, axis| rest / sides[axis]).recip();
        self.rounding = emptiness * axes.map(|axis| noise[axis] / sides[axis]).sum::<f64>();
        Ok(self.mass)
    }

    fn dimension(&self) -> usize {
        self.elements.first().map_or(0, |element| element.chart.figure.dimension)
    }

    fn is_surface(&self) -> bool {
        matches!(self.domain, Domain::Surface(_))
    }

    /// Takes the nodes of the last strip, but for those that rounding could put outside the element or the side. Returns
    /// the weight of all, and of those.
    fn keep_nodes(&mut self, strip: LeafStrip, side: Option<Domain>, isa: Isa) -> Result<[f64; 2]> {
        let (is_surface, dimension, element) = (self.is_surface(), self.dimension(), strip.element);
        let sure = if is_surface { 0.0 } else { self.quadrature.leaves[strip.leaf].sure_weight };
        let Self { elements, quadrature: Quadrature { anchor, unit, nodes: packs, .. }, nodes, .. } = self;
        let (scale, [low, high]) =
            (unit.powi(dimension as i32 - i32::from(is_surface)), elements[element].chart.bounds());
        if nodes.rule.len() + LANES * packs.len() > MOST_NODES {
            fail!(NoRule, "its dense rule would have over {MOST_NODES} nodes");
        }
        nodes.rule.nodes.make_room(LANES * packs.len())?;
        nodes.rule.weights.make_room(LANES * packs.len())?;
        nodes.normals.make_room(if is_surface { LANES * packs.len() } else { 0 })?;
        let (mut whole, mut lost) = (0.0, 0.0);
        dispatch!(isa, |simd| for parts in packs.chunks_exact(1 + usize::from(is_surface)) {
            let mut at = load(simd, &parts[0].position);
            for axis in 0..3 {
                let exact = at[axis].mul_add(Wide::splat(simd, *unit), Wide::splat(simd, anchor[axis]));
                at[axis] = exact.max(Wide::splat(simd, low[axis])).min(Wide::splat(simd, high[axis]));
            }
            let (given, zero) = (Wide::load(simd, &parts[0].weight), Wide::zero(simd));
            let mut weights = given * Wide::splat(simd, scale);
            whole += weights.sum();
            if Wide::splat(simd, sure).if_greater(given, given, zero).largest() > 0.0 {
                let kept = elements[element].depth(at, side).if_greater(zero, weights, zero);
                (weights, lost) = (kept, lost + (weights - kept).sum());
            }
            let (weights, [x, y, z]) = (weights.pack.0, [at[0].pack.0, at[1].pack.0, at[2].pack.0]);
            for lane in (0..LANES).filter(|&lane| weights[lane] > 0.0) {
                nodes.rule.nodes.push([x[lane], y[lane], z[lane]]);
                nodes.rule.weights.push(weights[lane]);
                if let [_, NodePack { position: [x, y, z], .. }] = parts {
                    nodes.normals.push([x.0[lane], y.0[lane], z.0[lane]]);
                }
            }
        });
        Ok([whole, lost])
    }
}

/// For up to eight points, whether each is in a side of some element by more than rounding.
fn are_within(elements: &[CutElement], domain: Domain, isa: Isa, points: &[Point]) -> [bool; LANES] {
    let (mut packs, mut found) = ([Pack::ZERO; 3], [false; LANES]);
    for (lane, point) in points.iter().enumerate() {
        [packs[0].0[lane], packs[1].0[lane], packs[2].0[lane]] = *point;
    }
    for element in elements {
        let depths = dispatch!(isa, |simd| element.depth(load(simd, &packs), Some(domain)).pack);
        found.iter_mut().zip(depths.0).for_each(|(found, depth)| *found |= depth > 0.0);
    }
    std::array::from_fn(|lane| {
        found[lane] && points.get(lane).is_some_and(|point| point.iter().all(|x| x.is_finite()))
    })
}

impl Measure for ImplicitMeasure {
    fn restrict(&self, _: PolynomialSpace) -> Result<PolynomialSpace> {
        Ok(self.space)
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn uncertainty(&self) -> f64 {
        if self.is_surface() { 0.0 } else { self.rounding }
    }

    fn tolerance(&self, context: &Context) -> f64 {
        context.options.tolerance.max(if self.is_surface() || self.wall.is_some() {
            SURFACE_TOLERANCE
        } else {
            0.0
        })
    }

    fn integrate(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        moments.sum(self.nodes.rule.nodes[..].into(), &self.nodes.rule.weights, frame, space, context)
    }

    fn density(&self, space: PolynomialSpace) -> Density {
        if self.nodes.rule.len() <= space.dimension() { Density::Small } else { Density::Large }
    }

    fn dense(
        &self,
        _: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        const RUN: usize = 1 << 12;
        let MarkedRule { rule, normals, .. } = &self.nodes;
        for start in (0..rule.len()).step_by(RUN) {
            let run = start..rule.len().min(start + RUN);
            let out = sink.room(run.len(), context)?;
            append(&mut out.rule.nodes, &rule.nodes[run.clone()])?;
            append(&mut out.rule.weights, &rule.weights[run.clone()])?;
            append(&mut out.normals, normals.get(run).unwrap_or_default())?;
        }
        Ok(Some(self.mass))
    }

    fn finish(&self, _: PolynomialSpace, nodes: &mut MarkedRule, _: &Context) -> Result<()> {
        self.wall.map_or(Ok(()), |wall| wall.lift(nodes))
    }

    fn interior(&mut self, context: &mut Context) -> Result<Option<&mut dyn Interior>> {
        if self.is_surface() || self.is_grazed || self.dimension() < 2 {
            return Ok(None);
        }
        let Self { elements, domain, quadrature, scaffold, .. } = self;
        if !std::mem::replace(&mut self.has_scaffold, true) {
            let isa = context.isa;
            let contains = |points: &[Point; 6]| {
                let found = are_within(elements, *domain, isa, points);
                std::array::from_fn(|lane| found[lane])
            };
            scaffold.build(quadrature, self.mass, contains, context)?;
        }
        if scaffold.boundary().len() == 0 || !scaffold.local_volume.is_normal() {
            return Ok(None);
        }
        (self.bounds, self.frame) = (scaffold.bounds, scaffold.frame);
        self.rounding = scaffold.blur(noise_of(scaffold.bounds));
        Ok(Some(self))
    }
}

impl Interior for ImplicitMeasure {
    fn boundary(&self) -> Boundary<'_> {
        self.scaffold.boundary()
    }

    fn is_curved(&self) -> bool {
        true
    }

    fn rounding(&self) -> f64 {
        self.rounding
    }

    fn local_volume(&self) -> f64 {
        self.scaffold.local_volume
    }

    fn draw(&mut self, _: PolynomialSpace, count: usize, points: &mut Vec<Point>) -> Result<bool> {
        let (mut kept, isa) = (points.len(), self.isa.unwrap_or(Isa::Portable));
        self.scaffold.scatter(count, points)?;
        for first in (kept..points.len()).step_by(LANES) {
            let run = first..points.len().min(first + LANES);
            let found = are_within(&self.elements, self.domain, isa, &points[run.clone()]);
            for (place, _) in run.zip(found).filter(|(_, is_within)| *is_within) {
                (points[kept], kept) = (points[place], kept + 1);
            }
        }
        points.truncate(kept);
        Ok(true)
    }

    fn chords(&mut self, _: usize, _: &[[f64; 2]], _: &mut Vec<Chord>) -> Result<()> {
        Ok(())
    }

    fn admits(&mut self, local: Point) -> Result<bool> {
        self.contains(self.frame.to_global(local))
    }

    fn standoff(&self) -> f64 {
        (self.frame.matrix.abs() * noise_of(self.bounds)).max() * 8.0
    }

    fn contains(&mut self, point: Point) -> Result<bool> {
        Ok(are_within(&self.elements, self.domain, self.isa.unwrap_or(Isa::Portable), &[point])[0])
    }

    fn has_folds(&mut self) -> Result<bool> {
        Ok(false)
    }
}
