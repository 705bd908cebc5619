//! Structs that begin with their size, and may be shorter or longer than this version's.

use std::{ptr, slice};

use super::overlaps::{Access, claim};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::{Error, Result, Status};

/// No version of a struct will be larger. The limit catches most sizes that were never set.
const MAX_SIZE: i64 = 4096;

/// The bytes of the `size` field.
const HEAD: usize = size_of::<i64>();

pub fn check_pointer<T>(name: &str, pointer: *const T) -> Result<()> {
    if pointer.is_null() {
        fail!(NullPointer, "{name} is a null pointer");
    }
    if !pointer.is_aligned() {
        fail!(BadArgument, "{name} is not aligned to {} bytes", align_of::<T>());
    }
    Ok(())
}

/// `size` in bytes, if some version of `T` can have it. Every field ends on or within a multiple of the alignment.
fn checked_size<T>(name: &str, size: i64, status: Status) -> Result<usize> {
    if !(HEAD as i64..=MAX_SIZE).contains(&size) || !(size as usize).is_multiple_of(align_of::<T>()) {
        let expected = size_of::<T>();
        let message =
            format!("the size of {name} is {size}; it must be the struct's sizeof, here {expected}");
        return Err(Error::new(status, message));
    }
    Ok(size as usize)
}

/// Copies the caller's struct over `defaults`. An impossible size gets `status`.
///
/// # Safety
/// `source` is null, or readable for the size that it begins with. Any bits are a valid `T`.
pub unsafe fn read<T: Copy>(name: &str, source: *const T, mut defaults: T, status: Status) -> Result<T> {
    check_pointer(name, source)?;
    // SAFETY: the struct begins with its size.
    let size = checked_size::<T>(name, unsafe { source.cast::<i64>().read() }, status)?;
    let known = size.min(size_of::<T>());
    // SAFETY: both structs have `known` bytes, and the caller's has `size`.
    let unknown = unsafe {
        ptr::copy_nonoverlapping(source.cast::<u8>(), (&raw mut defaults).cast(), known);
        slice::from_raw_parts(source.cast::<u8>().add(known), size - known)
    };
    // To ignore what a newer program asks for would give it a result that it does not expect.
    if let Some(byte) = unknown.iter().position(|&byte| byte != 0) {
        let message =
            format!("{name} sets a field, at byte {}, that this version does not have", known + byte);
        return Err(Error::new(status, message));
    }
    Ok(defaults)
}

/// Copies `count` structs that lie one after another, each as long as it says.
///
/// # Safety
/// As [`read`], for each of them.
pub unsafe fn read_all<T: Copy + Default>(name: &str, mut next: *const T, count: usize) -> Result<Vec<T>> {
    let mut all = Vec::new();
    for index in 0..count {
        // SAFETY: the caller's promise, and the struct that was read begins with its size.
        unsafe {
            let own = read(name, next, T::default(), Status::BadArgument);
            all.try_push(own.map_err(|error| error.about(format_args!("{name}[{index}]")))?)?;
            next = next.wrapping_byte_add(next.cast::<i64>().read() as usize);
        }
    }
    Ok(all)
}

/// A struct of the caller's to write to. What lies beyond its size is left out.
pub struct Target<T> {
    start: *mut T,
    size: usize,
}

impl<T> Target<T> {
    /// The struct at `start`, or `None` for a null pointer.
    ///
    /// # Safety
    /// `start` is null, or writable for the size that it begins with while the target lives.
    pub unsafe fn optional(name: &str, start: *mut T) -> Result<Option<Self>> {
        // SAFETY: the caller's promise.
        (!start.is_null()).then(|| unsafe { Self::required(name, start) }).transpose()
    }

    /// # Safety
    /// As [`Self::optional`].
    pub unsafe fn required(name: &str, start: *mut T) -> Result<Self> {
        check_pointer(name, start)?;
        // SAFETY: the struct begins with its size.
        let size = checked_size::<T>(name, unsafe { start.cast::<i64>().read() }, Status::BadArgument)?;
        claim(name, start.cast::<u8>(), size, Access::Write)?;
        Ok(Self { start, size })
    }

    /// Gives the struct at `start` its size, and zeros in all other fields.
    ///
    /// # Safety
    /// `start` is null, or writable for `size` bytes while the target lives.
    pub unsafe fn cleared(name: &str, start: *mut T, size: i64) -> Result<Self> {
        check_pointer(name, start)?;
        let mut target = Self { start, size: checked_size::<T>(name, size, Status::BadArgument)? };
        // SAFETY: the struct has that size.
        unsafe { start.cast::<u8>().write_bytes(0, target.size) };
        target.put(0, size);
        Ok(target)
    }

    /// The bytes from `offset` to the end of the struct, as both sides know it.
    pub fn room(&self, offset: usize) -> usize {
        self.size.min(size_of::<T>()).saturating_sub(offset)
    }

    /// Writes a field, if the struct has it.
    pub fn put<F>(&mut self, offset: usize, field: F) {
        if size_of::<F>() <= self.room(offset) {
            // SAFETY: the field ends within the struct.
            unsafe { self.start.byte_add(offset).cast::<F>().write_unaligned(field) }
        }
    }

    /// Writes all the fields that the struct has, but for its size.
    pub fn put_all(self, whole: &T) -> Result<()> {
        // SAFETY: both structs have that room.
        unsafe {
            let fields = ptr::from_ref(whole).cast::<u8>().add(HEAD);
            ptr::copy_nonoverlapping(fields, self.start.cast::<u8>().add(HEAD), self.room(HEAD));
        }
        Ok(())
    }
}
