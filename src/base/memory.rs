//! Vectors that grow with the input report a failed allocation, where `Vec` would abort the host program.

use crate::{Error, Result, Status};

/// Fallible growth of a `Vec`.
pub trait Grow<T> {
    /// Makes room for `additional` more items, so that pushing them cannot abort.
    fn make_room(&mut self, additional: usize) -> Result<()>;

    fn try_push(&mut self, item: T) -> Result<()>;

    /// Sets the length, keeping the items that fit.
    fn try_resize(&mut self, length: usize, item: T) -> Result<()>
    where
        T: Clone;

    /// Replaces the contents by `length` copies of `item`.
    fn refill(&mut self, length: usize, item: T) -> Result<()>
    where
        T: Clone;

    /// Replaces the contents by `items`.
    fn assign(&mut self, items: impl ExactSizeIterator<Item = T>) -> Result<()>;
}

impl<T> Grow<T> for Vec<T> {
    #[inline]
    fn make_room(&mut self, additional: usize) -> Result<()> {
        self.try_reserve(additional).map_err(|_| out_of_memory())
    }

    #[inline]
    fn try_push(&mut self, item: T) -> Result<()> {
        self.make_room(1)?;
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_resize(&mut self, length: usize, item: T) -> Result<()>
    where
        T: Clone,
    {
        self.make_room(length.saturating_sub(self.len()))?;
        self.resize(length, item);
        Ok(())
    }

    #[inline]
    fn refill(&mut self, length: usize, item: T) -> Result<()>
    where
        T: Clone,
    {
        self.clear();
        self.try_resize(length, item)
    }

    #[inline]
    fn assign(&mut self, items: impl ExactSizeIterator<Item = T>) -> Result<()> {
        self.clear();
        self.make_room(items.len())?;
        self.extend(items);
        Ok(())
    }
}

pub fn append<T: Clone>(target: &mut Vec<T>, items: &[T]) -> Result<()> {
    target.make_room(items.len())?;
    target.extend_from_slice(items);
    Ok(())
}

pub fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut collected = Vec::new();
    collected.assign(items).map(|()| collected)
}

/// A vector whose pages cost nothing until they are used.
pub fn zeros<T: bytemuck::Zeroable>(length: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(length).map_err(|()| out_of_memory())
}

/// Scratch memory that few calls need. Until its first use it costs nothing to make or to drop.
#[derive(Debug)]
pub struct OnDemand<T>(Vec<T>);

impl<T> Default for OnDemand<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Default> OnDemand<T> {
    pub fn get(&mut self) -> Result<&mut T> {
        if self.0.is_empty() {
            self.0.try_reserve_exact(1).map_err(|_| out_of_memory())?;
            self.0.push(T::default());
        }
        Ok(&mut self.0[0])
    }
}

/// A static message, since formatting one would allocate.
pub fn out_of_memory() -> Error {
    Error::new(Status::OutOfMemory, "the working memory could not be allocated")
}
