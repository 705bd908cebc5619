//! Lists of numbers, one after another, as the faces and the cells of a mesh are stored.

use crate::Result;
use crate::base::memory::{Grow, append, collect};

/// List `i` is `items[offsets[i]..offsets[i + 1]]`. The offsets start at 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists {
    pub offsets: Vec<i64>,
    pub items: Vec<i64>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { offsets: vec![0], items: Vec::new() }
    }
}

impl Lists {
    /// `count` lists, from pairs of a list's index and an item. Each list keeps the order of its pairs.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, i64)> + Clone) -> Result<Self> {
        // A counting sort. Each list's start is kept one place ahead, where filling turns it into its end.
        let (mut offsets, mut items) = (Vec::new(), Vec::new());
        offsets.refill(count + 2, 0_i64)?;
        pairs.clone().for_each(|(list, _)| offsets[list + 2] += 1);
        for list in 2..offsets.len() {
            offsets[list] += offsets[list - 1];
        }
        items.refill(offsets[count + 1] as usize, 0)?;
        pairs.for_each(|(list, item)| {
            items[offsets[list + 1] as usize] = item;
            offsets[list + 1] += 1;
        });
        offsets.pop();
        Ok(Self { offsets, items })
    }

    /// A list of one item for each of `indices`.
    pub fn singles(indices: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        let offsets = collect((0..indices.len() + 1).map(|offset| offset as i64))?;
        Ok(Self { offsets, items: collect(indices.map(|index| index as i64))? })
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn span(&self, list: usize) -> std::ops::Range<usize> {
        self.offsets[list] as usize..self.offsets[list + 1] as usize
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[i64] {
        &self.items[self.span(list)]
    }

    /// Makes a list of the items that were pushed since the last one.
    #[inline]
    pub fn close(&mut self) -> Result<()> {
        self.offsets.try_push(self.items.len() as i64)
    }

    #[inline]
    pub fn push(&mut self, list: &[i64]) -> Result<()> {
        append(&mut self.items, list)?;
        self.close()
    }

    /// Adds `shift` to all offsets and items, as for another index base. Only shifting back is valid afterwards.
    pub fn shift(&mut self, shift: i64) {
        self.offsets
            .iter_mut()
            .chain(&mut self.items)
            .for_each(|number| *number = number.wrapping_add(shift));
    }
}

/// The sides of a closed loop.
pub fn sides_of<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    let closing = corners.last().zip(corners.first()).map(|(&last, &first)| [last, first]);
    corners.windows(2).map(|pair| [pair[0], pair[1]]).chain(closing)
}
