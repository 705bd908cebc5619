//! What is inside a solid: chords, and the test of one point.

use super::Solid;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::geometry::search::interior::Chord;
use crate::geometry::search::tree::Items;
use crate::{Context, Result};

/// What nodes keep from the surface in local coordinates, beyond rounding, so that any inside test agrees.
const CLEARANCE: f64 = 1e-11;

impl Solid {
    /// Appends the interior segments of the local lines parallel to `axis`, whose next two coordinates are `lines`.
    ///
    /// Every point of a chord is strictly inside, even after `Frame::to_global`. A grazing line gives nothing.
    pub fn chords(&mut self, axis: usize, lines: &[[f64; 2]], out: &mut Vec<Chord>) -> Result<()> {
        self.prepare_queries(&mut Context::default())?;
        let items = Items { points: &self.local, triangles: self.surface.walls() };
        self.interior.chords(items, self.node_margin(), axis, lines, out)
    }

    /// Whether a local point may be a node: like those of chords, it is strictly inside even after
    /// `Frame::to_global`.
    pub fn admits(&mut self, local: Point) -> Result<bool> {
        Ok(self.winding_number(local, self.node_margin())? == Some(1))
    }

    /// The local distance from the surface beyond which [`Self::admits`] takes every interior point.
    pub fn standoff(&self) -> f64 {
        self.node_margin().norm()
    }

    /// Whether a point in the caller's coordinates is inside, and farther from the surface than rounding.
    pub fn contains(&mut self, point: Point) -> Result<bool> {
        Ok(self.winding_number(self.frame().to_local(point), self.margin)? == Some(1))
    }

    fn node_margin(&self) -> Vector {
        self.margin.add_scalar(CLEARANCE)
    }

    /// None within the margin of the surface.
    pub(super) fn winding_number(&mut self, local: Point, margin: Vector) -> Result<Option<i32>> {
        self.prepare_queries(&mut Context::default())?;
        let items = Items { points: &self.local, triangles: self.surface.walls() };
        self.interior.winding_number(items, margin, local)
    }

    /// Builds what chords and inside tests need. They do that themselves, but without reporting progress.
    pub fn prepare_queries(&mut self, context: &mut Context) -> Result<()> {
        if !self.interior_ready {
            let items = Items { points: &self.local, triangles: self.surface.walls() };
            self.interior.prepare(self.isa, items, context)?;
            self.interior_ready = true;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::simd::Isa;
    use crate::{Context, Polyhedron};

    const ELL: [[f64; 2]; 6] = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]];

    /// The prism of height 1 over an outline, each of whose sides is cut into `parts`.
    fn prism(outline: &[[f64; 2]], parts: usize, isa: Isa) -> Solid {
        let count = outline.len() * parts;
        let corner = |k: usize| {
            let (from, to) = (outline[k % count / parts], outline[(k % count / parts + 1) % outline.len()]);
            let share = (k % parts) as f64 / parts as f64;
            [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]), (k / count) as f64]
        };
        let vertices: Vec<Point> = (0..2 * count).map(corner).collect();
        let n = count as i64;
        let sides = (0..n).flat_map(|k| [k, (k + 1) % n, (k + 1) % n + n, k + n]);
        let indices: Vec<i64> = (0..2 * n).chain(sides).collect();
        let offsets: Vec<i64> = [0, n].into_iter().chain((0..=n).map(|k| 2 * n + 4 * k)).collect();
        let mut solid = Solid::default();
        solid.load(&Polyhedron::new(&vertices, &offsets, &indices), &mut Context::on(isa)).unwrap();
        solid
    }

    fn in_ell([x, y, z]: Point) -> bool {
        x.min(y).min(z) > 0.0 && x.max(y) < 2.0 && x.min(y) < 1.0 && z < 1.0
    }

    #[test]
    fn chords_reach_the_surface_and_stay_inside() {
        let mut random = fastrand::Rng::with_seed(1);
        for (isa, parts) in Isa::available().into_iter().flat_map(|isa| [(isa, 1), (isa, 64)]) {
            let mut solid = prism(&ELL, parts, isa);
            for axis in 0..3 {
                let lines: Vec<[f64; 2]> =
                    (0..2000).map(|_| [(); 2].map(|()| 2.0 * random.f64() - 1.0)).collect();
                let mut chords = vec![];
                solid.chords(axis, &lines, &mut chords).unwrap();
                for chord in &chords {
                    let is_inside = |t: f64| {
                        let mut local = [t; 3];
                        [local[(axis + 1) % 3], local[(axis + 2) % 3]] = lines[chord.line as usize];
                        in_ell(solid.frame().to_global(local))
                    };
                    assert!(
                        [chord.start, chord.end, chord.start.midpoint(chord.end)].into_iter().all(is_inside)
                    );
                    assert!(!is_inside(chord.start - 1e-9) && !is_inside(chord.end + 1e-9));
                }
                let volume = chords.iter().map(|chord| chord.end - chord.start).sum::<f64>() * 4.0 / 2000.0;
                assert!((volume / solid.local_volume() - 1.0).abs() < 0.06);
            }
        }
    }

    #[test]
    fn nodes_are_admitted_from_the_standoff_on() {
        let mut random = fastrand::Rng::with_seed(2);
        for (isa, parts) in Isa::available().into_iter().flat_map(|isa| [(isa, 1), (isa, 64)]) {
            let mut solid = prism(&ELL, parts, isa);
            for _ in 0..200 {
                let point = [(); 3].map(|()| 2.2 * random.f64() - 1.1);
                assert_eq!(solid.admits(point).unwrap(), in_ell(solid.frame().to_global(point)));
                for (height, is_admitted) in [(0.01, false), (10.0, true)] {
                    let over_the_floor = [random.f64(), 2.0 * random.f64(), height * solid.standoff()];
                    assert_eq!(solid.admits(solid.frame().to_local(over_the_floor)).unwrap(), is_admitted);
                }
            }
        }
    }

    #[test]
    fn the_box_of_a_parallelepiped_is_tight() {
        for outline in [
            [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
            [[0.0, 0.0], [3.0, 1.0], [8.0, 3.0], [5.0, 2.0]],
        ] {
            let solid = prism(&outline, 1, Isa::best());
            assert!(solid.local_points().as_flattened().iter().all(|x| (x.abs() - 1.0).abs() < 1e-13));
            assert!((solid.local_volume() - 8.0).abs() < 1e-13 && solid.frame().matrix.determinant() > 0.0);
        }
    }
}
