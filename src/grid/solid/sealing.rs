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

/// A point within so many grains of an edge is meant to lie on it.
const ON_EDGE_WITHIN: f64 = 4.0;

/// The most open edges that are compared in all pairs. A needle leaves a handful.
const MOST_SPLIT: usize = 4096;

pub fn seal(piece: &mut Piece) -> Result<()> {
    weld(piece)?;
    let mut open = Vec::new();
    piece
        .triangles
        .iter()
        .flat_map(|triangle| sides_of(triangle))
        .try_for_each(|edge| open.try_push(edge))?;
    shorten(piece, &mut open, true)?;
    if open.len() <= MOST_SPLIT {
        split(piece, &mut open)?;
    }
    shorten(piece, &mut open, true)?;
    shorten(piece, &mut open, false)?;
    piece.triangles.retain(|&triangle| !is_collapsed(triangle));
    // Only the points of triangles count toward the piece's box.
    let (points, triangles) = (std::mem::take(&mut piece.points), std::mem::take(&mut piece.triangles));
    triangles
        .iter()
        .try_for_each(|triangle| piece.add_fan(&triangle.map(|point| points[point as usize]), 1))?;
    piece.finish();
    Ok(())
}

/// Two open edges in a row become one, by the triangle between them. Slivers close the T-junctions, and seldom is
/// anything left.
fn shorten(piece: &mut Piece, open: &mut Vec<[u32; 2]>, only_slivers: bool) -> Result<()> {
    cancel_opposite(open);
    open.sort_unstable();
    // An edge that is used up ends where it starts.
    for edge in 0..open.len() {
        while open[edge][0] != open[edge][1] {
            let [from, middle] = open[edge];
            let fits = |&next: &usize| {
                let corners = corners_of(&piece.points, [from, middle, open[next][1]]);
                open[next][1] != middle
                    && (!only_slivers || is_thin(&corners.map(Point::from), normal_of(&corners), piece.grain))
            };
            let [first, end] = [middle, middle + 1].map(|point| open.partition_point(|own| own[0] < point));
            let Some(next) = (first..end).find(fits) else { break };
            open[edge][1] = std::mem::replace(&mut open[next][1], middle);
            piece.triangles.try_push([from, open[edge][1], middle])?;
        }
    }
    open.retain(|[from, to]| from != to);
    Ok(())
}

/// Leads each open edge through the ends of others that lie on it. Along a needle, the facets and the caps put one
/// corner far more than the grain apart. Their rims then share no point, and each would be closed by a copy of the other.
fn split(Piece { points, triangles, grain, .. }: &mut Piece, open: &mut Vec<[u32; 2]>) -> Result<()> {
    let (mut ends, mut stops) = (collect(open.iter().map(|edge| edge[0]))?, Vec::new());
    ends.dedup();
    for edge in 0..open.len() {
        let [from, to] = open[edge];
        let way_to = |end: u32| {
            (Vector::from(points[end as usize]) - Vector::from(points[from as usize])).component_div(grain)
        };
        let way = way_to(to);
        stops.clear();
        for &end in ends.iter().filter(|&&end| end != to) {
            let share = way_to(end).dot(&way) / way.norm_squared();
            if 0.0 < share && share < 1.0 && (way_to(end) - way * share).amax() <= ON_EDGE_WITHIN {
                stops.try_push((share, end))?;
            }
        }
        stops.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for &(_, stop) in &stops {
            let last = std::mem::replace(&mut open[edge][0], stop);
            triangles.try_push([to, last, stop])?;
            open.try_push([last, stop])?;
        }
    }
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
