//! The uncertainty of the data: how far two points that were meant as one may be apart, as the digits of the
//! coordinates show. They may have been stored in single precision, as short text, or beside a large offset.

use std::io::Write;

use super::loops::Loops;
use crate::base::memory::Grow;
use crate::geometry::cutting::polygons::sides_of;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent, noise_of};
use crate::{Options, Result};

/// No error of the data is believed to exceed this share of a shape's size.
pub const LOOSEST: f64 = 1e-4;

/// The uncertainty in steps of the last digit: of text, which is rounded once, and of single precision, in which
/// programs also compute.
const PRINTED_STEPS: f64 = 2.0;
const SINGLE_STEPS: f64 = 8.0;

/// A last digit counts if over this share of the coordinates use it.
const TELLING_SHARE: f64 = 0.25;

/// Text of more significant digits loses no more than the rounding that is always allowed for.
const MOST_DIGITS: i32 = 15;

/// Text of fewer digits does not fill single precision.
const SINGLE_DIGITS: i32 = 7;

/// A number that was stored beside an offset fills its spacing if it has one of its last five bits set.
const LAST_BITS: f64 = 16.0;

/// A number of no more significant bits, or decimal digits, is round: it was most likely typed, and tells nothing.
const ROUND_BITS: u32 = 12;
const ROUND_DIGITS: i32 = 3;

/// The points that are looked at, since printing numbers is slow.
const MOST_SAMPLED: usize = 4096;

/// The uncertainty of a solid along each axis.
pub fn of_solid(loops: &Loops) -> Vector {
    // Faces that are a hair off the axes have few coordinates that are not round, so any of those tells.
    let is_askew = |[from, to]: [u32; 2]| {
        let side =
            (Vector::from(loops.points[to as usize]) - Vector::from(loops.points[from as usize])).abs();
        side.iter().any(|&along| along > 0.0 && along < LOOSEST * side.max())
    };
    let has_askew_side =
        loops.faces.iter().any(|face| sides_of(&loops.corners[face.corners()]).any(is_askew));
    let limit = LOOSEST * extent(bounds_of(loops.vertices().iter().copied())).max();
    shown_by_share(loops.vertices(), limit, if has_askew_side { 0.0 } else { TELLING_SHARE })
}

/// The uncertainty along each axis that the coordinates show, if their last digit is under `limit`. Otherwise it is 0:
/// round numbers are taken as exact.
pub fn shown_by(points: &[Point], limit: f64) -> Vector {
    shown_by_share(points, limit, TELLING_SHARE)
}

fn shown_by_share(points: &[Point], limit: f64, share: f64) -> Vector {
    let sample = points.iter().step_by(points.len() / MOST_SAMPLED + 1).copied();
    let coordinates = || sample.clone().flatten();
    let is_common = |count: usize| count as f64 > share * (3 * sample.len()) as f64;
    let mut shown = Vector::zeros();
    let mut admit = |step: Vector, steps: f64, count: usize| {
        if is_common(count) && step.max() < limit {
            shown = shown.sup(&(step * steps));
        }
    };
    let single = noise_of(bounds_of(sample.clone())) * (f64::from(f32::EPSILON) / f64::EPSILON);
    admit(single, SINGLE_STEPS, coordinates().map(fills_single).sum::<Option<usize>>().unwrap_or(0));

    let printed = [0, 1, 2].map(|axis| printed_step(sample.clone().map(|point| point[axis])));
    if let [Some(x), Some(y), Some(z)] = printed {
        let telling = [x, y, z].map(|(step, count)| if step < limit { (step, count) } else { (0.0, 0) });
        admit(telling.map(|own| own.0).into(), PRINTED_STEPS, telling.iter().map(|own| own.1).sum());
    }

    let finest = coordinates().map(last_bit).fold(f64::INFINITY, f64::min);
    admit(
        Vector::repeat(finest),
        PRINTED_STEPS,
        coordinates().filter(|&x| last_bit(x) <= LAST_BITS * finest).count(),
    );
    shown
}

/// The uncertainty of a face or a polygon by itself: the caller's, or that which its corners show under `limit`.
pub fn of_outline(corners: &[Point], limit: f64, options: &Options) -> Result<f64> {
    if let Some(given) = options.uncertainty {
        return Ok(given);
    }
    // A clipped polygon has few computed coordinates among many round ones, so only those are judged.
    let sample = corners.iter().step_by(3 * corners.len() / MOST_SAMPLED + 1).flatten();
    let mut telling = Vec::new();
    sample.filter(|&&x| !is_round(x)).try_for_each(|&x| telling.try_push([x; 3]))?;
    Ok(shown_by(&telling, limit).max())
}

/// 1 if a number needs all of single precision, perhaps printed; 0 if it fits with room to spare; None if it does not fit.
fn fills_single(x: f64) -> Option<usize> {
    let error = (f64::from(x as f32) - x).abs();
    if error == 0.0 {
        return Some(usize::from((x as f32).to_bits() & 0xff != 0));
    }
    // A tie is half a place off, and a rounding error more.
    let own = Places::of(x).filter(|own| error <= 0.51 * 10f64.powi(own.last))?;
    Some(usize::from(own.digits() >= SINGLE_DIGITS))
}

/// The last printed place of the largest numbers, and how many were printed as finely. None if any has all its digits.
fn printed_step(numbers: impl Iterator<Item = f64> + Clone) -> Option<(f64, usize)> {
    let places = numbers.filter_map(Places::of);
    let (first, digits) = places.clone().try_fold((-f64::MAX_10_EXP, 0), |(first, digits), own| {
        (own.digits() <= MOST_DIGITS).then_some((own.first.max(first), own.digits().max(digits)))
    })?;
    let last = first + 1 - digits;
    Some((10f64.powi(last), places.filter(|own| own.last <= last && own.digits() > 1).count()))
}

/// The value of the lowest bit that is set. Infinite for 0.
fn last_bit(x: f64) -> f64 {
    match x.abs().to_bits() {
        0 => f64::INFINITY,
        bits if bits.trailing_zeros() >= 52 => x.abs(),
        bits => x.abs() - f64::from_bits(bits & (bits - 1)),
    }
}

fn is_round(x: f64) -> bool {
    let digits = x.abs() * 10f64.powi(ROUND_DIGITS - x.abs().log10().ceil() as i32);
    x.abs() < last_bit(x) * f64::from(1 << ROUND_BITS)
        || (digits - digits.round()).abs() <= 2.0 * f64::EPSILON * digits
}

/// The shortest decimal form of a number, by the powers of ten of its first and last digits.
#[derive(Clone, Copy)]
struct Places {
    first: i32,
    last: i32,
}

impl Places {
    /// None for 0.
    fn of(x: f64) -> Option<Self> {
        let mut buffer = [0u8; 32];
        write!(&mut buffer[..], "{:e}", x.abs()).ok()?;
        let (mantissa, exponent) = str::from_utf8(&buffer).ok()?.trim_end_matches('\0').split_once('e')?;
        let (first, digits) = (exponent.parse().ok()?, mantissa.bytes().filter(u8::is_ascii_digit).count());
        (x != 0.0).then_some(Self { first, last: first + 1 - digits as i32 })
    }

    fn digits(self) -> i32 {
        self.first + 1 - self.last
    }
}
