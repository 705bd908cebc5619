//! `tfq_options` becomes [`Options`], a [`Convention`] and callbacks.

use std::ops::ControlFlow;
use std::ptr;

use super::constants::*;
use super::float_mode::FloatMode;
use super::pointers::Convention;
use super::types::tfq_options;
use super::workspace::tfq_workspace;
use super::{handles, sized};
use crate::base::error::fail;
use crate::base::guard::unguarded;
use crate::{
    Candidates, EdgeKind, Error, Extraction, Fill, IndexBase, InstructionSet, Kind, Options, Result, Side,
    Space, Status,
};

const INDEX_BASES: [(i32, IndexBase); 2] = [(0, IndexBase::Zero), (1, IndexBase::One)];
const IS_COLUMN_MAJOR: [(i32, bool); 2] = [(TFQ_ROW_MAJOR, false), (TFQ_COLUMN_MAJOR, true)];
const SPACES: [(i32, Space); 2] = [(TFQ_SPACE_TOTAL, Space::Total), (TFQ_SPACE_TENSOR, Space::Tensor)];
const SIDES: [(i32, Side); 2] = [(TFQ_SIDE_INSIDE, Side::Inside), (TFQ_SIDE_OUTSIDE, Side::Outside)];
const FILLS: [(i32, Fill); 2] = [(TFQ_FILL_EVEN_ODD, Fill::EvenOdd), (TFQ_FILL_UNION, Fill::Union)];
const CANDIDATES: [(i32, Candidates); 4] = [
    (TFQ_CANDIDATES_CHORDS, Candidates::Chords),
    (TFQ_CANDIDATES_HALTON, Candidates::Halton),
    (TFQ_CANDIDATES_GRID, Candidates::Grid),
    (TFQ_CANDIDATES_RANDOM, Candidates::Random),
];
const EXTRACTIONS: [(i32, Extraction); 3] = [
    (TFQ_EXTRACTION_DEVIATION_MAXIMIZATION, Extraction::DeviationMaximization),
    (TFQ_EXTRACTION_LAWSON_HANSON, Extraction::LawsonHanson),
    (TFQ_EXTRACTION_PIVOTED_QR, Extraction::PivotedQr),
];
const INSTRUCTION_SETS: [(i32, InstructionSet); 5] = [
    (TFQ_INSTRUCTION_SET_BEST, InstructionSet::Best),
    (TFQ_INSTRUCTION_SET_PORTABLE, InstructionSet::Portable),
    (TFQ_INSTRUCTION_SET_AVX2, InstructionSet::Avx2),
    (TFQ_INSTRUCTION_SET_AVX512, InstructionSet::Avx512),
    (TFQ_INSTRUCTION_SET_NEON, InstructionSet::Neon),
];

fn choice<T: Copy>(name: &str, code: i32, choices: &[(i32, T)]) -> Result<T> {
    match choices.iter().find(|choice| choice.0 == code) {
        Some(choice) => Ok(choice.1),
        None => {
            let codes: Vec<i32> = choices.iter().map(|choice| choice.0).collect();
            fail!(BadOption, "{name} is {code}; it must be one of {codes:?}")
        }
    }
}

pub fn kind(code: i32) -> Result<Kind> {
    let kinds = [
        (TFQ_KIND_DEFAULT, Kind::Default),
        (TFQ_KIND_COMPACT, Kind::Compact),
        (TFQ_KIND_BOX, Kind::Box),
        (TFQ_KIND_DENSE, Kind::Dense),
    ];
    choice("kind", code, &kinds).map_err(as_argument)
}

pub fn edge_kind(code: i32) -> Result<EdgeKind> {
    let kinds = [(TFQ_EDGE_KIND_GAUSS, EdgeKind::Gauss), (TFQ_EDGE_KIND_LOBATTO, EdgeKind::Lobatto)];
    choice("kind", code, &kinds).map_err(as_argument)
}

fn as_argument(error: Error) -> Error {
    Error::new(Status::BadArgument, error.to_string())
}

fn unsigned<T: TryFrom<i64>>(name: &str, value: impl Into<i64>) -> Result<T> {
    let value = value.into();
    T::try_from(value).or_else(|_| fail!(BadOption, "{name} is {value}; it cannot be negative"))
}

fn switch(name: &str, value: impl Into<i64>) -> Result<bool> {
    match value.into() {
        value @ (0 | 1) => Ok(value == 1),
        value => fail!(BadOption, "{name} is {value}; it must be 0 or 1"),
    }
}

fn axis_degrees(raw: &tfq_options) -> Result<[Option<u32>; 3]> {
    // A program that is older than these fields may fill its options with zeros.
    if raw.space == TFQ_SPACE_TOTAL && raw.axis_degrees == [0; 3] {
        return Ok([None; 3]);
    }
    if raw.axis_degrees.iter().any(|&degree| degree < -1) {
        fail!(
            BadOption,
            "axis_degrees is {:?}; each must be a degree, or -1 for the call's",
            raw.axis_degrees
        );
    }
    Ok(raw.axis_degrees.map(|degree| u32::try_from(degree).ok()))
}

