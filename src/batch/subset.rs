//! Which cells or faces a call works on, and at which degrees.

use std::ops::{Range, RangeFull};

use crate::base::error::fail;
use crate::{IndexBase, Options, Result};

/// Some cells or faces of a mesh, by their numbers from the mesh's index base. Results follow its order.
///
/// `..`, a range and a slice convert to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subset<'a> {
    /// All of them.
    All,
    /// Consecutive ones.
    Range {
        /// The number of the first.
        first: i64,
        /// How many.
        count: usize,
    },
    /// These, in any order, with repeats if you like.
    List(&'a [i64]),
}

impl From<RangeFull> for Subset<'_> {
    fn from(_: RangeFull) -> Self {
        Self::All
    }
}

impl From<Range<i64>> for Subset<'_> {
    fn from(range: Range<i64>) -> Self {
        Self::Range { first: range.start, count: range.size_hint().0 }
    }
}

impl<'a, T: AsRef<[i64]> + ?Sized> From<&'a T> for Subset<'a> {
    fn from(list: &'a T) -> Self {
        Self::List(list.as_ref())
    }
}

/// A subset that is known to lie within its mesh. A "position" counts along it, and an "index" along the mesh,
/// both from 0; a "number" is the caller's.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a> {
    /// "cell", "face" or "wall".
    pub noun: &'static str,
    list: Option<&'a [i64]>,
    first: i64,
    count: usize,
    base: i64,
}

impl<'a> Selection<'a> {
    pub fn new(noun: &'static str, subset: Subset<'a>, total: usize, index_base: IndexBase) -> Result<Self> {
        Self::within("mesh", noun, subset, total, index_base)
    }

    /// The same, for items of another `whole` than a mesh.
    pub fn within(
        whole: &str,
        noun: &'static str,
        subset: Subset<'a>,
        total: usize,
        index_base: IndexBase,
    ) -> Result<Self> {
        let base = index_base as i64;
        let end = base + total as i64;
        let all = format_args!("the {whole} has {total} {noun}s, numbered from {base}");
        let (list, first, count) = match subset {
            Subset::All => (None, base, total),
            Subset::Range { first, count } => {
                if !(base..=end).contains(&first) || count > (end - first) as usize {
                    fail!(BadIndex, "the subset is {count} {noun}s from number {first}; {all}");
                }
                (None, first, count)
            }
            Subset::List(list) => {
                if let Some(position) = list.iter().position(|number| !(base..end).contains(number)) {
                    let entry = position as i64 + base;
                    fail!(BadIndex, "entry {entry} of the subset is {noun} {}; {all}", list[position]);
                }
                (Some(list), base, list.len())
            }
        };
        Ok(Self { noun, list, first, count, base })
    }

    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether it is all of `total` cells or faces, in their order.
    pub fn is_all_of(&self, total: usize) -> bool {
        self.count == total
            && (self.list.is_none() || (0..total).all(|position| self.index(position) == position))
    }

    pub fn number(&self, position: usize) -> i64 {
        self.list.map_or(self.first + position as i64, |list| list[position])
    }

    pub fn index(&self, position: usize) -> usize {
        (self.number(position) - self.base) as usize
    }
}

/// The degrees of a call on a mesh. A number and a slice convert to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Degrees<'a> {
    /// One degree for all.
    Uniform(u32),
    /// One for each cell or face of the subset, in its order.
    Each(&'a [u32]),
}

impl From<u32> for Degrees<'_> {
    fn from(degree: u32) -> Self {
        Self::Uniform(degree)
    }
}

impl<'a, T: AsRef<[u32]> + ?Sized> From<&'a T> for Degrees<'a> {
    fn from(degrees: &'a T) -> Self {
        Self::Each(degrees.as_ref())
    }
}

impl Degrees<'_> {
    /// Refuses degrees that do not fit the selection or the options, and those that `check` refuses.
    pub(crate) fn check(
        &self,
        selection: &Selection,
        options: &Options,
        check: impl Fn(u32) -> Result<()>,
    ) -> Result<()> {
        let Selection { noun, count, .. } = *selection;
        match *self {
            Self::Uniform(degree) => check(degree),
            Self::Each(_) if options.axis_degrees.iter().all(Option::is_some) => {
                fail!(BadOption, "give a degree for each axis or one for each cell or face, but not both")
            }
            Self::Each(degrees) if degrees.len() != count => {
                fail!(BadArgument, "there are {} degrees for {count} {noun}s", degrees.len())
            }
            Self::Each(degrees) => degrees.iter().enumerate().try_for_each(|(position, &degree)| {
                check(degree).map_err(|error| error.placed(noun, selection.number(position)))
            }),
        }
    }

    pub(crate) fn at(&self, position: usize) -> u32 {
        match *self {
            Self::Uniform(degree) => degree,
            Self::Each(degrees) => degrees[position],
        }
    }
}
