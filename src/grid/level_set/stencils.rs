//! Values at the nodes of a grid's cell, from those at the vertices around it.
//!
//! Along each axis the stencil has order + 1 planes, with the cell in its middle unless the grid ends. The values on a
//! wall come from the vertices of its own plane alone, so the level set is continuous.

use crate::base::memory::Grow;
use crate::grid::planes::Planes;
use crate::implicit::LagrangeNodes;
use crate::{Context, Result};

pub struct Stencils<'a> {
    planes: &'a Planes,
    order: usize,
    /// For each axis, slab and node, the weight of each plane of its stencil.
    weights: [Vec<f64>; 3],
}

impl<'a> Stencils<'a> {
    pub fn new(planes: &'a Planes, order: usize, context: &mut Context) -> Result<Self> {
        let (mut own, shares) =
            (Self { planes, order, weights: Default::default() }, &LagrangeNodes::of(1, order)?.nodes);
        for axis in 0..planes.dimension() {
            for (slab, ends) in planes.along(axis).windows(2).enumerate() {
                context.poll_at(slab)?;
                let stencil = &planes.along(axis)[own.span(axis, slab)];
                let place = |plane: &f64| (plane - ends[0]) / (ends[1] - ends[0]);
                for [share, ..] in shares {
                    for plane in stencil {
                        let others = stencil.iter().filter(|other| *other != plane).map(place);
                        own.weights[axis].try_push(
                            others.map(|other| (share - other) / (place(plane) - other)).product(),
                        )?;
                    }
                }
            }
        }
        Ok(own)
    }

    fn span(&self, axis: usize, slab: usize) -> std::ops::Range<usize> {
        let count = if axis < self.planes.dimension() { self.planes.along(axis).len() } else { 1 };
        let width = count.min(self.order + 1);
        let first = slab.saturating_sub(self.order / 2).min(count - width);
        first..first + width
    }

    /// Appends the values at a cell's nodes. Where its stencil leaves a narrow band, it has the sign of its corners if they
    /// have one. `work` is scratch memory.
    pub fn add_values(
        &self,
        cell: usize,
        given: &[f64],
        work: &mut [Vec<f64>; 2],
        out: &mut Vec<f64>,
    ) -> Result<()> {
        let ([from, to], place, [nx, ny, _]) = (work, self.planes.place_of(cell), self.planes.shape());
        let (spans, dimension) =
            ([0, 1, 2].map(|axis| self.span(axis, place[axis])), self.planes.dimension());
        let vertex = |[i, j, k]: [usize; 3]| i + (nx + 1) * (j + (ny + 1) * k);
        from.clear();
        from.make_room(spans.iter().map(|span| span.len()).product())?;
        for (j, k) in spans[2].clone().flat_map(|k| spans[1].clone().map(move |j| (j, k))) {
            from.extend(&given[vertex([spans[0].start, j, k])..][..spans[0].len()]);
        }
        if let Some(far) = from.iter().find(|value| value.is_infinite()) {
            let corners = (0..1 << dimension)
                .map(|bits| given[vertex([0, 1, 2].map(|axis| place[axis] + (bits >> axis & 1)))]);
            let sign = [-1.0, 1.0].into_iter().find(|sign| corners.clone().all(|value| value * sign > 0.0));
            let end = out.len() + (self.order + 1).pow(dimension as u32);
            out.try_resize(end, sign.unwrap_or(*far))?;
            out[end - 1] = sign.unwrap_or(-far);
            return Ok(());
        }
        // Each pass takes the fastest axis, and makes it the slowest.
        for axis in 0..dimension {
            let (width, size) = (spans[axis].len(), spans[axis].len() * (self.order + 1));
            to.clear();
            to.make_room(from.len() / width * (self.order + 1))?;
            for weights in self.weights[axis][place[axis] * size..][..size].chunks_exact(width) {
                to.extend(
                    from.chunks_exact(width)
                        .map(|line| line.iter().zip(weights).map(|(a, b)| a * b).sum::<f64>()),
                );
            }
            std::mem::swap(from, to);
        }
        crate::base::memory::append(out, from)
    }
}
