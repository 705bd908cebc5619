//! C's paths become Rust's.

use std::ffi::{CStr, OsString};
use std::path::PathBuf;

use libc::c_char;

use super::sized::check_pointer;
use crate::Result;
use crate::base::error::fail;

/// No system takes a longer path.
const LONGEST_PATH: usize = 1 << 17;

/// # Safety
/// `path` is null, or ends in a zero.
pub unsafe fn read_path(path: *const c_char) -> Result<PathBuf> {
    check_pointer("path", path)?;
    // SAFETY: the caller's promise.
    path_from(unsafe { CStr::from_ptr(path) }.to_bytes())
}

pub fn path_from(bytes: &[u8]) -> Result<PathBuf> {
    if bytes.len() > LONGEST_PATH {
        fail!(CannotAccessFile, "cannot open a file whose name has {} bytes", bytes.len());
    }
    Ok(system_text(bytes).into())
}

#[cfg(unix)]
fn system_text(bytes: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec())
}

/// What is no UTF-8 is in the system's code page, as the arguments of `main` are.
#[cfg(windows)]
fn system_text(bytes: &[u8]) -> OsString {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn MultiByteToWideChar(
            page: u32,
            flags: u32,
            text: *const u8,
            length: i32,
            wide: *mut u16,
            room: i32,
        ) -> i32;
    }
    const SYSTEM_PAGE: u32 = 0;
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let (mut wide, length) = (vec![0; bytes.len()], bytes.len() as i32);
    // SAFETY: both arrays have that length.
    let count =
        unsafe { MultiByteToWideChar(SYSTEM_PAGE, 0, bytes.as_ptr(), length, wide.as_mut_ptr(), length) };
    std::os::windows::ffi::OsStringExt::from_wide(&wide[..count as usize])
}

#[cfg(not(any(unix, windows)))]
fn system_text(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}
