//! A closed, oriented, validated surface, and its frame.

use nalgebra::Matrix3;

use super::access::check_magnitude;
use super::distance::Distances;
use super::edges::Edges;
use super::frame::Frame;
use super::input::Polyhedron;
use super::loops::Loops;
use super::mass::{Fitted, Mass};
use super::orientation::{Culprits, Orientation};
use super::polygon::{PLANAR_WITHIN, Rounding, TOUCHING_WITHIN};
use super::precision::Precision;
use super::repair::{Reach, Repair};
use super::signs::Signs;
use super::surface::Surface;
use super::table::Table;
use super::tree::Items;
use super::vector::{Bounds, Point, Vector, bounds_of, corners_of, largest_coordinate, noise_of, normal_of};
use super::walls::Walls;
use crate::error::fail;
use crate::memory::Grow;
use crate::numerics::simd::Isa;
use crate::{Progress, Result, Status};

/// A solid has no volume if it is no thicker than this many rounding errors.
const FLAT_WITHIN: f64 = 16.0;

/// A face may take other triangles than its fan if it is warped by less than this share of the solid, or by
/// less than half a rounding error. That changes the integrals no more than the rounding of the input does.
const HARMLESS_WARP: f64 = 1e-14;

/// The range of volumes, which leaves room for small weights and for sums.
const VOLUMES: std::ops::RangeInclusive<f64> = 1e-305..=1e305;

/// A solid, with the scratch memory to load the next one. "Local" means in the coordinates of `frame`.
#[derive(Default)]
pub struct Solid {
    pub(super) isa: Isa,
    pub(super) surface: Surface,
    /// While loading, the points in the rough frame.
    pub(super) local: Vec<Point>,
    /// How far rounding can move a local point or the surface.
    pub(super) margin: f64,
    pub(super) walls: Walls,
    pub(super) walls_ready: bool,
    pub(super) distances: Distances,
    pub(super) distances_ready: bool,
    loops: Loops,
    table: Table,
    edges: Edges,
    signs: Signs,
    repair: Repair,
    orientation: Orientation,
    face_signs: Vec<i8>,
    bounds: Bounds,
    noise: Vector,
    rough: Fitted,
    /// In the rough frame.
    mass: Mass,
    fitted: Fitted,
}

impl Solid {
    /// Checks, welds, orients and validates a polyhedron. After a failure the solid must not be used.
    pub fn load(&mut self, polyhedron: &Polyhedron, isa: Isa, progress: &mut Progress) -> Result<()> {
        (self.isa, self.walls_ready, self.distances_ready) = (isa, false, false);
        let mut precision = Precision::STRICT;
        while let Err(error) = self.build(polyhedron, precision, progress) {
            let open = error.status() == Status::OpenSurface;
            if !open && error.status() != Status::SelfIntersection {
                return Err(error);
            }
            self.loops.read(polyhedron, &mut self.table, progress)?;
            precision = precision.relaxed(&self.loops, &mut self.surface.polygon, open)?.ok_or(error)?;
        }
        Ok(())
    }

    fn build(
        &mut self,
        polyhedron: &Polyhedron,
        precision: Precision,
        progress: &mut Progress,
    ) -> Result<()> {
        self.loops.read(polyhedron, &mut self.table, progress)?;
        let gap = self.close(polyhedron, precision, progress)?;
        self.orient(polyhedron, precision, gap, progress)?;
        self.face_signs.refill(polyhedron.face_count(), 0)?;
        for (index, face) in self.loops.faces.iter().enumerate() {
            self.face_signs[face.position as usize] = self.signs.sign(index as u32);
        }
        self.fit(gap)
    }

    /// Cuts the faces into triangles that close up. Returns the widest gap that it sealed, along each axis.
    fn close(
        &mut self,
        polyhedron: &Polyhedron,
        precision: Precision,
        progress: &mut Progress,
    ) -> Result<Vector> {
        self.cut(precision, progress)?;
        let reach = Reach { tolerance: self.noise * precision.welding, everywhere: precision.everywhere };
        let needs_repair = |edges: &Edges| reach.everywhere || edges.open().next().is_some();
        if needs_repair(&self.edges)
            && self.repair.weld(&mut self.loops, &self.edges, reach, &mut self.table, progress)?
        {
            self.cut(precision, progress)?;
        }
        self.local.assign(self.loops.points.iter().map(|&point| self.rough.frame.to_local(point)))?;
        let mut gap = Vector::zeros();
        if needs_repair(&self.edges) {
            let local = (&self.local[..], self.rough.local_noise(reach.tolerance));
            self.repair.split(
                &self.loops,
                local,
                reach,
                &mut self.edges,
                &mut self.surface,
                &mut self.table,
                progress,
            )?;
            if let Some(side) = self.edges.open().next() {
                let face = polyhedron.face_number(self.loops.faces[side.face as usize].position as usize);
                let [from, to] = [side.from, side.to].map(|id| self.loops.name_in(polyhedron, face, id));
                let count = self.edges.open().count();
                fail!(
                    OpenSurface,
                    "the surface is open: no face continues face {face} across the edge from vertex {from} to \
                     vertex {to} ({count} open edges in all)"
                );
            }
            gap = self.surface.widest_seal(&self.loops.points, reach.tolerance);
        }
        if let Some((position, ends)) = self.surface.crossed {
            let face = polyhedron.face_number(position as usize);
            let [a, b, c, d] = ends.map(|id| self.loops.name_in(polyhedron, face, id));
            fail!(
                SelfIntersection,
                "face {face} crosses itself, at its sides from vertex {a} to {b} and from {c} to {d}"
            );
        }
        Ok(gap)
    }

