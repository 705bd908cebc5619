//! The choices that a caller can make.

use super::error::fail;
use crate::Result;

/// Which polynomials a rule of degree n integrates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Space {
    /// P_n: every x^i y^j z^k with i + j + k ≤ n.
    #[default]
    Total,
    /// Q_n: every x^i y^j z^k with each exponent up to n, or up to its entry of [`Options::axis_degrees`].
    Tensor,
}

/// Which region the faces of a solid, or the edges of a polygon, stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fill {
    /// What they enclose an odd number of times, whichever way each turns. They may not cross.
    #[default]
    EvenOdd,
    /// The union of their bodies, which may overlap, nest or repeat. A shell that turns inward within a body is its
    /// cavity. Holes in the surface are capped, as far as [`Options::mend`] allows.
    Union,
}

/// A side of the shape that cuts a grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    /// The shape itself.
    #[default]
    Inside,
    /// The rest of the grid.
    Outside,
}

/// Where the candidates for nodes come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Candidates {
    /// Points on chords of the solid, in its frame of inertia. Works for any shape.
    #[default]
    Chords,
    /// The paper's: Halton points in the axis-parallel box, kept where they are inside.
    Halton,
    /// As `Halton`, from a tensor grid.
    Grid,
    /// As `Halton`, from uniform random points of [`Options::seed`].
    Random,
}

/// How nodes are chosen among the candidates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extraction {
    /// Lawson-Hanson NNLS that adds several well-separated candidates a step.
    #[default]
    DeviationMaximization,
    /// Lawson-Hanson NNLS that adds one candidate a step.
    LawsonHanson,
    /// QR with column pivoting. The weights may be negative.
    PivotedQr,
}

impl Extraction {
    /// This one if its weights are positive, and the default otherwise.
    pub(crate) fn positive(self) -> Self {
        if self == Self::PivotedQr { Self::default() } else { self }
    }
}

/// The vector instructions of the dense work. Rules differ between them, and are equally valid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstructionSet {
    /// The widest that the processor has.
    #[default]
    Best,
    /// Plain code, for any processor.
    Portable,
    /// AVX2 with FMA, on x86-64.
    Avx2,
    /// AVX-512, on x86-64.
    Avx512,
    /// NEON, on AArch64.
    Neon,
}

/// The options of every call. Start from the defaults, and set fields.
///
/// ```
/// let mut options = tetrafreeq::Options::default();
/// options.candidates = tetrafreeq::Candidates::Halton;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Where the candidates come from.
    pub candidates: Candidates,
    /// How nodes are chosen among them.
    pub extraction: Extraction,
    /// The paper's K: points drawn in the box in the first round. 0 is its 8 N vol(box) / vol(solid).
    /// Chords ignore it.
    pub initial_points: u64,
    /// The paper's θ: the factor on the points from round to round. Over 1; default 4. Chords ignore it.
    pub growth: f64,
    /// The paper's ε: the largest [`Report::residual`](crate::Report::residual) that is accepted. Default 1e-14.
    /// Where many rounds cannot reach it, half of what rounding the input already costs is added.
    pub tolerance: f64,
    /// The most rounds of candidates, from 1 to [`MAX_ROUNDS`], which is the default.
    pub max_rounds: u32,
    /// The seed of [`Candidates::Random`].
    pub seed: u64,
    /// How hard a compact rule tries for fewer nodes, from 1 to [`MAX_EFFORT`]. Default 3.
    pub effort: u32,
    /// Threads of a call on a mesh or a grid. Default 1; 0 is one for each core.
    pub threads: u32,
    /// The vector instructions to use.
    pub instruction_set: InstructionSet,
    /// Rules on faces take a face as planar if it is warped by less than this share of its size, as from single
    /// precision or short text. The divergence theorem then holds only to that warp. From 0, the default, to 0.1.
    pub flatness: f64,
    /// The largest share of a solid's volume that mending slits and folds may put in doubt. From 0, which mends
    /// nothing, to 1. Default 5e-3.
    pub mend: f64,
    /// How far the coordinates of solids and faces may be from those that were meant. Faces that near each other are
    /// in contact. `None`, the default, estimates it from the data, and 0 takes every digit literally.
    pub uncertainty: Option<f64>,
    /// Which region the faces stand for.
    pub fill: Fill,
    /// A rule on a surface is exact on each polynomial times up to so many components of the normal: 1, the default,
    /// or 2, as Nitsche's method needs in elasticity.
    pub normal_degree: u32,
    /// The side whose parts of the cells and the walls of a cut grid get rules.
    pub side: Side,
    /// Each surface node of a cut grid names the cell on its outer side, and each such cell has a rule of its own.
    pub beyond: bool,
    /// Faces that bound no solid may cut a grid too, as an open patch, which has only surface rules.
    pub open_patch: bool,
    /// Which polynomials are integrated.
    pub space: Space,
    /// In a tensor-product space, the degrees along x, y and z. `None`, the default, stands for the call's degree.
    pub axis_degrees: [Option<u32>; 3],
    /// The point p of [`Self::power`]. In the plane, its z is 0, or its height over the plane.
    pub source: [f64; 3],
    /// The weights of a rule, and the moments, hold |x - p| to this power. It is within ±[`MAX_POWER`], and over minus the
    /// dimension unless p is outside. Default 0.
    pub power: f64,
}

