//! A closed, oriented, validated surface, and its frame.

mod doubled;
pub mod fitted;
mod interior;
mod load;
pub mod mass;
mod orient;
pub mod refusals;
mod repair;
pub mod skin;
pub mod unfolding;
mod union;

use std::sync::OnceLock;

use nalgebra::Matrix3;

use self::fitted::Fitted;
use self::mass::Mass;
use self::skin::Skin;
use super::closing::edges::Edges;
use super::closing::surface::Surface;
use super::closing::welding::Welder;
use super::input::loops::Loops;
use super::input::table::IndexTable;
use super::orienting::orientation::Orientation;
use super::orienting::signs::Signs;
use super::polygons::polygon::{Fan, Shape};
use super::primitives::vector::{Bounds, Point, Vector, largest_coordinate};
use super::search::interior::Enclosure;
use crate::Result;
use crate::numerics::simd::Isa;
use crate::space::frame::Frame;

/// A solid, with the scratch memory to load the next one. "Local" means in the coordinates of `frame`.
#[derive(Default)]
pub struct Solid {
    isa: Isa,
    surface: Surface,
    /// While loading, the points in the rough frame.
    local: Vec<Point>,
    /// How far rounding can move a local point or the surface, along each axis.
    margin: Vector,
    interior: Enclosure,
    /// Whether `interior` has been prepared, which is left until the first query.
    interior_ready: bool,
    loops: Loops,
    table: IndexTable,
    edges: Edges,
    signs: Signs,
    welder: Welder,
    orientation: Orientation,
    face_signs: Vec<i8>,
    bounds: Bounds,
    noise: Vector,
    rough: Fitted,
    /// In the rough frame.
    mass: Mass,
    fitted: Fitted,
    /// The option `uncertainty`, and what that or the estimate comes to beyond rounding.
    given_uncertainty: Option<f64>,
    coarseness: OnceLock<Vector>,
    mended: f64,
    /// The part of `mended` that lies between faces in contact.
    in_contact: f64,
    /// The skin that a repair has measured, until it is asked for.
    repaired_skin: Option<Skin>,
    /// If the surface is that of a union: for each face of the loops, the shell that it came from.
    united_shells: Option<Vec<u32>>,
    /// Whether some point sees all of the surface from inside, so that no faces touch.
    is_star: bool,
    assumed_cavities: u64,
    /// Whether a shell passes through itself.
    is_folded: bool,
    /// The faces of the loops, in order, that count although others seem to lie on them everywhere.
    covered: Vec<u32>,
}

impl Solid {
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

    /// The number of the given faces' triangles, which come before those that cap slits or seal T-junctions.
    pub fn given_triangles(&self) -> usize {
        let first_cap = self.surface.faces.get(self.loops.faces.partition_point(|face| !face.is_cap));
        first_cap.map_or(self.surface.first_seal(), |cap| cap.triangles.start as usize)
    }

    /// The position in the input of the face that a wall belongs to, or that it lies beside if it caps a slit.
    pub fn face_of_wall(&self, wall: usize) -> usize {
        self.loops.faces[self.surface.face_of(wall) as usize].position as usize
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

    pub fn centroid(&self) -> Point {
        self.rough.frame.to_global(self.mass.centroid.into())
    }

    /// The mean of `(x - centroid) (x - centroid)'` over the solid.
    pub fn covariance(&self) -> Matrix3<f64> {
        let back = self.rough.frame.inverse;
        back * self.mass.covariance * back.transpose()
    }

    /// Twice the volume over the area, which is the thickness of a plate.
    fn thickness(&self) -> f64 {
        2.0 * self.mass.volume / self.mass.area
    }

    /// The relative change of the volume when every coordinate moves by one rounding error.
    pub fn rounding(&self) -> f64 {
        f64::EPSILON * largest_coordinate(self.bounds) * self.mass.area / self.mass.volume
    }

    /// The share of the volume that mending put in doubt.
    pub fn mended(&self) -> f64 {
        self.mended
    }

    /// The bodies within others that turn the same way as those, and were taken as cavities.
    pub fn assumed_cavities(&self) -> u64 {
        self.assumed_cavities
    }

    /// Whether the surface folds through itself, or the fan of a warped face over itself. Slivers of space may then
    /// count negatively, so that no positive rule has the solid's integrals.
    pub fn has_folds(&mut self) -> Result<bool> {
        let Surface { faces, polygon, .. } = &mut self.surface;
        for (cut, face) in faces.iter().zip(&self.loops.faces) {
            let corners = self.loops.corners[face.corners()].iter().map(|&id| self.local[id as usize]);
            if cut.shape == Shape::Warped
                && !cut.triangles.is_empty()
                && polygon.unfold(corners, 0.0)? != Fan::Plain
            {
                return Ok(true);
            }
        }
        Ok(self.is_folded)
    }

    /// For each input face: 1 if it turns outward, -1 if inward, 0 if it has no area or another cancels it.
    pub fn face_signs(&self) -> &[i8] {
        &self.face_signs
    }
}