    /// Finds the bounds, the rough frame, the triangles and the edges of the loops.
    fn cut(&mut self, precision: Precision, progress: &mut Progress) -> Result<()> {
        loop {
            self.measure()?;
            let rounding = Rounding {
                noise: self.noise,
                warp: (HARMLESS_WARP / self.rough.local_noise(self.noise)).clamp(0.5, PLANAR_WITHIN),
                overlap: TOUCHING_WITHIN * precision.touching * self.noise.max(),
            };
            if self.surface.cut(&mut self.loops, rounding, progress)? {
                return self.edges.collect(&self.loops, &mut self.table);
            }
            // The noise can only shrink with the bounds, so the next pass keeps every face.
            self.loops.sweep()?;
        }
    }

    fn measure(&mut self) -> Result<()> {
        if self.loops.faces.is_empty() {
            fail!(
                NoVolume,
                "the solid has no volume: none of its faces has an area, or they cancel in pairs"
            );
        }
        self.bounds = bounds_of(self.loops.vertices().iter().copied());
        check_magnitude(self.bounds)?;
        self.noise = noise_of(self.bounds);
        self.rough = Fitted::rough(self.loops.vertices());
        let solid = self.rough.lengths.min() > 0.0 && FLAT_WITHIN * self.rough.local_noise(self.noise) < 2.0;
        if !solid {
            fail!(NoVolume, "the solid has no volume: all its faces lie in one plane, to within rounding");
        }
        Ok(())
    }

    /// Turns the triangles outward, and finds their mass.
    fn orient(
        &mut self,
        polyhedron: &Polyhedron,
        precision: Precision,
        gap: Vector,
        progress: &mut Progress,
    ) -> Result<()> {
        let blur = self.noise * (TOUCHING_WITHIN * precision.touching) + gap;
        let tolerance = self.rough.local_noise(blur) + 8.0 * f64::EPSILON;
        let mut twisted = self.tie_faces()?;
        let connected = twisted.is_none() && self.signs.free_groups() == 1;
        if connected {
            self.surface.turn(|face| if self.signs.group(face as u32).1 { -1 } else { 1 });
            self.mass = Mass::of(
                Items { points: &self.local, triangles: &self.surface.triangles },
                self.rough.lengths,
            );
            let inward = self.mass.volume < 0.0;
            let star =
                self.mass.is_star(Items { points: &self.local, triangles: self.surface.walls() }, tolerance);
            if star {
                self.signs.relate(self.signs.group(0).0, self.signs.ground(), inward);
                if inward {
                    self.surface.turn(|_| -1);
                }
                self.mass.volume = self.mass.volume.abs();
                return Ok(());
            }
            self.surface.turn(|face| if self.signs.group(face as u32).1 { -1 } else { 1 });
        }
        // A plain sheet in place of a strongly warped fan may cross what the fan does not, so either will do.
        for unfold in [true, false] {
            if connected {
                self.signs.relate(self.signs.group(0).0, self.signs.ground(), self.mass.volume < 0.0);
            }
            let unfolded =
                self.orientation.gather(&self.loops, &mut self.surface, &self.local, tolerance, unfold)?;
            let crossing = self.orientation.solve(
                self.isa,
                (&self.local, tolerance),
                &self.edges,
                &mut self.signs,
                progress,
            )?;
            match crossing.or(twisted) {
                None => break,
                Some(_) if unfolded => twisted = self.tie_faces()?,
                Some(culprits) => return self.refuse_crossing(polyhedron, culprits),
            }
        }
        self.surface.turn(|face| self.signs.sign(face as u32));
        if connected {
            self.mass.volume = self.mass.volume.abs();
        } else {
            self.mass = Mass::of(
                Items { points: &self.local, triangles: &self.surface.triangles },
                self.rough.lengths,
            );
        }
        Ok(())
    }

