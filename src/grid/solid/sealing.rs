//! Closes a piece exactly, whose triangles meet only to within its grain.
//!
//! The integrals of a surface with gaps depend on the point that they are taken from, by the gaps' area times their
//! distance from it. That is no more than rounding in a compact piece, but may outweigh specks that are far apart.

use super::piece::Piece;
use crate::Result;
use crate::base::memory::{Grow, collect};
use crate::geometry::cutting::polygons::{cancel_opposite, sides_of};
use crate::geometry::primitives::simplex::is_thin;
use crate::geometry::primitives::vector::{Point, Vector, corners_of, normal_of};
use crate::geometry::solid::unfolding::is_collapsed;

/// Points are sorted along this direction, in units of the grain. No regular shape has many points across it.
const ASKEW: [f64; 3] = [0.53, 0.29, 0.18];

pub fn seal(piece: &mut Piece) -> Result<()> {
    weld(piece)?;
    let mut open = Vec::new();
    piece
        .triangles
        .iter()
        .flat_map(|triangle| sides_of(triangle))
        .try_for_each(|edge| open.try_push(edge))?;
    cancel_opposite(&mut open);
    open.sort_unstable();
    // Two open edges in a row become one, by the triangle between them. Slivers close the T-junctions, and seldom is
    // anything left. An edge that is used up ends where it starts.
    for only_slivers in [true, false] {
        for edge in 0..open.len() {
            while open[edge][0] != open[edge][1] {
                let [from, middle] = open[edge];
                let fits = |&next: &usize| {
                    let corners = corners_of(&piece.points, [from, middle, open[next][1]]);
                    open[next][1] != middle
                        && (!only_slivers
                            || is_thin(&corners.map(Point::from), normal_of(&corners), piece.grain))
                };
                let [first, end] =
                    [middle, middle + 1].map(|point| open.partition_point(|own| own[0] < point));
                let Some(next) = (first..end).find(fits) else { break };
                open[edge][1] = std::mem::replace(&mut open[next][1], middle);
                piece.triangles.try_push([from, open[edge][1], middle])?;
            }
        }
    }
    piece.triangles.retain(|&triangle| !is_collapsed(triangle));
    // Only the points of triangles count toward the piece's box.
    let (points, triangles) = (std::mem::take(&mut piece.points), std::mem::take(&mut piece.triangles));
    triangles
        .iter()
        .try_for_each(|triangle| piece.add_fan(&triangle.map(|point| points[point as usize]), 1))?;
    piece.finish();
    Ok(())
}

/// Gives points that are within the grain of each other one number.
fn weld(Piece { points, triangles, grain, .. }: &mut Piece) -> Result<()> {
    let scaled = |point: u32| Vector::from(points[point as usize]).component_div(grain);
    let mut sorted =
        collect((0..points.len() as u32).map(|point| (scaled(point).dot(&Vector::from(ASKEW)), point)))?;
    sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut names = collect(0..points.len() as u32)?;
    for (place, &(key, point)) in sorted.iter().enumerate() {
        let mut near = sorted[..place].iter().rev().take_while(|other| key - other.0 <= 2.0);
        if let Some(&(_, twin)) = near.find(|other| (scaled(other.1) - scaled(point)).amax() <= 1.0) {
            names[point as usize] = names[twin as usize];
        }
    }
    triangles.as_flattened_mut().iter_mut().for_each(|point| *point = names[*point as usize]);
    Ok(())
}
