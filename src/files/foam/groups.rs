//! The files `boundary` and `cellZones`: lists of names, each with a dictionary that says which faces or cells it has.

use super::lists::ListFile;
use crate::Result;
use crate::base::memory::Grow;
use crate::files::cells::labels::{Membership, smallest_groups};
use crate::files::reading::numbers::{begins, is};
use crate::files::reading::source::name_from;
use crate::mesh::owned::FileLabels;

/// The labels of `count` `items`. They count the groups from 1.
pub fn read(file: &mut ListFile, count: usize, items: &str) -> Result<FileLabels> {
    let (mut names, mut memberships, mut spanned) = (Vec::new(), Vec::new(), 0_usize);
    let mut read_group = |file: &mut ListFile| {
        // Brackets and slashes in a name are words of their own.
        let (rest, start) = (file.scanner.rest(), file.scanner.position());
        let (first, mut end) = (file.scanner.word(), file.scanner.position());
        let begin = end - first.len();
        while !file.scanner.accept("{") {
            file.scanner.poll()?;
            if file.scanner.word_on_line().is_empty() {
                return Err(file.scanner.unexpected("'{' after a name", b""));
            }
            end = file.scanner.position();
        }
        let label = names.len() as i64 + 1;
        let name = match &rest[begin - start..end - start] {
            [b'"', name @ .., b'"'] | name => name,
        };
        names.try_push((label, name_from(name)?))?;

        let (mut first, mut length, mut listed) = (0, 0, Vec::new());
        file.dictionary(|file, key| {
            if is(key, "startFace") {
                first = file.scanner.count("the first face")?;
            } else if is(key, "nFaces") {
                length = file.scanner.count("the number of faces")?;
            } else if is(key, "cellLabels") {
                let before = file.scanner.position();
                if !begins(file.scanner.word(), "List<") {
                    file.scanner.seek(before);
                }
                file.labels("the index of a cell", &mut listed)?;
            }
            Ok(())
        })?;
        // Patches do not overlap, so all together cannot have more faces than there are.
        spanned = spanned.saturating_add(length);
        let listed = listed.iter().map(|&item| usize::try_from(item).unwrap_or(usize::MAX));
        (first..first.saturating_add(length)).chain(listed).try_for_each(|item| {
            if item >= count || spanned > count {
                return Err(file
                    .scanner
                    .fault(format_args!("the group before here does not fit the {count} {items}")));
            }
            memberships.try_push(Membership { item, dimension: 0, label })
        })
    };
    file.list(|file, count| (0..count).try_for_each(|_| read_group(file)))?;
    Ok(FileLabels { each: smallest_groups(count, memberships, |_| 1)?, names })
}
