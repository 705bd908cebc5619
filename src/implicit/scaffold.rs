//! A coarse model of a curved region, which steers the solvers: facets near its boundary, and points spread through it.
//!
//! Each band of each strip is a curved hexahedron, modelled by three points along each of w, v and u.

use super::quadrature::Quadrature;
use super::slice::ChordEnd;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent};
use crate::geometry::solid::fitted::Fitted;
use crate::measure::{Boundary, Facets};
use crate::space::frame::Frame;
use crate::{Context, Result};

/// At its very ends, a strip has the bands of either side. Its points lie within them by this share.
const INSET: f64 = 1e-7;
/// A face is on the boundary unless the point this far beyond it, in the leaf's coordinates, is in the region.
const BEYOND: f64 = 1e-4;
/// A face is split where it bulges by more than this, in the frame. Nodes keep about twice as much from the walls.
const BULGE: f64 = 0.01;
/// A smaller facet, in the frame, is left out.
const LEAST_FACET: f64 = 1e-3;
/// The axis-parallel box is the frame of a region that takes up this share of it.
const BOXY: f64 = 0.1;

/// The steps of a sequence that spreads evenly in a cube: the powers of the reciprocal of the root of x⁴ = x + 1.
const CUBE_STEPS: [f64; 3] = [0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_3];
/// How strongly points crowd toward the boundary, as the nodes of good rules do, and the share that they keep from it.
const CROWDING: f64 = 0.8;
const TRIM: f64 = 0.01;
/// A block gets points by this power of its volume, since small ones are the corners that high degrees need.
const SHARE_POWER: f64 = 0.8;

struct Block {
    /// With w running fastest, in the caller's coordinates.
    net: [Vector; 27],
    /// For w, v and u, whether its start and its end are on the boundary.
    is_outer: [[bool; 2]; 3],
    is_right_handed: bool,
    /// The sum of the shares of the points, up to this block.
    share: f64,
}

#[derive(Default)]
pub struct Scaffold {
    dimension: usize,
    blocks: Vec<Block>,
    points: Vec<Point>,
    local_points: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    edges: Vec<[u32; 2]>,
    drawn: usize,
    pub frame: Frame,
    pub bounds: Bounds,
    pub local_volume: f64,
}

/// From a point of a net to the next along w, v and u.
const STRIDES: [usize; 3] = [1, 3, 9];

