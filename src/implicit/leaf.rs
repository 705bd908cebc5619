//! A subcell in the coordinates u, v and w of its nested integrals, with its polynomials in powers of those.
//!
//! A box is 0 ≤ u, v, w ≤ 1, and a simplex is 0 ≤ w ≤ v ≤ u ≤ 1. A leaf that lacks u, or v too, has them at 1.

use super::bernstein::{Bernstein, Powers};
use super::element::{CutElement, Domain};
use super::figure::{Direction, Figure, View};
use super::subdivision::{Subcell, is_monotone, magnitudes};
use super::tuning::{SAMPLE_STEPS, STEEP_ON_WALL, TIE_WITHIN};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Vector, bounds_of};
use crate::numerics::double_double::power_of_two_under;

/// A level set on the floor or on the ceiling of a leaf.
pub struct WallFunction {
    pub powers: Powers,
    /// Whether it is monotone and steep along v.
    pub is_steep: bool,
    /// On the edges where v begins and ends.
    pub edges: [Powers; 2],
}

pub struct LeafFunction {
    pub label: usize,
    pub powers: Powers,
    /// Along w. If not, its roots are found in double-double, since doubles would misplace a fold.
    pub is_monotone: bool,
    /// On the floor and the ceiling. `None` for one on which it keeps its sign, or whose roots are not needed.
    pub walls: [Option<WallFunction>; 2],
    /// Where there is none, whether it is negative.
    pub is_negative: [bool; 2],
    /// The rounding error of a value.
    pub rounding: f64,
    /// How far along w rounding may move its root, or a point across that. Infinite if its slope may vanish.
    doubt: f64,
    /// The value under which its surface coincides with another.
    pub tie: f64,
}

pub struct Leaf {
    pub figure: Figure,
    pub domain: Domain,
    pub functions: Vec<LeafFunction>,
    /// Its origin, and the steps of w, v and u, in a frame that all elements of a cell share.
    pub origin: Vector,
    pub axes: [Vector; 3],
    pub bounds: Bounds,
    pub jacobian: f64,
    /// The gradients of w, v and u, times the Jacobian.
    pub cofactors: [Vector; 3],
    /// The widest gap between the samples of a search.
    pub step: f64,
    /// Whether it has plain slices, and one function, whose slope along w keeps away from zero.
    pub is_plain_graph: bool,
    /// A node of a side with a greater weight is in it by more than rounding.
    pub sure_weight: f64,
}

/// How steep a wall's polynomial is along v: beside its other slopes, and as a choice of v. `None` if it has no roots.
fn steepness(wall: &Bernstein) -> Option<[f64; 2]> {
    let [least, most] = wall.span();
    (least < 0.0 && most >= 0.0).then(|| {
        let slopes = |direction| magnitudes(wall.derivative_span::<1>(direction));
        let greatest =
            wall.figure.directions().iter().fold(f64::MIN_POSITIVE, |most, &own| most.max(slopes(own)[1]));
        let [least, most] = slopes(wall.figure.chain(0));
        [least / greatest, (least + 1e-3 * most) / greatest]
    })
}