/// The most rounds of candidates in one call.
pub const MAX_ROUNDS: u32 = 16;

/// The highest [`Options::effort`].
pub const MAX_EFFORT: u32 = 10;

/// The largest magnitude of [`Options::power`]. At this one, a factor of 35 in the distance spans all doubles.
pub const MAX_POWER: u32 = 200;

impl Default for Options {
    fn default() -> Self {
        Self {
            candidates: Candidates::default(),
            extraction: Extraction::default(),
            initial_points: 0,
            growth: 4.0,
            tolerance: 1e-14,
            max_rounds: MAX_ROUNDS,
            seed: 0,
            effort: 3,
            threads: 1,
            instruction_set: InstructionSet::default(),
            flatness: 0.0,
            mend: 5e-3,
            uncertainty: None,
            fill: Fill::default(),
            normal_degree: 1,
            side: Side::default(),
            beyond: false,
            open_patch: false,
            space: Space::default(),
            axis_degrees: [None; 3],
            source: [0.0; 3],
            power: 0.0,
        }
    }
}

impl Options {
    /// Refuses a tensor-product space, on behalf of `rules` that have a total degree.
    pub(crate) fn require_total_degree(&self, rules: &str) -> Result<()> {
        if self.space != Space::Total {
            fail!(BadOption, "{rules} have a total degree: they cannot serve a tensor-product space");
        }
        Ok(())
    }

    /// The most nodes of a reduced rule on a surface in `variables` dimensions, over the dimension of its space. That is
    /// the number of independent products of the components of a unit normal.
    pub(crate) fn normal_products(&self, variables: usize) -> usize {
        let degree = self.normal_degree as usize;
        if variables == 2 { 2 * degree + 1 } else { (degree + 1).pow(2) }
    }

    pub(crate) fn has_source(&self) -> bool {
        self.power != 0.0
    }

    /// Refuses a source, on behalf of `results` that cannot hold its weight.
    pub(crate) fn require_no_source(&self, results: &str) -> Result<()> {
        if self.has_source() {
            fail!(BadOption, "{results} cannot have a source, but power is {}", self.power);
        }
        Ok(())
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.power.is_nan() || self.power.abs() > MAX_POWER.into() {
            fail!(BadOption, "power is {}; it must be from -{MAX_POWER} to {MAX_POWER}", self.power);
        }
        // A z that is not a number stands for a source with two coordinates.
        let [x, y, z] = self.source;
        if !(x.is_finite() && y.is_finite()) || z.is_infinite() {
            fail!(BadOption, "source is {:?}; it must be finite", self.source);
        }
        if !(self.growth > 1.0 && self.growth.is_finite()) {
            fail!(BadOption, "growth is {}; it must be finite and over 1", self.growth);
        }
        if !(self.tolerance > 0.0 && self.tolerance < 1.0) {
            fail!(BadOption, "tolerance is {:e}; it must be between 0 and 1", self.tolerance);
        }
        if !(0.0..=0.1).contains(&self.flatness) {
            fail!(BadOption, "flatness is {}; it must be from 0 to 0.1", self.flatness);
        }
        if !(0.0..=1.0).contains(&self.mend) {
            fail!(BadOption, "mend is {}; it must be from 0 to 1", self.mend);
        }
        if let Some(distance) = self.uncertainty.filter(|distance| !(0.0..f64::INFINITY).contains(distance)) {
            fail!(BadOption, "uncertainty is {distance}; it must be a finite distance, or 0");
        }
        if !(1..=2).contains(&self.normal_degree) {
            fail!(BadOption, "normal_degree is {}; it must be 1 or 2", self.normal_degree);
        }
        if self.space == Space::Total && self.axis_degrees != [None; 3] {
            fail!(BadOption, "a degree for each axis needs the tensor-product space");
        }
        if !(1..=MAX_ROUNDS).contains(&self.max_rounds) {
            fail!(BadOption, "max_rounds is {}; it must be from 1 to {MAX_ROUNDS}", self.max_rounds);
        }
        if !(1..=MAX_EFFORT).contains(&self.effort) {
            fail!(BadOption, "effort is {}; it must be from 1 to {MAX_EFFORT}", self.effort);
        }
        Ok(())
    }
}
