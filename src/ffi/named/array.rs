//! Arrays of any type and strides.

use std::ptr;

use libc::{c_char, c_void};

use crate::Result;
use crate::base::error::fail;
use crate::ffi::pointers::{MAX_LENGTH, checked_length};
use crate::ffi::sized::check_pointer;

/// Type: double.
pub const TFQ_TYPE_FLOAT64: i32 = 0;
/// Type: float.
pub const TFQ_TYPE_FLOAT32: i32 = 1;
/// Type: int8_t.
pub const TFQ_TYPE_INT8: i32 = 2;
/// Type: uint8_t.
pub const TFQ_TYPE_UINT8: i32 = 3;
/// Type: int16_t.
pub const TFQ_TYPE_INT16: i32 = 4;
/// Type: uint16_t.
pub const TFQ_TYPE_UINT16: i32 = 5;
/// Type: int32_t.
pub const TFQ_TYPE_INT32: i32 = 6;
/// Type: uint32_t.
pub const TFQ_TYPE_UINT32: i32 = 7;
/// Type: int64_t.
pub const TFQ_TYPE_INT64: i32 = 8;
/// Type: uint64_t.
pub const TFQ_TYPE_UINT64: i32 = 9;
/// Type: one byte, which is 0 for false.
pub const TFQ_TYPE_BOOL: i32 = 10;
/// Type: text of rows bytes. In a result a zero follows them. In an argument, negative rows stand for all up to a zero.
pub const TFQ_TYPE_TEXT: i32 = 11;
/// Type: data is a const tfq_grid *, and the shape is ignored.
pub const TFQ_TYPE_GRID: i32 = 12;

/// An argument of tfq_call, or an array of its result. TFQ_ARRAY initializes one.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct tfq_array {
    /// Set it to sizeof(tfq_array).
    pub size: i64,
    /// Which argument or result it is, such as "vertices".
    pub name: *const c_char,
    /// TFQ_TYPE_FLOAT64, or another type. An argument may have any numeric one.
    pub r#type: i64,
    /// The item in the first row and column. It may be NULL if there are no items.
    pub data: *const c_void,
    /// The number of rows. A number has one.
    pub rows: i64,
    /// The number of columns. A vector has one, or as an argument it may have one row.
    pub columns: i64,
    /// The items from one row to the next, of either sign. If both strides are 0, the array is packed, in the
    /// options' layout. If only one is, the items repeat that way.
    pub row_stride: i64,
    /// The items from one column to the next.
    pub column_stride: i64,
    /// What messages call an argument. NULL stands for its name. Indices that have a label, or are real numbers, are
    /// all checked before the work starts, so that a message can name the entry.
    pub label: *const c_char,
}

/// Evaluates `$work` with `$Number` as the Rust type of a numeric type's code.
macro_rules! with_type {
    ($code:expr, $Number:ident => $work:expr) => {
        with_type!($code, $Number => $work;
            TFQ_TYPE_FLOAT64: f64, TFQ_TYPE_FLOAT32: f32, TFQ_TYPE_INT8: i8, TFQ_TYPE_INT16: i16, TFQ_TYPE_UINT16: u16,
            TFQ_TYPE_INT32: i32, TFQ_TYPE_UINT32: u32, TFQ_TYPE_INT64: i64, TFQ_TYPE_UINT64: u64, TFQ_TYPE_UINT8: u8, _: u8)
    };
    ($code:expr, $Number:ident => $work:expr; $($case:tt: $type:ty),*) => {
        match $code {
            $(#[allow(clippy::unnecessary_cast, reason = "the same code serves every type")]
            $case => {
                type $Number = $type;
                $work
            })*
        }
    };
}

/// A numeric array whose shape has been checked.
#[derive(Clone, Copy)]
pub struct Numbers {
    data: *const c_void,
    pub code: i32,
    pub rows: usize,
    pub columns: usize,
    strides: [isize; 2],
}

