//! A rule on the solid's surface in each cell of a grid.
//!
//! Every clipped triangle gets a rule of the space's total degree. Where that makes more than 4N nodes, Carathéodory's
//! elimination keeps the sums of the 4N functions f, f n_x, f n_y and f n_z with at most as many of them.

use super::cut::CutGrid;
use super::patch::Patch;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::job::{Job, JobInput, Measures, Values, append};
use crate::batch::subset::{Degrees, Selection};
use crate::geometry::primitives::simplex::{direction_and_length, doubled_area, is_thin, place, rounded};
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent};
use crate::reference::gauss::conical_product;
use crate::reference::simplices;
use crate::solvers::recombination::{Accuracy, Functions, LocalNode, Recombination};
use crate::space::PolynomialSpace;
use crate::{Context, MAX_DEGREE, Options, Result, Rule};

/// The most that one compression may change a polynomial of size 1, over the area: as for the rule of a face.
const TOLERANCE: f64 = 1e-13;

/// A cell's nodes are compressed whenever there are this many times as many as may stay, which bounds the memory.
const MOST_PENDING: usize = 256;

pub(crate) struct SurfaceJob<'a> {
    input: JobInput<'a>,
    grid: &'a CutGrid,
    degrees: Degrees<'a>,
}

impl<'a> SurfaceJob<'a> {
    pub fn new(
        (grid, cells): (&'a CutGrid, Selection<'a>),
        degrees: Degrees<'a>,
        options: &Options,
    ) -> Result<Self> {
        let input = JobInput::new(cells, options)?;
        degrees.check_space(options)?;
        degrees.total(&cells, |degree| PolynomialSpace::new(degree, options).map(most_nodes))?;
        Ok(Self { input, grid, degrees })
    }

    /// The most nodes that the job can give.
    pub fn capacity(&self) -> Result<usize> {
        let selection = &self.input.selection;
        (0..selection.len())
            .filter(|&position| self.grid.has_surface(selection.index(position)))
            .try_fold(0, |sum, position| Ok(most_nodes(self.space(position)?).saturating_add(sum)))
    }

    fn space(&self, position: usize) -> Result<PolynomialSpace> {
        PolynomialSpace::new(self.degrees.at(position), &self.input.options)
    }
}

fn most_nodes(space: PolynomialSpace) -> usize {
    4 * space.dimension()
}

#[derive(Default)]
pub(crate) struct SurfaceScratch {
    patch: Patch,
    pending: Pending,
}

/// The nodes of a cell so far, as offsets from its patch's anchor.
#[derive(Default)]
struct Pending {
    rule: Rule,
    normals: Vec<Point>,
    recombination: Recombination,
    residual: f64,
}

impl Job for SurfaceJob<'_> {
    type Scratch = SurfaceScratch;

    fn selection(&self) -> Selection<'_> {
        self.input.selection
    }

    fn compute(
        &self,
        position: usize,
        SurfaceScratch { patch, pending }: &mut SurfaceScratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Measures> {
        let (grid, index) = (self.grid, self.input.selection.index(position));
        let measures = Measures { mended: grid.mended, ..Measures::default() };
        if grid.clip(index, patch, context)?.is_none() {
            return Ok(measures);
        }
        let (space, conical) = (self.space(position)?, &mut Vec::new());
        let reference = match space.total_degree() {
            degree if degree <= MAX_DEGREE as usize => simplices::triangle(degree),
            degree => {
                *conical = conical_product(degree)?;
                &conical[..]
            }
        };
        pending.rule.restart(0)?;
        pending.normals.clear();
        pending.residual = 0.0;
        for (triangle, polygon) in patch.polygons() {
            let Some(normal) = outward_normal(grid, triangle) else { continue };
            for side in polygon[1..].windows(2) {
                pending.add([polygon[0], side[0], side[1]], normal, reference)?;
            }
            if pending.rule.len() > MOST_PENDING * most_nodes(space) {
                pending.compress(&self.input, space, context)?;
            }
        }
        if pending.rule.len() > most_nodes(space) {
            pending.compress(&self.input, space, context)?;
        }
        let [low, high] = grid.planes.bounds_of_cell(index);
        let placed = |node: &Point| [0, 1, 2].map(|k| (patch.anchor[k] + node[k]).clamp(low[k], high[k]));
        values.nodes.make_room(pending.rule.len())?;
        values.nodes.extend(pending.rule.nodes.iter().map(placed));
        append(&mut values.weights, &pending.rule.weights)?;
        append(&mut values.normals, &pending.normals)?;
        Ok(Measures { residual: pending.residual, ..measures })
    }
}

/// That of the whole triangle, since a fragment may be too small to have one. `None` for a sliver of no area.
fn outward_normal(grid: &CutGrid, triangle: u32) -> Option<Vector> {
    let corners = grid.corners(triangle);
    let doubled = rounded(doubled_area(&corners));
    let is_sliver = triangle as usize >= grid.first_seal && is_thin(&corners, doubled, grid.noise);
    (!is_sliver && doubled.amax() > 0.0).then(|| direction_and_length(doubled).0)
}

impl Pending {
    fn add(&mut self, corners: [Point; 3], normal: Vector, reference: &[([f64; 3], f64)]) -> Result<()> {
        let area = rounded(doubled_area(&corners)).dot(&normal) / 2.0;
        // Smaller weights could round to zero.
        if area > f64::MIN_POSITIVE {
            self.rule.nodes.make_room(reference.len())?;
            self.rule.weights.make_room(reference.len())?;
            place(reference, &corners, area, &mut self.rule);
            self.normals.try_resize(self.rule.len(), normal.into())?;
        }
        Ok(())
    }

    fn compress(&mut self, input: &JobInput, space: PolynomialSpace, context: &mut Context) -> Result<()> {
        let Self { rule, normals, recombination, .. } = self;
        let bounds = bounds_of(rule.nodes.iter().copied());
        let half = extent(bounds) / 2.0;
        let center = Vector::from(bounds[0]) + half;
        let scale = half.map(|half| if half > f64::MIN_POSITIVE { half.recip() } else { 0.0 });
        recombination.nodes.assign(rule.nodes.iter().zip(&rule.weights).map(|(&node, &weight)| {
            LocalNode { local: (Vector::from(node) - center).component_mul(&scale).into(), weight }
        }))?;
        let is_flat = normals.iter().all(|normal| *normal == normals[0]);
        let functions = if is_flat { Functions::of(space) } else { Functions::of(space).times(normals) };
        let residual = recombination.reduce(input.isa, functions, Accuracy::Sums, context)?;
        if residual > TOLERANCE || residual.is_nan() {
            fail!(
                NoRule,
                "compressing its surface rule left a residual of {residual:.1e}, over {TOLERANCE:e}"
            );
        }
        self.residual += residual;
        let mut count = 0;
        for (place, weight) in recombination.kept() {
            (rule.nodes[count], rule.weights[count], normals[count]) =
                (rule.nodes[place], weight, normals[place]);
            count += 1;
        }
        rule.nodes.truncate(count);
        rule.weights.truncate(count);
        normals.truncate(count);
        Ok(())
    }
}
