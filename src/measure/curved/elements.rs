//! A union of isoparametric elements. Its dense rule is a rule of each reference cell, of so high a degree that it
//! integrates a polynomial of the map, times the Jacobian.

use nalgebra::Matrix3;

use super::{Approximation, Pieces, crowd};
use crate::base::memory::Grow;
use crate::geometry::curved::element::MappedElement;
use crate::geometry::primitives::simplex::segment_reference;
use crate::geometry::primitives::vector::{Point, Vector, greater};
use crate::measure::nodes::NodeSink;
use crate::numerics::double_double::Dd;
use crate::reference::simplices::{tetrahedron, triangle};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, MAX_DEGREE, Result};

/// The local distance from a side that its facets aim at, in the plane and in space, and the most of them along an edge.
/// Finer ones cost the search for a compact rule more time than they save.
const FACET_ERROR: [f64; 2] = [2e-3, 2e-2];
const MOST_PARTS: [f64; 2] = [32.0, 4.0];

/// Nodes that go to the sink at once.
const RUN: usize = 1 << 10;

#[derive(Default)]
pub struct Elements {
    /// The first `count` are in use, each with the sign of its Jacobian.
    slots: Vec<(MappedElement, i8)>,
    count: usize,
    /// Pairs of an element and a side of it that no other one has.
    pub outer_sides: Vec<[usize; 2]>,
}

impl Elements {
    pub fn clear(&mut self) {
        self.count = 0;
        self.outer_sides.clear();
    }

    /// Memory for one more element, which [`Self::keep`] then takes in.
    pub fn spare(&mut self) -> Result<&mut MappedElement> {
        if self.count == self.slots.len() {
            self.slots.try_push(Default::default())?;
        }
        Ok(&mut self.slots[self.count].0)
    }

    pub fn keep(&mut self, sign: i8) {
        self.slots[self.count].1 = sign;
        self.count += 1;
    }

    pub fn all(&self) -> &[(MappedElement, i8)] {
        &self.slots[..self.count]
    }
}

/// Makes `rule` one of a degree on the simplex of an element's reference cell.
fn simplex_rule(element: &MappedElement, degree: usize, rule: &mut Vec<(Vector, f64)>) -> Result<()> {
    let topology = element.topology();
    match topology.simplex_axes() {
        2 if degree <= MAX_DEGREE as usize => rule.assign(
            triangle(degree).iter().map(|&([_, x, y], weight)| (Vector::new(x, y, 0.0), weight / 2.0)),
        ),
        3 if degree <= MAX_DEGREE as usize => rule.assign(
            tetrahedron(degree).iter().map(|&([_, x, y, z], weight)| (Vector::new(x, y, z), weight / 6.0)),
        ),
        axes => {
            // Collapsing multiplies by a power of each coordinate, which is that axis's number.
            let [xs, ys, zs] = [0, 1, 2].map(|axis| gauss((axis < axes).then_some(degree + axis)));
            let (xs, ys, zs) = (xs?, ys?, zs?);
            rule.clear();
            rule.make_room(xs.len() * ys.len() * zs.len())?;
            for (&([_, y], y_weight), &([_, z], z_weight)) in
                ys.iter().flat_map(|y| zs.iter().map(move |z| (y, z)))
            {
                rule.extend(xs.iter().map(|&([_, x], x_weight)| {
                    let (at, volume) = topology.collapse(Vector::new(x, y, z));
                    (at, volume * x_weight * y_weight * z_weight)
                }));
            }
            Ok(())
        }
    }
}

/// Gauss's rule, or the one node 0.
fn gauss(degree: Option<usize>) -> Result<&'static [([f64; 2], f64)]> {
    degree.map_or(Ok(&[([1.0, 0.0], 1.0)]), segment_reference)
}

impl Pieces for Elements {
    fn variables(&self) -> usize {
        self.slots[0].0.topology().dimension()
    }

    fn count(&self) -> usize {
        self.count
    }

    fn element(&self) -> Option<&MappedElement> {
        (self.count == 1).then(|| &self.slots[0].0)
    }

    fn outline(&self, points: &mut Vec<Point>) -> Result<Matrix3<f64>> {
        for (element, _) in self.all() {
            points.make_room(element.nodes.len())?;
            points.extend(element.nodes.iter().map(|node| Point::from(element.anchor + node)));
        }
        let first = &self.slots[0].0;
        Ok(first.image(first.topology().centre()).jacobian)
    }