impl Leaf {
    /// Positions are offsets from `anchor`, over the power of two `unit`.
    pub fn new(
        element: &CutElement,
        domain: Domain,
        (subcell, height): &(Subcell, Direction),
        anchor: Vector,
        unit: f64,
    ) -> Result<Self> {
        let figure = subcell.chart.figure;
        let bounding = if matches!(domain, Domain::Surface(_)) { 1 } else { subcell.functions.len() };
        let mut best: Option<(f64, View)> = None;
        for view in figure.upright(*height) {
            let mut score = f64::INFINITY;
            for (_, polynomial) in subcell.functions[..bounding].iter().filter(|_| figure.dimension == 3) {
                for wall in figure.floor_and_ceiling() {
                    score =
                        steepness(&polynomial.view(view.then(wall))?).map_or(score, |own| score.min(own[1]));
                }
            }
            best = best.filter(|(most, _)| *most >= score).or(Some((score, view)));
        }
        let Some((_, view)) = best else { unreachable!("each direction has a view") };
        let mut functions = Vec::new();
        for (place, (label, polynomial)) in subcell.functions.iter().enumerate() {
            let noise = element.functions[*label].noise;
            functions.try_push(LeafFunction::new(
                *label,
                polynomial.view(view)?,
                noise,
                place < bounding,
            )?)?;
        }

        let chart = subcell.chart.view(view);
        let mut edges = element.chart.edges();
        edges.columns_mut(0, figure.dimension).unscale_mut(unit);
        let place = |corner: Vector| (element.chart.corners[0] - anchor) / unit + edges * corner;
        let steps = [0, 1, 2].map(|own| {
            if own < figure.dimension { chart.step(figure.chain(own)) } else { Vector::ith(own, 1.0) }
        });
        let ([w, v, u], volume) =
            (steps.map(|step| edges * step), steps[0].dot(&steps[1].cross(&steps[2])) * edges.determinant());
        let is_quadratic = functions.iter().all(|own| own.powers.counts.iter().all(|&count| count <= 3));
        // A node's weight is less than this many times its distance from any face of the leaf, or from its chord's ends.
        const WEIGHT_OVER_DEPTH: f64 = 64.0;
        let doubt = match &functions[..] {
            [only] if element.functions.len() == 1 => only.doubt,
            _ => f64::INFINITY,
        };
        let mut leaf = Self {
            is_plain_graph: figure.dimension == 3 && functions.len() == 1 && functions[0].doubt.is_finite(),
            sure_weight: WEIGHT_OVER_DEPTH
                * (volume.abs() * doubt + edges.determinant().abs() * element.blur()),
            figure,
            domain,
            functions,
            origin: place(chart.corners[0]),
            axes: [0, 1, 2].map(|own| if own < figure.dimension { [w, v, u][own] } else { Vector::zeros() }),
            bounds: bounds_of(chart.corners[..=figure.dimension].iter().map(|&corner| place(corner).into())),
            jacobian: volume.abs(),
            cofactors: [v.cross(&u), u.cross(&w), w.cross(&v)].map(|cofactor| cofactor * volume.signum()),
            step: SAMPLE_STEPS[usize::from(!is_quadratic)],
        };
        leaf.is_plain_graph &= leaf.has_plain_slices();
        Ok(leaf)
    }

    /// Where an inner coordinate ends, given the next outer one.
    #[inline(always)]
    pub fn end(&self, outer: f64) -> f64 {
        if self.figure.is_simplex { outer } else { 1.0 }
    }

    pub fn position(&self, [w, v, u]: [f64; 3]) -> Vector {
        self.origin + self.axes[0] * w + self.axes[1] * v + self.axes[2] * u
    }

    pub fn is_surface(&self) -> bool {
        matches!(self.domain, Domain::Surface(_))
    }

    /// How many of the first functions have roots that end chords.
    pub fn bounding(&self) -> usize {
        if self.is_surface() { 1 } else { self.functions.len() }
    }

    /// Whether a line's pattern changes only where a root passes a wall.
    pub fn has_plain_lines(&self) -> bool {
        self.functions.len() <= 1 && self.functions.iter().all(|function| function.is_monotone)
    }

    /// Whether, moreover, a slice's changes only where a root passes an edge. Then no integrand is singular.
    pub fn has_plain_slices(&self) -> bool {
        let mut walls = self.functions.iter().flat_map(|function| function.walls.iter().flatten());
        self.has_plain_lines() && walls.all(|wall| wall.is_steep)
    }
}

impl LeafFunction {
    fn new(label: usize, polynomial: Bernstein, noise: f64, is_bounding: bool) -> Result<Self> {
        let (figure, size) = (polynomial.figure, polynomial.size());
        let scale = power_of_two_under(size.max(f64::MIN_POSITIVE)).recip();
        let (mut walls, mut is_negative) = ([None, None], [false; 2]);
        for (end, view) in figure.floor_and_ceiling().into_iter().enumerate().filter(|_| is_bounding) {
            let wall = polynomial.view(view)?;
            is_negative[end] = wall.coefficients[0].high < 0.0;
            if let Some([steepness, _]) = steepness(&wall) {
                let [first, second] = wall.figure.floor_and_ceiling().map(|edge| wall.view(edge));
                let edges = [first?.into_powers(scale), second?.into_powers(scale)];
                let is_steep = steepness >= STEEP_ON_WALL && wall.size() * scale >= STEEP_ON_WALL;
                walls[end] = Some(WallFunction { powers: wall.into_powers(scale), is_steep, edges });
            }
        }
        let slopes = polynomial.derivative_span::<1>(figure.chain(0));
        let powers = polynomial.into_powers(scale);
        let rounding = f64::EPSILON * powers.coefficients.iter().map(|power| power.high.abs()).sum::<f64>();
        let is_monotone = is_monotone(slopes, (100.0 * noise).min(1e-6 * size));
        Ok(Self {
            label,
            is_monotone,
            walls,
            is_negative,
            rounding,
            doubt: (noise + rounding / scale) / magnitudes(slopes)[0],
            tie: (TIE_WITHIN * noise * scale).min(1e-3),
            powers,
        })
    }
}