impl Numbers {
    /// # Safety
    /// `raw` describes memory that lasts as long as the result.
    pub unsafe fn new(name: &str, raw: &tfq_array, column_major: bool) -> Result<Self> {
        if !(0..=TFQ_TYPE_BOOL.into()).contains(&raw.r#type) {
            fail!(BadArgument, "{name} has the type {}; it must be a numeric one", raw.r#type);
        }
        let length =
            |length| checked_length("its shape", length, MAX_LENGTH).map_err(|error| error.about(name));
        let (code, rows, columns) = (raw.r#type as i32, length(raw.rows)?, length(raw.columns)?);
        let strides = match [raw.row_stride, raw.column_stride] {
            [0, 0] if column_major => [1, raw.rows],
            [0, 0] => [raw.columns, 1],
            strides => strides,
        };
        if length(raw.rows.saturating_mul(raw.columns))? > 0 {
            let reach = |stride: i64, count: i64| stride.saturating_abs().saturating_mul(count - 1);
            if reach(strides[0], raw.rows).max(reach(strides[1], raw.columns)) > MAX_LENGTH {
                fail!(TooLarge, "{name} has the strides {strides:?}, which span over {MAX_LENGTH} items");
            }
            with_type!(code, Number => check_pointer(name, raw.data.cast::<Number>()))?;
        }
        Ok(Self { data: raw.data, code, rows, columns, strides: strides.map(|stride| stride as isize) })
    }

    pub fn len(&self) -> usize {
        self.rows * self.columns
    }

    pub fn is_vector(&self) -> bool {
        self.rows <= 1 || self.columns <= 1
    }

    pub fn is_real(&self) -> bool {
        matches!(self.code, TFQ_TYPE_FLOAT64 | TFQ_TYPE_FLOAT32)
    }

    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, strides: [self.strides[1], self.strides[0]], ..self }
    }

    /// The items column after column, if they are stored so and have the type of `code`.
    pub fn packed<T>(&self, code: i32) -> Option<*const [T]> {
        let is_packed = (self.rows <= 1 || self.strides[0] == 1)
            && (self.columns <= 1 || self.strides[1] == self.rows as isize);
        (self.code == code && is_packed && self.len() > 0)
            .then(|| ptr::slice_from_raw_parts(self.data.cast(), self.len()))
    }

    fn address<T>(&self, row: usize, column: usize) -> *const T {
        assert!(row < self.rows && column < self.columns);
        self.data
            .cast::<T>()
            .wrapping_offset(row as isize * self.strides[0] + column as isize * self.strides[1])
    }

    /// A double holds every index that can be valid.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> f64 {
        // SAFETY: the promise of `new`, and the item is within the shape.
        with_type!(self.code, Number => unsafe { self.address::<Number>(row, column).read() as f64 })
    }

    /// Stores the items of `source`, which has the same shape, with NaN for those that equal `unknown`. It stops at one
    /// that the type cannot hold.
    ///
    /// # Safety
    /// The array is writable.
    pub unsafe fn copy_from(&self, source: &Self, unknown: f64) -> Option<()> {
        let rounds_indices = self.code == TFQ_TYPE_FLOAT32 && !source.is_real();
        // Runs of a column pass through doubles, so that neither loop asks for a type, and rows stay in the cache.
        let mut run = [0.0; 128];
        for first in (0..self.rows).step_by(run.len()) {
            let length = run.len().min(self.rows - first);
            for column in 0..self.columns {
                with_type!(source.code, Number => {
                    let start = source.address::<Number>(first, column);
                    for (row, value) in (0..).zip(&mut run[..length]) {
                        // SAFETY: the promise of `new`, and the item is within the shape.
                        *value = unsafe { start.offset(row * source.strides[0]).read() as f64 };
                    }
                });
                if rounds_indices && run[..length].iter().any(|&x| x != unknown && f64::from(x as f32) != x) {
                    return None;
                }
                with_type!(self.code, Number => {
                    let start = self.address::<Number>(first, column).cast_mut();
                    for (row, &value) in (0..).zip(&run[..length]) {
                        let number = num_traits::cast(if value == unknown { f64::NAN } else { value })?;
                        // SAFETY: the caller's promise, and the item is within the shape.
                        unsafe { start.offset(row * self.strides[0]).write(number) };
                    }
                });
            }
        }
        Some(())
    }
}
