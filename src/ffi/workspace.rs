//! Working memory that the caller keeps from call to call.

use std::ptr;
use std::sync::{Mutex, MutexGuard, TryLockError};

use super::handles;
use crate::base::error::fail;
use crate::{Result, Workspace};

/// Working memory that lasts from call to call. See tfq_workspace_new.
pub struct tfq_workspace {
    inner: Mutex<Workspace>,
}

impl tfq_workspace {
    /// Takes the workspace for one call. It never waits, since the other user may be a call that is in its callback.
    pub(super) fn lend(&self) -> Result<MutexGuard<'_, Workspace>> {
        match self.inner.try_lock() {
            Ok(workspace) => Ok(workspace),
            Err(TryLockError::Poisoned(workspace)) => Ok(workspace.into_inner()),
            Err(TryLockError::WouldBlock) => {
                fail!(BadOption, "the workspace is in use by another call; each thread needs its own")
            }
        }
    }
}

/// An empty workspace, or NULL if there is no memory. Calls that find it in their options reuse its memory
/// and do not allocate their own, which pays in a loop over cells at a low degree. Results do not depend on it.
///
/// It grows to the needs of the largest call, and serves one call at a time: another call that comes meanwhile
/// gets TFQ_BAD_OPTION. Calls on meshes and grids reuse memory from cell to cell without it.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_workspace_new() -> *mut tfq_workspace {
    handles::new(tfq_workspace { inner: Mutex::default() }).unwrap_or(ptr::null_mut())
}

/// Frees a workspace that no call is using. workspace may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_workspace_free(workspace: *mut tfq_workspace) {
    // SAFETY: the header's contract.
    unsafe { handles::free(workspace) }
}
