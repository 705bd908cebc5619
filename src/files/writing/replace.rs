//! Writes a file beside its place and then renames it, so that an older one survives a call that fails.

use std::fs::{self, File, OpenOptions};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::files::reading::source::cannot;

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// The new file has the permissions of the older one. A symbolic link stays, and its target is replaced.
pub fn replace_file(path: &Path, write: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    let refused = |cause| cannot("create", path, &cause);
    // A rename would also replace a file that is protected from writing, or a pipe or a device.
    let permissions = match OpenOptions::new().write(true).open(path) {
        Ok(mut older) => match older.metadata().map_err(refused)? {
            facts if facts.is_file() => Some(facts.permissions()),
            _ => return write(&mut older),
        },
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        Err(cause) => return Err(refused(cause)),
    };
    let target = target_of(path);
    let folder = target.parent().unwrap_or(Path::new(""));
    let draft = tempfile::Builder::new().make_in(folder, |name| File::create_new(name));
    let mut draft = draft.map_err(refused)?;
    if let Some(permissions) = permissions {
        // Some file systems have none to set.
        let _ = draft.as_file().set_permissions(permissions);
    }
    write(draft.as_file_mut())?;
    // A network or a quota may report a full disk only now.
    draft.as_file().sync_all().map_err(|cause| cannot("write", path, &cause))?;
    draft.persist(&target).map(drop).map_err(|failure| cannot("replace", path, &failure.error))
}

/// Where the symbolic links lead, even if nothing is there yet.
fn target_of(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS + 1).last().unwrap_or_default()
}