impl Scaffold {
    /// `contains` tells of each of six points whether it is in the region.
    pub fn build(
        &mut self,
        quadrature: &mut Quadrature,
        volume: f64,
        contains: impl Fn(&[Point; 6]) -> [bool; 6],
        context: &mut Context,
    ) -> Result<()> {
        let Quadrature { anchor, unit, leaves, strips, slice, .. } = quadrature;
        let thirds =
            |[start, end]: [f64; 2]| [INSET, 0.5, 1.0 - INSET].map(|share| start + (end - start) * share);
        let mut total = 0.0;
        self.blocks.clear();
        self.drawn = 0;
        for strip in strips.iter() {
            let (leaf, first) = (&leaves[strip.leaf], self.blocks.len());
            let (place, [w, v, u]) = (|at: [f64; 3]| *anchor + leaf.position(at) * *unit, leaf.axes);
            self.dimension = leaf.figure.dimension;
            let mut form = 0;
            for layer in [1, 0, 2].into_iter().take(if self.dimension == 3 { 3 } else { 1 }) {
                slice.load(
                    leaf,
                    if self.dimension == 3 { thirds(strip.range)[layer] } else { 1.0 },
                    context,
                )?;
                if layer == 1 {
                    form = slice.form();
                }
                for (index, band) in slice.bands.iter().enumerate().filter(|_| slice.form() == form) {
                    let (mut points, limits) = ([Vector::zeros(); 9], band.limits.map(|limit| limit.at));
                    let mut depth = 0.0;
                    for (line, at) in points.chunks_exact_mut(3).zip(thirds(limits)) {
                        let ends = band.ends.map(|end| slice.height(leaf, end, at));
                        let [low, high] = [0, 1].map(|end| ends[end].or(ends[1 - end]).unwrap_or(0.0));
                        line.copy_from_slice(
                            &[low, (low + high) / 2.0, high].map(|own| place([own, at, slice.u])),
                        );
                        depth += (high - low).abs();
                    }
                    if layer == 1 {
                        let section = (strip.range[1] - strip.range[0]) * (limits[1] - limits[0]);
                        total += (leaf.jacobian * section * depth).powf(SHARE_POWER);
                        self.blocks.try_push(Block {
                            net: std::array::from_fn(|own| points[own % 9]),
                            is_outer: [
                                band.ends.map(|end| matches!(end, ChordEnd::Root(_))),
                                [false; 2],
                                [false; 2],
                            ],
                            is_right_handed: w.cross(&v).dot(&if self.dimension == 3 {
                                u
                            } else {
                                Vector::z()
                            }) > 0.0,
                            share: total,
                        })?;
                    } else {
                        self.blocks[first + index].net[9 * layer..][..9].copy_from_slice(&points);
                    }
                }
                // Where the bands are not the same after all, those in the middle stand in for them.
                for block in self.blocks[first..].iter_mut().filter(|_| layer == 1 && self.dimension == 3) {
                    let step = u * (*unit * (strip.range[1] - strip.range[0]) / 2.0);
                    (0..9).for_each(|own| {
                        (block.net[own], block.net[own + 18]) = (block.net[own] - step, block.net[own] + step)
                    });
                }
            }
            for block in &mut self.blocks[first..] {
                let beyond = std::array::from_fn(|face| {
                    let (axis, sign) = (face / 2, if face % 2 == 0 { -1.0 } else { 1.0 });
                    let centre = block.net[13 - STRIDES[axis] + 2 * STRIDES[axis] * (face % 2)];
                    (centre + leaf.axes[axis] * (sign * BEYOND * *unit)).into()
                });
                for (is_outer, is_inside) in
                    block.is_outer.as_flattened_mut().iter_mut().zip(contains(&beyond))
                {
                    *is_outer |= !is_inside;
                }
            }
        }
        self.fit_frame(volume)?;
        self.points.clear();
        self.local_points.clear();
        self.triangles.clear();
        self.edges.clear();
        (0..self.blocks.len()).try_for_each(|block| self.add_facets(block))
    }

    fn fit_frame(&mut self, volume: f64) -> Result<()> {
        let each = || self.blocks.iter().flat_map(|block| block.net.iter().map(|&point| point.into()));
        self.bounds = bounds_of(each());
        let over =
            |lengths: Vector| lengths.iter().take(self.dimension).fold(volume, |rest, length| rest / length);
        (self.frame, self.local_volume) =
            (Frame::of_box(self.bounds[0], self.bounds[1]), over(extent(self.bounds) / 2.0));
        if self.local_volume < BOXY * f64::from(1 << self.dimension) {
            self.points.clear();
            self.points.make_room(27 * self.blocks.len())?;
            self.points.extend(each());
            let oblique = if self.dimension == 3 { Fitted::rough } else { Fitted::planar }(&self.points);
            if over(oblique.lengths) > self.local_volume && over(oblique.lengths).is_finite() {
                (self.frame, self.local_volume) = (oblique.frame, over(oblique.lengths));
            }
        }
        Ok(())
    }

