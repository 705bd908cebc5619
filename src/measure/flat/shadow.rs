//! A planar region as a polytope in the plane z = 0. A face is seen along the axis that is nearest to its normal.

use nalgebra::Matrix3;

use super::{Flat, place_tiles};
use crate::base::memory::Grow;
use crate::geometry::polygons::strips::Strips;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, largest_coordinate, noise_of};
use crate::geometry::solid::fitted::{Fitted, polygon_inertia};
use crate::measure::boundary::{Boundary, Facets};
use crate::measure::makeup::{FlatSimplex, Makeup};
use crate::measure::nodes::NodeSink;
use crate::measure::polytope::{Body, CLEARANCE, Faceted, Margins, Queries};
use crate::space::PolynomialSpace;
use crate::{Context, Result, Rule};

#[derive(Default)]
pub struct Shadow {
    points: Vec<Point>,
    local_points: Vec<Point>,
    edges: Vec<[u32; 2]>,
    tiles: Vec<([Point; 3], f64)>,
    fitted: Fitted,
    bounds: Bounds,
    area: f64,
    perimeter: f64,
    margins: Margins,
    strips: Strips,
}

impl Shadow {
    pub fn load(&mut self, flat: &Flat) -> Result<()> {
        let Flat { corners, outline, tiles, normal, .. } = flat;
        let axis = normal.iamax();
        let project = |point: Point| [point[(axis + 1) % 3], point[(axis + 2) % 3], 0.0];
        self.points.assign(corners.iter().copied().map(project))?;
        self.tiles
            .assign(tiles.iter().map(|(corners, area)| (corners.map(project), area * normal[axis].abs())))?;
        self.area = flat.area * normal[axis].abs();
        outline.boundary(&mut self.edges)?;
        if normal[axis] < 0.0 {
            self.edges.iter_mut().for_each(|edge| edge.reverse());
        }
        self.fit()
    }

    /// Becomes the region to the left of `edges`, which the `tiles` fill. Each of those has its area.
    pub fn load_tiled(&mut self, edges: &[[Point; 2]], tiles: &[([Point; 3], f64)]) -> Result<()> {
        self.points.assign(edges.as_flattened().iter().copied())?;
        self.edges.assign((0..edges.len() as u32).map(|edge| [2 * edge, 2 * edge + 1]))?;
        self.tiles.assign(tiles.iter().copied())?;
        self.area = tiles.iter().map(|tile| tile.1).sum();
        self.fit()
    }

    fn fit(&mut self) -> Result<()> {
        self.bounds = bounds_of(self.points.iter().copied());
        let rough = Fitted::planar(&self.points);
        self.local_points.assign(self.points.iter().map(|&point| rough.frame.to_local(point)))?;
        self.fitted = rough.planar_inertial(&self.local_points, &self.edges);
        let frame = &self.fitted.frame;
        self.local_points.assign(self.points.iter().map(|&point| frame.to_local(point)))?;

        let side = |edge: &[u32; 2]| edge.map(|end| Vector::from(self.points[end as usize]));
        self.perimeter = self.edges.iter().map(side).map(|[a, b]| (b - a).norm()).sum();
        let blur = self.fitted.local_noise(noise_of(self.bounds) * 2.0).add_scalar(8.0 * f64::EPSILON);
        let in_plane = |margin: Vector| Vector::new(margin.x, margin.y, 0.0);
        self.margins = Margins { rounding: in_plane(blur), nodes: in_plane(blur.add_scalar(CLEARANCE)) };
        self.strips.prepare(&self.local_points, &self.edges, self.margins.nodes)
    }

    /// Its centroid and its covariance.
    pub fn inertia(&self) -> (Point, Matrix3<f64>) {
        let ((mean, spread), frame) = (polygon_inertia(&self.local_points, &self.edges), &self.fitted.frame);
        let back = frame.inverse.fixed_columns::<2>(0);
        (frame.to_global(mean.push(0.0).into()), back * spread * back.transpose())
    }
}

/// Takes a shadow's rule back to the plane through `apex`.
pub fn lift(rule: &mut Rule, apex: Point, normal: Vector) {
    let axis = normal.iamax();
    let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
    for (node, weight) in rule.nodes.iter_mut().zip(&mut rule.weights) {
        let [x, y, _] = *node;
        let rise = (normal[u] * (x - apex[u]) + normal[v] * (y - apex[v])) / normal[axis];
        (node[u], node[v], node[axis]) = (x, y, apex[axis] - rise);
        *weight /= normal[axis].abs();
    }
}

impl Faceted for Shadow {
    #[inline(always)]
    fn body(&self) -> Body<'_> {
        let (facets, unit) = (Facets::Edges(&self.edges), self.fitted.lengths.x * self.fitted.lengths.y);
        Body {
            boundary: Boundary { points: &self.points, local_points: &self.local_points, facets },
            anchor: Vector::zeros(),
            offsets: &self.points,
            frame: &self.fitted.frame,
            bounds: self.bounds,
            volume: self.area,
            local_volume: self.area / unit,
            rounding: f64::EPSILON * largest_coordinate(self.bounds) * self.perimeter / self.area,
            uncertainty: 0.0,
            margins: self.margins,
        }
    }

    fn queries(&mut self) -> Result<Queries<'_>> {
        Ok(Queries::Edges(&mut self.strips))
    }

    fn parts(&self, simplices: &mut Vec<FlatSimplex>) -> Result<Makeup<'_>> {
        simplices.assign(self.tiles.iter().map(|(corners, area)| FlatSimplex::new(corners, *area, None)))?;
        Ok(Makeup::SIMPLICES)
    }

    fn place(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        place_tiles(&self.tiles, space.total_degree(), sink, context).map(|()| Some(self.area))
    }
}