impl Default for tfq_options {
    fn default() -> Self {
        let options = Options::default();
        Self {
            size: size_of::<Self>() as i64,
            index_base: 0,
            layout: TFQ_ROW_MAJOR,
            candidates: TFQ_CANDIDATES_CHORDS,
            extraction: TFQ_EXTRACTION_DEVIATION_MAXIMIZATION,
            max_rounds: options.max_rounds as i32,
            effort: options.effort as i32,
            threads: options.threads as i32,
            instruction_set: TFQ_INSTRUCTION_SET_BEST,
            initial_points: options.initial_points as i64,
            seed: options.seed as i64,
            growth: options.growth,
            flatness: options.flatness,
            mend: options.mend,
            space: TFQ_SPACE_TOTAL,
            axis_degrees: [-1; 3],
            tolerance: options.tolerance,
            progress: None,
            receive_candidates: None,
            user_data: ptr::null_mut(),
            workspace: ptr::null_mut(),
            uncertainty: -1.0,
            side: TFQ_SIDE_INSIDE,
            beyond: 0,
            open_patch: 0,
            source: options.source,
            power: options.power,
            fill: TFQ_FILL_EVEN_ODD,
            normal_degree: options.normal_degree as i32,
        }
    }
}

/// The caller's options, checked.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub options: Options,
    pub convention: Convention,
    raw: tfq_options,
}

impl Settings {
    /// # Safety
    /// `source` is null or points to options, whose callbacks may be called while the settings live.
    pub unsafe fn read(source: *const tfq_options) -> Result<Self> {
        if source.is_null() {
            return Ok(Self::default());
        }
        // SAFETY: the caller's promise.
        let raw = unsafe { sized::read("options", source, tfq_options::default(), Status::BadOption) }?;
        let convention = Convention {
            index_base: choice("index_base", raw.index_base, &INDEX_BASES)?,
            column_major: choice("layout", raw.layout, &IS_COLUMN_MAJOR)?,
        };
        let options = Options {
            candidates: choice("candidates", raw.candidates, &CANDIDATES)?,
            extraction: choice("extraction", raw.extraction, &EXTRACTIONS)?,
            initial_points: unsigned("initial_points", raw.initial_points)?,
            growth: raw.growth,
            flatness: raw.flatness,
            tolerance: raw.tolerance,
            max_rounds: unsigned("max_rounds", raw.max_rounds)?,
            seed: raw.seed as u64,
            effort: unsigned("effort", raw.effort)?,
            threads: unsigned("threads", raw.threads)?,
            instruction_set: choice("instruction_set", raw.instruction_set, &INSTRUCTION_SETS)?,
            mend: raw.mend,
            source: raw.source,
            power: raw.power,
            uncertainty: if raw.uncertainty < 0.0 { None } else { Some(raw.uncertainty) },
            side: choice("side", raw.side, &SIDES)?,
            beyond: switch("beyond", raw.beyond)?,
            open_patch: switch("open_patch", raw.open_patch)?,
            fill: choice("fill", raw.fill, &FILLS)?,
            normal_degree: unsigned::<u32>("normal_degree", raw.normal_degree)?.max(1),
            space: choice("space", raw.space, &SPACES)?,
            axis_degrees: axis_degrees(&raw)?,
        };
        options.check()?;
        Ok(Self { options, convention, raw })
    }

    /// # Safety
    /// The options' workspace is null, or is not freed during `'a`.
    pub unsafe fn workspace<'a>(&self) -> Result<Option<&'a tfq_workspace>> {
        let handle = self.raw.workspace;
        // SAFETY: the caller's promise.
        (!handle.is_null()).then(|| unsafe { handles::borrow("the workspace", handle) }).transpose()
    }

    pub fn progress_callback(&self, mode: FloatMode) -> Option<impl FnMut(f64) -> ControlFlow<()> + use<>> {
        let (callback, user_data) = (self.raw.progress?, self.raw.user_data);
        // SAFETY: the promise of `read`.
        Some(move |done| match unguarded(|| mode.during(|_| unsafe { callback(done, user_data) })) {
            Ok(0) => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        })
    }

    pub fn send_candidates(&self, points: &[[f64; 3]], mode: FloatMode) {
        if let Some(callback) = self.raw.receive_candidates {
            let (start, count) = (points.as_ptr().cast(), points.len() as i64);
            // SAFETY: the promise of `read`. A C function cannot unwind, so there is no error to lose.
            let _ = unguarded(|| mode.during(|_| unsafe { callback(start, count, self.raw.user_data) }));
        }
    }
}