    fn add_facets(&mut self, block: usize) -> Result<()> {
        let Self { dimension, blocks, points, local_points, triangles, edges, frame, .. } = self;
        let (block, mut numbers) = (&blocks[block], [u32::MAX; 27]);
        let local = block.net.map(|point| Vector::from(frame.to_local(point.into())));
        points.make_room(27)?;
        local_points.make_room(27)?;
        let mut number = |place: usize| {
            if numbers[place] == u32::MAX {
                numbers[place] = points.len() as u32;
                points.push(block.net[place].into());
                local_points.push(local[place].into());
            }
            numbers[place]
        };
        for (axis, end) in (0..2 * *dimension)
            .map(|face| (face / 2, face % 2))
            .filter(|&(axis, end)| block.is_outer[axis][end])
        {
            let mut across = [1, 2].map(|next| (axis + next) % 3);
            if (end == 1) != block.is_right_handed {
                across.reverse();
            }
            // The lines of the net that each direction needs.
            let (start, [a, b]) = (2 * end * STRIDES[axis], across.map(|own| STRIDES[own]));
            let [rows, columns] = [[a, b], [b, a]].map(|[along, other]| {
                let bulges = (0..3).map(|line| start + line * other).any(|first| {
                    let (chord, half) =
                        (local[first + 2 * along] - local[first], local[first + along] - local[first]);
                    chord.cross(&half).norm_squared() > BULGE * BULGE * chord.norm_squared()
                });
                if bulges { &[[0, 1], [1, 2]][..] } else { &[[0, 2]] }
            });
            for (&[i, next_i], &[j, next_j]) in
                rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column)))
            {
                let [p, q, r, s] =
                    [[i, j], [next_i, j], [next_i, next_j], [i, next_j]].map(|[i, j]| start + i * a + j * b);
                if *dimension == 2 {
                    let [from, to] = if across[1] == 2 { [p, q] } else { [s, p] };
                    if (local[to] - local[from]).norm() > LEAST_FACET {
                        edges.try_push([from, to].map(&mut number))?;
                    }
                    continue;
                }
                for corners @ [x, y, z] in [[p, q, r], [p, r, s]] {
                    if (local[y] - local[x]).cross(&(local[z] - local[x])).norm_squared()
                        > LEAST_FACET * LEAST_FACET
                    {
                        triangles.try_push(corners.map(&mut number))?;
                    }
                }
            }
        }
        Ok(())
    }

    pub fn boundary(&self) -> Boundary<'_> {
        let facets =
            if self.dimension == 2 { Facets::Edges(&self.edges) } else { Facets::Triangles(&self.triangles) };
        Boundary { points: &self.points, local_points: &self.local_points, facets }
    }

    /// The volume that its boundary sweeps when it moves by `noise`, over its own.
    pub fn blur(&self, noise: Vector) -> f64 {
        let swept = |inward: Vector| self.frame.matrix.tr_mul(&inward).abs().dot(&noise);
        let corner = |number: u32| Vector::from(self.local_points[number as usize]);
        let of_edges = self.edges.iter().map(|&[a, b]| (corner(b) - corner(a)).cross(&Vector::z()));
        let of_triangles = self
            .triangles
            .iter()
            .map(|&[a, b, c]| (corner(b) - corner(a)).cross(&(corner(c) - corner(a))) / 2.0);
        of_edges.chain(of_triangles).map(swept).sum::<f64>() / self.local_volume
    }

    /// Appends the next points of a sequence. A few may lie outside the region.
    pub fn scatter(&mut self, count: usize, points: &mut Vec<Point>) -> Result<()> {
        let (total, first) = (self.blocks.last().map_or(0.0, |block| block.share), self.drawn);
        points.make_room(count)?;
        self.drawn += count;
        let mut blocks = self.blocks.iter().peekable();
        for index in first..first + count {
            let pick = total * ((index - first) as f64 + 0.5) / count as f64;
            while blocks.next_if(|block| block.share < pick).is_some() {}
            let Some(block) = blocks.peek() else { break };
            let basis = |axis: usize| {
                let place = (index + 1) as f64 * CUBE_STEPS[axis];
                let t = crowded(place - place as i64 as f64, block.is_outer[axis]);
                if axis == 0 {
                    [1.0 - t, 0.0, t]
                } else {
                    [(1.0 - t) * (1.0 - 2.0 * t), 4.0 * t * (1.0 - t), t * (2.0 * t - 1.0)]
                }
            };
            let (w, v, u) = (basis(0), basis(1), basis(2));
            let (net, mut offset) = (&block.net, [0.0; 3]);
            for line in 0..9 {
                let share = v[line % 3] * u[line / 3];
                for (axis, sum) in offset.iter_mut().enumerate() {
                    let from_centre = |place: usize| net[3 * line + place][axis] - net[13][axis];
                    *sum += (from_centre(0) * w[0] + from_centre(2) * w[2]) * share;
                }
            }
            points.push((net[13] + Vector::from(offset)).into());
        }
        Ok(())
    }
}

/// A map of [0, 1] into itself that is slow near the chosen ends.
fn crowded(t: f64, [start, end]: [bool; 2]) -> f64 {
    let [start, end] = [start, end].map(|is_chosen| f64::from(u8::from(is_chosen)));
    let moved = t + CROWDING * t * (1.0 - t) * (end * t - start * (1.0 - t));
    moved + TRIM * (start * (1.0 - moved) - end * moved)
}
