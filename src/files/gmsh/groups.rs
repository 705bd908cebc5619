//! Physical groups become labels. In version 2 each element names its group, and in version 4 each entity does.

use std::ops::Range;

use super::stream::MshStream;
use crate::base::memory::{Grow, append, zeros};
use crate::files::cells::labels::{Membership, smallest_groups};
use crate::files::cells::list::{FileCells, ListedForm};
use crate::files::reading::scanner::Scanner;
use crate::files::reading::source::name_from;
use crate::mesh::lists::Lists;
use crate::mesh::matching::merge_equal_loops;
use crate::{Context, Result};

/// A point, curve, surface or volume of the geometry: its dimension and its tag.
type Entity = (usize, i64);

#[derive(Default)]
pub struct PhysicalGroups {
    /// Each with its place in the file, by which the memberships know it.
    entities: Vec<(Entity, usize)>,
    memberships: Vec<Membership>,
    /// The tags of the entities that hold copies of another partition's elements.
    ghosts: Vec<i64>,
    /// The cells of each block.
    pub blocks: Vec<(Entity, Range<usize>)>,
}

/// The section `$PhysicalNames`, which is always text.
pub fn read_names(scanner: &mut Scanner, names: &mut [Vec<(i64, String)>; 4]) -> Result<()> {
    for _ in 0..scanner.count("the number of names")? {
        let (dimension, label) =
            (scanner.count("a dimension")?, scanner.number::<i64>("the tag of a group")?.abs());
        let line = scanner.rest_of_line().trim_ascii();
        let name = line.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(line);
        names.get_mut(dimension).map_or(Ok(()), |names| names.try_push((label, name_from(name)?)))?;
    }
    Ok(())
}

impl PhysicalGroups {
    pub fn read_entities(&mut self, stream: &mut MshStream, is_partitioned: bool) -> Result<()> {
        const TAG: &str = "the tag of an entity";
        stream.begin_numbers();
        if is_partitioned {
            stream.tag("the number of partitions")?;
            for _ in 0..stream.count("ghost entities")? {
                self.ghosts.try_push(stream.int(TAG)?)?;
                stream.int("a partition")?;
            }
        }
        let mut count = || stream.count("entities");
        for (dimension, count) in [count()?, count()?, count()?, count()?].into_iter().enumerate() {
            for _ in 0..count {
                let (item, mut parent_dimension) = (self.entities.len(), dimension as i64);
                self.entities.try_push(((dimension, stream.int(TAG)?), item))?;
                if is_partitioned {
                    (parent_dimension, _) = (stream.int("a dimension")?, stream.int(TAG)?);
                    stream.skip_list()?;
                }
                stream.skip_reals(if dimension == 0 { 3 } else { 6 })?;
                for _ in 0..stream.count("groups")? {
                    let label = stream.int("the tag of a group")?.saturating_abs();
                    // A wall between partitions has the groups of the volume that it divides.
                    if parent_dimension == dimension as i64 {
                        self.memberships.try_push(Membership { item, dimension, label })?;
                    }
                }
                if dimension > 0 {
                    stream.skip_list()?;
                }
            }
        }
        Ok(())
    }

    pub fn label(mut self, file: &mut FileCells, has_entities: bool, context: &mut Context) -> Result<()> {
        for names in &mut file.names {
            names.sort_unstable();
            names.dedup_by_key(|name| name.0);
        }
        if !has_entities {
            return join_copies(file, context);
        }
        self.entities.sort_unstable();
        self.ghosts.sort_unstable();
        let item_of = |entity| {
            self.entities.binary_search_by_key(entity, |own| own.0).ok().map(|at| self.entities[at].1)
        };
        let mut sizes = zeros::<usize>(self.entities.len())?;
        for (entity, cells) in &self.blocks {
            item_of(entity).into_iter().for_each(|item| sizes[item] += cells.len());
        }
        let labels = smallest_groups(sizes.len(), self.memberships, |item| sizes[item])?;
        for (entity, cells) in &self.blocks {
            file.labels.try_resize(cells.end, item_of(entity).map_or(0, |item| labels[item]))?;
            if item_of(entity).is_none() && self.ghosts.binary_search(&entity.1).is_ok() {
                file.forms[cells.clone()].fill(ListedForm::Skipped);
            }
        }
        Ok(())
    }
}

/// Version 2 writes an element once for each of its groups. The first copy stands for all.
fn join_copies(file: &mut FileCells, context: &mut Context) -> Result<()> {
    let mut keys = Lists::default();
    for cell in 0..file.forms.len() {
        let start = keys.items.len();
        append(&mut keys.items, file.lists.get(cell))?;
        keys.items[start..].sort_unstable();
        // This tells a tetrahedron from a quadrilateral on the same corners.
        keys.items.try_push((file.points.len() + file.forms[cell].dimension()) as i64)?;
        keys.close()?;
    }
    let (mut firsts, mut memberships) = (Vec::new(), Vec::new());
    for (cell, kind) in merge_equal_loops(&mut keys, file.points.len(), context)?.into_iter().enumerate() {
        let (dimension, label) = (file.forms[cell].dimension(), file.labels[cell]);
        match firsts.get(kind as usize) {
            Some(_) => file.forms[cell] = ListedForm::Skipped,
            None => firsts.try_push(cell)?,
        }
        if label != 0 {
            memberships.try_push(Membership { item: firsts[kind as usize], dimension, label })?;
        }
    }
    file.labels = smallest_groups(file.forms.len(), memberships, |_| 1)?;
    Ok(())
}
