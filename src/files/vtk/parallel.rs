//! The files that a `.pvtu` file and its like name as their pieces.

use std::path::{Component, Path, PathBuf};

use crate::Result;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::files::reading::numbers::quoted;
use crate::files::reading::source::{MAX_FILE_SIZE, cannot};

/// The path of each of the `sources` of the file at `path`. Whoever wrote that file must not choose what else is
/// opened, so they are plain files in its folder or below, and each is named once.
pub fn piece_paths<'a>(
    path: &Path,
    sources: impl Iterator<Item = &'a str>,
) -> Result<Vec<(&'a str, PathBuf)>> {
    let (mut paths, mut targets, mut total) = (Vec::new(), Vec::new(), 0);
    for source in sources {
        let (name, relative) = (quoted(source.as_bytes()), PathBuf::from(source.replace('\\', "/")));
        let stays_within =
            relative.components().all(|step| matches!(step, Component::Normal(_) | Component::CurDir));
        if !stays_within || source.contains("://") || source.contains(char::is_control) {
            fail!(BadFile, "the piece {name} must be named by a path within the folder of this file");
        }
        let piece = path.with_file_name(relative);
        let facts = piece.metadata().map_err(|cause| cannot("open the piece", &piece, &cause))?;
        if !facts.is_file() {
            fail!(BadFile, "the piece {name} is no plain file");
        }
        total = facts.len().saturating_add(total);
        if total > MAX_FILE_SIZE {
            fail!(TooLarge, "the pieces have at least {total} bytes; the limit is {MAX_FILE_SIZE}");
        }
        let real =
            |path: &Path| path.canonicalize().map_err(|cause| cannot("open the piece", &piece, &cause));
        let target = real(&piece)?;
        if !target.starts_with(real(&path.with_file_name("."))?) {
            fail!(BadFile, "the piece {name} is a link that leaves the folder of this file");
        }
        targets.try_push((target, source))?;
        paths.try_push((source, piece))?;
    }
    targets.sort_unstable();
    if let Some([_, (_, source)]) = targets.array_windows().find(|[a, b]| a.0 == b.0) {
        fail!(BadFile, "the piece {} is named twice", quoted(source.as_bytes()));
    }
    Ok(paths)
}
