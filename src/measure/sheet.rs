//! A surface that is not planar: the part of a solid's in one cell of a grid, or the fan of a warped face.

use super::makeup::{FlatSimplex, Makeup};
use super::nodes::{MarkedRule, NodeSink};
use super::product::degree_within;
use super::stokes;
use super::traits::{Density, Measure, SURFACE_TOLERANCE};
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{
    direction_and_length, doubled_area, is_thin, place, reference_size, rounded, segment_reference,
    triangle_reference,
};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, noise_of};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result, Rule};

struct SheetTriangle {
    corners: [Point; 3],
    area: f64,
    normal: Point,
    /// If it makes a convex quadrilateral with the next one, the areas of the triangles on the other diagonal: that at its own
    /// first corner, and that across.
    crossed: Option<[f64; 2]>,
}

/// Triangles, each with its normal. Until its rule is finished, its coordinates are offsets from an anchor, so that a
/// chip far from the origin keeps its digits.
#[derive(Default)]
pub struct Sheet {
    triangles: Vec<SheetTriangle>,
    bounds: Bounds,
    frame: Frame,
    /// The anchor, and a box that no node may leave by rounding.
    cell: Option<(Vector, Bounds)>,
    /// The loop of a fan.
    outline: Vec<Point>,
}

impl Sheet {
    /// Becomes the convex polygons, given with their unit normals, that lie within `bounds`.
    pub fn load_patch<'a>(
        &mut self,
        anchor: Vector,
        bounds: Bounds,
        polygons: impl Iterator<Item = (Vector, &'a [Point])>,
    ) -> Result<()> {
        self.triangles.clear();
        self.cell = Some((anchor, bounds));
        for (normal, polygon) in polygons {
            // Smaller weights could round to zero.
            let area_of = |corners: &[Point; 3]| {
                Some(rounded(doubled_area(corners)).dot(&normal) / 2.0)
                    .filter(|&area| area > f64::MIN_POSITIVE)
            };
            let mut unpaired = None;
            for side in polygon[1..].windows(2) {
                let (corners @ [a, c, d], before) = ([polygon[0], side[0], side[1]], unpaired.take());
                let Some(area) = area_of(&corners) else { continue };
                let crossed = before.and_then(|b| Some([area_of(&[a, b, d])?, area_of(&[b, c, d])?]));
                match (self.triangles.last_mut(), crossed) {
                    (Some(last), Some(_)) => last.crossed = crossed,
                    _ => unpaired = Some(c),
                }
                self.triangles.try_push(SheetTriangle {
                    corners,
                    area,
                    normal: normal.into(),
                    crossed: None,
                })?;
            }
        }
        self.bounds = bounds_of(self.triangles.iter().flat_map(|triangle| triangle.corners));
        self.frame = Frame::of_box(self.bounds[0], self.bounds[1]);
        Ok(())
    }

    /// Becomes the fan on a loop. Each triangle keeps its own normal, which turns over where the fan folds.
    pub fn load_fan(&mut self, outline: &[Point], fan: impl Iterator<Item = [Point; 3]>) -> Result<()> {
        self.triangles.clear();
        self.outline.assign(outline.iter().copied())?;
        (self.cell, self.bounds) = (None, bounds_of(outline.iter().copied()));
        self.frame = Frame::of_box(self.bounds[0], self.bounds[1]);
        let noise = noise_of(self.bounds);
        for corners in fan {
            let doubled = rounded(doubled_area(&corners));
            if !is_thin(&corners, doubled, noise) {
                let (normal, length) = direction_and_length(doubled);
                self.triangles.try_push(SheetTriangle {
                    corners,
                    area: length / 2.0,
                    normal: normal.into(),
                    crossed: None,
                })?;
            }
        }
        Ok(())
    }
}

/// The nodes that Gauss's product rule on a quadrilateral has less than its two triangles.
fn saved_by_pair(degree: usize) -> usize {
    (2 * reference_size(2, degree))
        .saturating_sub(segment_reference(degree + 1).map_or(usize::MAX, |own| own.len().pow(2)))
}

