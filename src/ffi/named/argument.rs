//! One named array, read as numbers, points, indices or lists. What has to be converted lasts as long as the call.

use std::ffi::CStr;
use std::ops::{Deref, RangeInclusive};

use once_cell::unsync::OnceCell;

use super::array::*;
use crate::base::error::fail;
use crate::base::memory::{Grow, collect, zeros};
use crate::ffi::grid::tfq_grid;
use crate::ffi::handles;
use crate::ffi::pointers::{Convention, MAX_LENGTH, checked_count, input, text};
use crate::ffi::sized::check_pointer;
use crate::{Error, Points, Result, Status};

/// One argument. If it has numbers, it dereferences to them.
pub struct Argument<'a> {
    pub name: &'a str,
    pub label: &'a str,
    raw: tfq_array,
    numbers: Numbers,
    base: i64,
    reals: OnceCell<Vec<f64>>,
    indices: OnceCell<Vec<i64>>,
    /// Where its rows start among `indices`, if they are lists.
    offsets: OnceCell<Vec<i64>>,
}

impl Deref for Argument<'_> {
    type Target = Numbers;

    fn deref(&self) -> &Numbers {
        &self.numbers
    }
}

impl Argument<'_> {
    /// # Safety
    /// `raw` is as the header describes it.
    pub unsafe fn new(raw: tfq_array, convention: Convention) -> Result<Self> {
        // SAFETY: the caller's promise.
        unsafe {
            let name = text("the name of an argument", raw.name)?;
            let label = if raw.label.is_null() { name } else { text("the label of an argument", raw.label)? };
            let expected = [("path", TFQ_TYPE_TEXT), ("label_array", TFQ_TYPE_TEXT), ("grid", TFQ_TYPE_GRID)]
                .into_iter()
                .find(|own| own.0 == name);
            let numeric = match expected {
                Some((_, code)) if raw.r#type == code.into() => tfq_array::default(),
                Some((_, code)) => {
                    fail!(BadArgument, "{label} has the type {}; it must have {code}", raw.r#type)
                }
                None => raw,
            };
            let numbers = Numbers::new(label, &numeric, convention.column_major)?;
            let (reals, indices, offsets) = Default::default();
            Ok(Self { name, label, raw, numbers, base: convention.base(), reals, indices, offsets })
        }
    }

    pub fn text(&self) -> Result<&[u8]> {
        let tfq_array { data, rows, r#type, .. } = self.raw;
        assert_eq!(r#type, i64::from(TFQ_TYPE_TEXT));
        // SAFETY: the promise of `new`.
        let bytes = unsafe {
            match rows {
                ..0 => check_pointer(self.name, data).map(|()| CStr::from_ptr(data.cast()).to_bytes()),
                _ => input(self.name, data.cast(), checked_count("the length of a text", rows)?),
            }
        }?;
        if bytes.contains(&0) {
            fail!(BadArgument, "{} cannot hold a zero byte", self.label);
        }
        Ok(bytes)
    }

    pub fn grid(&self) -> Result<&tfq_grid> {
        assert_eq!(self.raw.r#type, i64::from(TFQ_TYPE_GRID));
        // SAFETY: the promise of `new`.
        unsafe { handles::borrow("grid", self.raw.data.cast()) }
    }

    /// Whether it comes from a user who should hear which entry is wrong, however the library would treat that.
    pub fn is_strict(&self) -> bool {
        self.is_real() || !self.raw.label.is_null()
    }

    /// The status of a bad shape, for an argument that languages with labels take as an option.
    pub fn option_status(&self) -> Status {
        if self.raw.label.is_null() { Status::BadArgument } else { Status::BadOption }
    }

    pub fn refuse<T>(&self, status: Status, expected: &str) -> Result<T> {
        let Self { label, numbers: Numbers { rows, columns, .. }, .. } = self;
        Err(Error::new(status, format!("{label} must be {expected}, not a {rows}-by-{columns} array")))
    }

    pub fn vector(&self) -> Result<&Self> {
        if self.is_vector() { Ok(self) } else { self.refuse(Status::BadArgument, "a vector") }
    }

    /// The row and the column of an item, counted column after column.
    fn place(&self, index: usize) -> [usize; 2] {
        if self.columns == 1 { [index, 0] } else { [index % self.rows, index / self.rows] }
    }

    pub fn at(&self, index: usize) -> f64 {
        let [row, column] = self.place(index);
        self.get(row, column)
    }

    /// An entry as the caller would write it, such as "F(2, 3)".
    pub fn entry(&self, index: usize) -> String {
        let [row, column] = self.place(index).map(|place| place as i64 + self.base);
        if self.columns == 1 {
            self.vector_entry(index)
        } else {
            self.subscripted(format!("{row}, {column}"))
        }
    }

    /// An entry of a row or a column, such as "degree(2)".
    pub fn vector_entry(&self, index: usize) -> String {
        self.subscripted((index as i64 + self.base).to_string())
    }

    fn subscripted(&self, place: String) -> String {
        if self.base == 0 { format!("{}[{place}]", self.label) } else { format!("{}({place})", self.label) }
    }

    /// All items, column after column.
    pub fn reals(&self) -> Result<&[f64]> {
        match self.packed(TFQ_TYPE_FLOAT64) {
            // SAFETY: the promise of `new`.
            Some(items) => Ok(unsafe { &*items }),
            None => {
                Ok(self.reals.get_or_try_init(|| collect((0..self.len()).map(|index| self.at(index))))?)
            }
        }
    }

    pub fn points<const D: usize>(&self) -> Result<Points<'_, D>> {
        if self.columns != D && self.rows > 0 {
            return self.refuse(Status::BadArgument, &format!("a real m-by-{D} matrix"));
        }
        match self.transposed().packed(TFQ_TYPE_FLOAT64) {
            // SAFETY: the promise of `new`.
            Some(items) => Ok(Points::row_major(unsafe { &*items }.as_chunks().0)),
            None => self.reals().map(Points::column_major),
        }
    }

    /// The numbers of `count` things, or of any number of them.
    pub fn range(&self, count: Option<usize>) -> RangeInclusive<i64> {
        self.base..=count.map_or(MAX_LENGTH, |count| self.base + count as i64 - 1)
    }

    /// An item as an index. Unless the argument [is strict](Self::is_strict), the range is left to the library.
    #[inline]
    pub fn index(&self, index: usize, range: &RangeInclusive<i64>) -> Result<i64> {
        let value = self.at(index);
        if !self.is_strict() || (value as i64 as f64 == value && range.contains(&(value as i64))) {
            return Ok(value as i64);
        }
        let end = if *range.end() == MAX_LENGTH { "up".into() } else { format!("to {}", range.end()) };
        let (entry, start) = (self.entry(index), range.start());
        fail!(BadIndex, "{entry} is {value}; an index must be a whole number from {start} {end}")
    }

    /// The items of a vector as indices. Those outside `spans` need not be read, and may be 0.
    fn some_indices(
        &self,
        range: RangeInclusive<i64>,
        spans: impl Iterator<Item = [usize; 2]>,
    ) -> Result<&[i64]> {
        if let Some(items) = self.vector()?.packed(TFQ_TYPE_INT64).filter(|_| !self.is_strict()) {
            // SAFETY: the promise of `new`.
            return Ok(unsafe { &*items });
        }
        let convert = || {
            let (mut indices, mut converted) = (zeros(self.len())?, 0);
            for span in spans.map(|[start, end]| start..end.min(self.len())) {
                // Spans may overlap, as those of bad offsets do, and then one pass over all items is cheaper.
                converted += span.len();
                let takes_all = converted > self.len();
                for index in if takes_all { 0..self.len() } else { span } {
                    indices[index] = self.index(index, &range)?;
                }
                if takes_all {
                    break;
                }
            }
            Ok(indices)
        };
        self.indices.get_or_try_init(convert).map(Vec::as_slice)
    }

    pub fn indices(&self, range: RangeInclusive<i64>) -> Result<&[i64]> {
        self.some_indices(range, [[0, self.len()]].into_iter())
    }

    /// Keeps indices that were made from this argument until the call ends.
    pub fn keep(&self, indices: Vec<i64>) -> &[i64] {
        self.indices.get_or_init(|| indices)
    }

    /// A matrix of `WIDTH` columns, whose items are numbers of `count` things.
    pub fn index_rows<const WIDTH: usize>(&self, count: usize) -> Result<&[[i64; WIDTH]]> {
        if self.columns != WIDTH && self.rows > 0 {
            return self.refuse(Status::BadArgument, &format!("a t-by-{WIDTH} matrix of indices"));
        }
        let (mut indices, range) = (zeros(self.len())?, self.range(Some(count)));
        for (place, index) in indices.iter_mut().enumerate() {
            *index = self.index(place / WIDTH + place % WIDTH * self.rows, &range)?;
        }
        Ok(self.keep(indices).as_chunks().0)
    }

    /// Each row as a list, less the NaN at its end.
    pub fn rows_as_lists(&self, range: RangeInclusive<i64>) -> Result<PackedLists<'_>> {
        let (mut offsets, mut items) = (zeros(self.rows + 1)?, Vec::new());
        items.make_room(self.len())?;
        offsets[0] = self.base;
        for row in 0..self.rows {
            let padding =
                (1..self.columns).rev().take_while(|&column| self.get(row, column).is_nan()).count();
            for column in 0..self.columns - padding {
                items.push(self.index(row + column * self.rows, &range)?);
            }
            offsets[row + 1] = self.base + items.len() as i64;
        }
        Ok(PackedLists { offsets: self.offsets.get_or_init(|| offsets), items: self.keep(items) })
    }

    /// The lists that `offsets` cut these items into. If only some are `picked`, the others may be left as zeros.
    pub fn cut_into_lists<'s>(
        &'s self,
        offsets: &'s Self,
        range: RangeInclusive<i64>,
        picked: Option<&[usize]>,
    ) -> Result<PackedLists<'s>> {
        let (count, length) = (offsets.len().saturating_sub(1), self.len());
        let lists =
            || picked.into_iter().flatten().copied().chain(0..if picked.is_some() { 0 } else { count });
        let lists = || lists().filter(|&list| list < count);
        if let Some(end) =
            (count > 0).then(|| offsets.at(count)).filter(|&end| end > (length as i64 + self.base) as f64)
        {
            let (name, items) = (offsets.label, self.label);
            fail!(
                BadIndex,
                "{name} ends at {end}, but {items} has {length} entries; offsets must stay within those"
            );
        }
        let starts =
            offsets.some_indices(self.range(Some(length + 1)), lists().map(|list| [list, list + 2]))?;
        if offsets.is_strict()
            && let Some(list) = lists().find(|&list| starts[list + 1] < starts[list])
        {
            fail!(BadIndex, "{} is {}; offsets must not decrease", offsets.entry(list + 1), starts[list + 1]);
        }
        let span = |list: usize| [list, list + 1].map(|end| starts[end].wrapping_sub(self.base) as usize);
        Ok(PackedLists { offsets: starts, items: self.some_indices(range, lists().map(span))? })
    }

    /// The item at `index` as a degree.
    pub fn degree(&self, index: usize) -> Result<u32> {
        let value = self.at(index);
        if f64::from(value as u32) != value {
            let entry = if self.len() == 1 { "the degree".into() } else { self.vector_entry(index) };
            fail!(BadDegree, "{entry} is {value}; it must be a small whole number, from 0 up");
        }
        Ok(value as u32)
    }
}

#[derive(Clone, Copy, Default)]
pub struct PackedLists<'a> {
    pub offsets: &'a [i64],
    pub items: &'a [i64],
}
