//! Values that the library owns, and that C holds by an opaque pointer until it frees them.

use super::sized::check_pointer;
use crate::{Error, Result, Status};

/// As `Box::into_raw(Box::new(value))`, which would abort the host if there were no memory.
pub fn new<T>(value: T) -> Result<*mut T> {
    let mut place = Vec::new();
    place
        .try_reserve_exact(1)
        .map_err(|_| Error::new(Status::OutOfMemory, "a handle could not be allocated"))?;
    place.push(value);
    Ok(Box::into_raw(place.into_boxed_slice()).cast())
}

/// # Safety
/// `handle` is null, or comes from [`new`] and is not freed during `'a`.
pub unsafe fn borrow<'a, T>(name: &str, handle: *const T) -> Result<&'a T> {
    check_pointer(name, handle)?;
    // SAFETY: the caller's promise.
    Ok(unsafe { &*handle })
}

/// # Safety
/// `handle` is null, or comes from [`new`] and is not used again.
pub unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the caller's promise. A slice of one item has that item's layout.
        drop(unsafe { Box::from_raw(handle) });
    }
}