    fn place(
        &self,
        space: PolynomialSpace,
        _: &Frame,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<f64> {
        let (mut volume, mut base) = (Dd::ZERO, Vec::new());
        for (element, sign) in self.all() {
            let (axes, dimension) = (element.topology().simplex_axes(), element.topology().dimension());
            // Each column of the Jacobian has the map's degree, less one along its own axis.
            let degree = |own_axes: usize| match element.is_affine() {
                true => space.total_degree(),
                false => element.order * (space.total_degree() + dimension) - own_axes,
            };
            simplex_rule(element, degree(axes), &mut base)?;
            let [ys, zs] = [1, 2].map(|axis| gauss((axes..dimension).contains(&axis).then(|| degree(1))));
            let (ys, zs, base) = (ys?, zs?, &base);
            let shifts =
                zs.iter().flat_map(|z| ys.iter().map(move |y| (Vector::new(0.0, y.0[1], z.0[1]), y.1 * z.1)));
            let mut points = shifts.flat_map(|(shift, share)| {
                base.iter().map(move |&(at, weight)| (at + shift, weight * share))
            });
            let count = base.len() * ys.len() * zs.len();
            for run in (0..count).step_by(RUN).map(|first| RUN.min(count - first)) {
                context.poll()?;
                let rule = &mut sink.room(run, context)?.rule;
                element.map(context.isa, points.by_ref().take(run), |image, share| {
                    // The Jacobian may vanish to within rounding.
                    let weight = share * image.jacobian.determinant() * f64::from(*sign);
                    if weight > 0.0 {
                        rule.nodes.push((element.anchor + image.offset).into());
                        rule.weights.push(weight);
                        volume = volume + Dd::from(weight);
                    }
                });
            }
        }
        Ok(volume.rounded())
    }

    fn scatter(&self, piece: usize, mut at: Point, margin: f64) -> Option<Point> {
        let element = &self.slots[piece].0;
        let (axes, dimension) = (element.topology().simplex_axes(), element.topology().dimension());
        crowd(&mut at[..axes], margin);
        at[axes..dimension].chunks_mut(1).for_each(|own| crowd(own, margin));
        at[dimension..].fill(0.0);
        let image = element.image(at.into());
        // This is about the least width that the element has there.
        let [x, y, z] = [0, 1, 2].map(|axis| image.jacobian.column(axis) / element.size());
        let widest = x.cross(&y).norm() * f64::from(dimension == 3) + y.cross(&z).norm() + z.cross(&x).norm();
        let width = element.size() * x.cross(&y).dot(&z).abs() / widest;
        (margin * width > 2.0 * element.noise).then(|| (element.anchor + image.offset).into())
    }

    fn holds(&self, point: Point) -> bool {
        self.all().iter().any(|(element, _)| element.holds(point))
    }

    fn approximate(&self, frame: &Frame, facets: &mut Approximation, context: &Context) -> Result<()> {
        for &[element, side] in &self.outer_sides {
            let (element, sign) = &self.slots[element];
            let (reference, kind) = (element.topology().side(side), element.topology().dimension() - 2);
            let local = |at: Vector| frame.matrix * element.image(at).offset;
            let (rows, mut bulges) = (if kind == 0 { 0..1 } else { 0..4 }, [0.0; 2]);
            if !element.has_flat_side(side) {
                // The heights of some points over the plane through three corners.
                let [origin, next] = [0.0, 1.0].map(|a| local(reference.at(a, 0.0).0));
                let across = if kind == 0 { Vector::z() } else { local(reference.at(0.0, 1.0).0) - origin };
                let outward =
                    (next - origin).cross(&across).try_normalize(0.0).unwrap_or_default() * f64::from(*sign);
                let thirds = rows.flat_map(|j| (0..4).map(move |i| [i, j].map(|own| f64::from(own) / 3.0)));
                element.map(context.isa, thirds.map(|[a, b]| (reference.at(a, b).0, ())), |image, ()| {
                    let height = (frame.matrix * image.offset - origin).dot(&outward);
                    bulges = [greater(bulges[0], -height), greater(bulges[1], height)];
                });
            }
            let parts =
                ((bulges[0] + bulges[1]) / FACET_ERROR[kind]).sqrt().ceil().clamp(1.0, MOST_PARTS[kind]);
            // The nodes of one element move in its reference cell, and hardly need facets.
            let parts = if self.count == 1 { 1.0 } else { parts };
            facets.excess = facets.excess.max(bulges[0] / (parts * parts));

            let (first, parts) = (facets.points.len() as u32, parts as u32);
            let last = |row: u32| if reference.corners == 3 { parts - row } else { parts };
            let places = (0..=parts * kind as u32)
                .flat_map(|row| (0..=last(row)).map(move |i| [i, row].map(f64::from)));
            let at = |[i, j]: [f64; 2]| {
                reference.origin + (reference.axes[0] * i + reference.axes[1] * j) / f64::from(parts)
            };
            facets.points.make_room((parts as usize + 1).pow(kind as u32 + 1))?;
            element.map(context.isa, places.map(|place| (at(place), ())), |image, ()| {
                facets.points.push((element.anchor + image.offset).into());
            });
            let turned = |a: u32, b: u32| if *sign > 0 { [a, b] } else { [b, a] };
            if kind == 0 {
                (first..first + parts).try_for_each(|from| facets.edges.try_push(turned(from, from + 1)))?;
                continue;
            }
            let mut below = first;
            for row in 0..parts {
                let above = below + last(row) + 1;
                let upright = (0..last(row)).map(|i| (above + i, turned(below + i, below + i + 1)));
                let hanging = (0..last(row + 1)).map(|i| (below + i + 1, turned(above + i + 1, above + i)));
                upright
                    .chain(hanging)
                    .try_for_each(|(tip, [a, b])| facets.triangles.try_push([a, b, tip]))?;
                below = above;
            }
        }
        Ok(())
    }
}
