//! Rules that need no search: the centroid, Gauss's on a box, and the stored ones of affine cells.

use nalgebra::Matrix3;

use crate::base::memory::Grow;
use crate::measure::Interior;
use crate::measure::walls::Walls;

use crate::geometry::primitives::affine::AffineImage;
use crate::geometry::primitives::simplex::place;
use crate::geometry::primitives::vector::{Vector, extent};
use crate::measure::moments::Moments;
use crate::numerics::simd::Isa;
use crate::reference::gauss::conical_product;
use crate::reference::shapes::{ReferenceShape, stored_rule};
use crate::space::PolynomialSpace;
use crate::{Context, Options, Result, Rule};

/// A region that lacks less than this share of its box is taken for the box, until the check of its rule says no.
const BOX_WITHIN: f64 = 1e-6;

/// Under this degree a rigid rule saves three nodes at most. From it on, it saves a quarter of them.
const RIGID_FROM: usize = 7;

/// Writes the rule that is known for the domain's shape and space, if there is one. It still needs its check.
pub fn known_rule(
    isa: Isa,
    domain: &dyn Interior,
    moments: &Moments,
    effort: u32,
    rule: &mut Rule,
) -> Result<bool> {
    let (space, frame, volume) = (moments.space(), moments.frame(), moments.volume());
    if space.total_degree() <= 1 && space.is_affine_invariant() {
        // The centroid is the best place for one node even at degree 0, whose moments do not tell it.
        let mut linear = Moments::default();
        if space.total_degree() == 0 {
            domain.integrate(PolynomialSpace::total(1)?, frame, &mut linear, &mut Context::on(isa))?;
        }
        let centroid = if space.total_degree() == 0 { linear.centroid() } else { moments.centroid() };
        rule.restart(1)?;
        rule.nodes.push(frame.to_global(centroid));
        rule.weights.push(volume);
        return Ok(true);
    }
    if !space.is_affine_invariant() {
        let sides = extent(domain.bounds());
        let is_box = volume / sides.x / sides.y / sides.z > 1.0 - BOX_WITHIN;
        return if is_box {
            gauss_rule(domain.bounds(), space.degrees(), volume, rule).map(|()| true)
        } else {
            Ok(false)
        };
    }
    let (boundary, centroid) = (domain.boundary(), frame.to_global(moments.centroid()));
    let found = moments.covariance().and_then(|local| {
        let covariance = frame.inverse * local * frame.inverse.transpose();
        let image = AffineImage::recognize(boundary.points, boundary.triangles(), centroid, covariance)?;
        let table = stored_rule(image.shape, space.total_degree())?;
        is_wanted(image.shape, space.total_degree(), effort).then_some((table, image.corners))
    });
    let Some((table, corners)) = found else { return Ok(false) };
    rule.restart(table.len())?;
    place(table, &corners, volume, rule);
    Ok(true)
}

/// Stored rules owe their few nodes to symmetry. On cubes and pyramids of odd degree, that leaves their Jacobian short of
/// full rank, so that they cannot be refitted to another shape. The default effort takes those only where they save much.
fn is_wanted(shape: ReferenceShape, degree: usize, effort: u32) -> bool {
    let is_rigid = degree % 2 == 1 && matches!(shape, ReferenceShape::Cube | ReferenceShape::Pyramid);
    effort >= Options::default().effort + u32::from(is_rigid && degree < RIGID_FROM)
}

/// At degree 2, equal weights on any regular tetrahedron of the right size are exact, in a frame that makes the inertia
/// round. This takes one of the two that point at the corners of the domain's box, if it keeps clear of the walls.
pub fn four_point_rule(
    domain: &dyn Interior,
    moments: &Moments,
    walls: &Walls,
    rule: &mut Rule,
) -> Result<bool> {
    const CORNERS: [[f64; 3]; 4] = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
    let is_quadratic = moments.space().total_degree() == 2;
    let Some(spread) = moments.covariance().filter(|_| is_quadratic).and_then(Matrix3::cholesky) else {
        return Ok(false);
    };
    let (centroid, stretch) = (Vector::from(moments.centroid()), spread.unpack());
    for sign in [1.0, -1.0] {
        rule.nodes.assign(
            CORNERS.iter().map(|&corner| (centroid + stretch * Vector::from(corner) * sign).into()),
        )?;
        if rule.nodes.iter().all(|&node| walls.least_height(node) >= walls.standoff) {
            rule.nodes.iter_mut().for_each(|node| *node = domain.frame().to_global(*node));
            rule.weights.refill(CORNERS.len(), moments.volume() / 4.0)?;
            return Ok(true);
        }
    }
    Ok(false)
}

fn gauss_rule([low, high]: [[f64; 3]; 2], degrees: [usize; 3], volume: f64, rule: &mut Rule) -> Result<()> {
    let [xs, ys, zs] =
        [conical_product::<2>(degrees[0])?, conical_product(degrees[1])?, conical_product(degrees[2])?];
    rule.restart(xs.len() * ys.len() * zs.len())?;
    for z in &zs {
        for y in &ys {
            for x in &xs {
                let along = [x, y, z].map(|([_, share], _)| share);
                rule.nodes.push([0, 1, 2].map(|axis| low[axis] + along[axis] * (high[axis] - low[axis])));
                rule.weights.push(volume * (x.1 * y.1 * z.1));
            }
        }
    }
    Ok(())
}