    /// Starts the signs from the edges that have two faces. Returns two faces that cannot agree, if any.
    fn tie_faces(&mut self) -> Result<Option<Culprits>> {
        self.signs.reset(self.loops.faces.len())?;
        let mut twisted = None;
        for (a, b) in self.edges.hinges() {
            if !self.signs.relate(a.face, b.face, a.from == b.from) {
                twisted = Some((a.face, None));
            }
        }
        Ok(twisted)
    }

    fn refuse_crossing(&self, polyhedron: &Polyhedron, (face, other): Culprits) -> Result<()> {
        let number = |face: u32| polyhedron.face_number(self.loops.faces[face as usize].position as usize);
        match (number(face), other.map(number)) {
            (face, Some(other)) if other == face => {
                fail!(SelfIntersection, "face {face} passes through itself")
            }
            (face, Some(other)) => {
                fail!(SelfIntersection, "the surface crosses itself where face {face} meets face {other}")
            }
            (face, None) => {
                fail!(SelfIntersection, "the surface crosses itself: face {face} can turn neither way")
            }
        }
    }

    /// Checks the volume, and moves from the rough frame to the frame of inertia.
    fn fit(&mut self, gap: Vector) -> Result<()> {
        // The thickness is about twice the volume over the area.
        let thick = 2.0 * self.mass.volume > FLAT_WITHIN / 4.0 * self.noise.min() * self.mass.area;
        if !thick {
            fail!(NoVolume, "the solid has no volume: its faces cancel each other, to within rounding");
        }
        if !VOLUMES.contains(&self.volume()) {
            let exponent = self.rough.lengths.map(f64::log10).sum() + self.mass.volume.log10();
            fail!(
                TooLarge,
                "the volume is about 1e{exponent:.0}; it must be from {:e} to {:e}: scale the coordinates",
                VOLUMES.start(),
                VOLUMES.end()
            );
        }
        let normals = (0..self.surface.sheets.len()).filter_map(|face| {
            let triangles = self.surface.of_face(face);
            triangles
                .first()
                .map(|&first| normal_of(&corners_of(&self.local, first)) * triangles.len() as f64)
        });
        self.fitted = self.rough.inertial(&self.mass, &self.local[..self.loops.names.len()], normals);
        let frame = self.fitted.frame;
        self.local
            .iter_mut()
            .zip(&self.loops.points)
            .for_each(|(local, &point)| *local = frame.to_local(point));
        self.margin = self.fitted.local_noise(self.noise * 2.0 + gap) + 8.0 * f64::EPSILON;
        Ok(())
    }

    /// In the caller's coordinates: the welded vertices, then the apexes of fans.
    pub fn points(&self) -> &[Point] {
        &self.loops.points
    }

    /// The points without the apexes.
    pub fn vertices(&self) -> &[Point] {
        self.loops.vertices()
    }

    /// Outward. Their signed sum defines the solid's integrals: fans may fold, and some have no area.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.surface.triangles
    }

    /// The first of the triangles: all but the slivers that seal T-junctions.
    pub fn walls(&self) -> &[[u32; 3]] {
        self.surface.walls()
    }

    /// The position in the input of the face that a wall belongs to.
    pub fn face_of_wall(&self, wall: usize) -> usize {
        let face = self.surface.sheets.partition_point(|sheet| sheet.triangles.end as usize <= wall);
        self.loops.faces[face].position as usize
    }

    pub fn local_points(&self) -> &[Point] {
        &self.local
    }

    /// A frame in which the solid's inertia is diagonal and its box is [-1, 1]^3.
    pub fn frame(&self) -> &Frame {
        &self.fitted.frame
    }

    /// The axis-parallel box of the vertices of the faces that count.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub fn volume(&self) -> f64 {
        self.rough.volume_of(self.mass.volume)
    }

    pub fn local_volume(&self) -> f64 {
        self.mass.volume * self.rough.lengths.component_div(&self.fitted.lengths).product()
    }

    pub fn area(&self) -> f64 {
        self.mass.area / self.mass.volume * self.volume()
    }

    pub fn centroid(&self) -> Point {
        self.rough.frame.to_global(self.mass.centroid.into())
    }

    /// The mean of `(x - centroid) (x - centroid)'` over the solid.
    pub fn covariance(&self) -> Matrix3<f64> {
        let back = self.rough.frame.inverse;
        back * self.mass.covariance * back.transpose()
    }

    /// The relative change of the volume when every coordinate moves by one rounding error.
    pub fn rounding(&self) -> f64 {
        f64::EPSILON * largest_coordinate(self.bounds) * self.mass.area / self.mass.volume
    }

    /// For each input face: 1 if it turns outward, -1 if inward, 0 if it has no area or another cancels it.
    pub fn face_signs(&self) -> &[i8] {
        &self.face_signs
    }
}