/// Appends the bilinear image of a product rule. `areas` are those of the triangle of each corner and its two neighbours.
/// The Jacobian is twice those at the corners, and linear between them, so it takes one more degree.
fn place_on_quadrilateral(gauss: &[([f64; 2], f64)], corners: [Point; 4], areas: [f64; 4], rule: &mut Rule) {
    let [a, b, c, d] = corners.map(Vector::from);
    for &([s, t], across) in gauss {
        let (from, to) = ((d - a) * t, (b - a) * s + (c - a) * t);
        let (low, high) = (s * areas[0] + t * areas[3], s * areas[1] + t * areas[2]);
        for &([u, v], along) in gauss {
            rule.nodes.push((a + (from * u + to * v)).into());
            rule.weights.push(2.0 * (u * low + v * high) * (across * along));
        }
    }
}

impl Measure for Sheet {
    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn tolerance(&self, _: &Context) -> f64 {
        SURFACE_TOLERANCE
    }

    /// A fan keeps the rule of each triangle, which is exact on any function of the normal too.
    fn density(&self, space: PolynomialSpace) -> Density {
        if self.cell.is_none() || self.triangles.is_empty() {
            return Density::Final;
        }
        // A default rule may have a node for each polynomial, alone and times each entry of the normal.
        let degree = degree_within(space, self.bounds);
        let pairs = self.triangles.iter().filter(|triangle| triangle.crossed.is_some()).count();
        let count = self.triangles.len() * reference_size(2, degree) - pairs * saved_by_pair(degree);
        if count <= 4 * space.dimension() { Density::Small } else { Density::Large }
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let degree = degree_within(space, self.bounds);
        let (reference, gauss) = (triangle_reference(degree)?, segment_reference(degree + 1)?);
        let (mut triangles, takes_pairs) = (self.triangles.iter().enumerate(), saved_by_pair(degree) > 0);
        while let Some((index, triangle)) = triangles.next() {
            context.poll_at(index)?;
            let nodes = sink.room(reference.len().max(gauss.len().pow(2)), context)?;
            match triangle
                .crossed
                .filter(|_| takes_pairs)
                .and_then(|crossed| Some((crossed, triangles.next()?.1)))
            {
                Some(([first, third], next)) => {
                    let ([a, b, c], areas) = (triangle.corners, [first, triangle.area, third, next.area]);
                    place_on_quadrilateral(gauss, [a, b, c, next.corners[2]], areas, &mut nodes.rule);
                }
                None => place(&reference, &triangle.corners, triangle.area, &mut nodes.rule),
            }
            nodes.mark(triangle.normal)?;
        }
        Ok(Some(self.triangles.iter().map(|triangle| triangle.area).sum()))
    }

    fn makeup(&self, simplices: &mut Vec<FlatSimplex>, _: &mut Context) -> Result<Makeup<'_>> {
        simplices.assign(
            self.triangles.iter().map(|own| FlatSimplex::new(&own.corners, own.area, Some(own.normal))),
        )?;
        Ok(Makeup::Simplices { anchor: self.cell.map_or(Vector::zeros(), |cell| cell.0), shadow: None })
    }

    fn finish(&self, space: PolynomialSpace, nodes: &mut MarkedRule, context: &Context) -> Result<()> {
        let Some((anchor, [low, high])) = self.cell else {
            // Stokes' theorem knows no weight.
            if context.options.has_source() {
                return Ok(());
            }
            let normals = nodes.normals.iter().copied();
            return stokes::check(
                &self.outline,
                &nodes.rule,
                normals,
                degree_within(space, self.bounds),
                SURFACE_TOLERANCE,
                0.0,
            );
        };
        for node in &mut nodes.rule.nodes {
            *node = [0, 1, 2].map(|axis| (anchor[axis] + node[axis]).clamp(low[axis], high[axis]));
        }
        Ok(())
    }
}
