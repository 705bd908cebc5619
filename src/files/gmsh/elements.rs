//! The section `$Elements`.

use super::groups::PhysicalGroups;
use super::nodes::NodeTable;
use super::stream::MshStream;
use super::types::{ElementType, TYPE_COUNT};
use crate::Result;
use crate::base::memory::Grow;
use crate::files::cells::list::FileCells;
use crate::files::reading::numbers::Encoding;

const TAG: &str = "the tag of an element";
const TYPE: &str = "the type of an element";

pub fn read(
    stream: &mut MshStream,
    table: &NodeTable,
    file: &mut FileCells,
    groups: &mut PhysicalGroups,
) -> Result<()> {
    let mut reader = ElementReader { table, types: [const { None }; TYPE_COUNT], nodes: Vec::new() };
    if stream.has_entities {
        let (block_count, total) = stream.begin_blocks("elements")?;
        for _ in 0..block_count {
            let entity = (stream.dimension()?, stream.int("the tag of an entity")?);
            let (code, count, first) = (stream.int(TYPE)?, stream.count("elements")?, file.forms.len());
            for _ in 0..count {
                stream.tag(TAG)?;
                reader.add(stream, code, file)?;
            }
            groups.blocks.try_push((entity, first..first + count))?;
        }
        return stream.require_total(file.forms.len(), total, "elements");
    }
    let total = stream.scanner.count("the number of elements")?;
    stream.begin_numbers();
    while file.forms.len() < total {
        // In binary, elements of one type and as many tags share a header.
        let header = match stream.encoding {
            Encoding::Text => None,
            _ => Some((stream.int(TYPE)?, stream.count("elements")?, stream.count("tags")?)),
        };
        for _ in 0..header.map_or(1, |(_, count, _)| count) {
            stream.tag(TAG)?;
            let (code, _, tag_count) =
                header.map_or_else(|| Ok((stream.int(TYPE)?, 1, stream.count("tags")?)), Ok)?;
            // The first tag is the physical group. A sign only turns the element.
            file.labels.try_push(if tag_count > 0 { stream.int("a tag")?.saturating_abs() } else { 0 })?;
            (1..tag_count).try_for_each(|_| stream.int("a tag").map(drop))?;
            reader.add(stream, code, file)?;
        }
    }
    stream.require_total(file.forms.len(), total, "elements")
}

struct ElementReader<'a> {
    table: &'a NodeTable,
    /// Those that have been met.
    types: [Option<ElementType>; TYPE_COUNT],
    nodes: Vec<i64>,
}

impl ElementReader<'_> {
    /// Reads the nodes of an element.
    fn add(&mut self, stream: &mut MshStream, code: i64, file: &mut FileCells) -> Result<()> {
        let mut slot = usize::try_from(code).ok().and_then(|code| self.types.get_mut(code));
        if let Some(slot @ None) = &mut slot {
            **slot = ElementType::new(code as u8)?;
        }
        let Some(Some(ElementType { form, node_count, picks })) = slot else {
            let cause = format_args!(
                "elements of type {code} are not read; curved pyramids must have order 2, and incomplete solids at most 4"
            );
            return Err(stream.scanner.fault(cause));
        };
        self.nodes.clear();
        (0..*node_count).try_for_each(|_| self.nodes.try_push(self.table.next(stream)?))?;
        stream.end_line("element")?;
        picks.iter().try_for_each(|&pick| file.lists.items.try_push(self.nodes[pick]))?;
        file.end_cell(*form)
    }
}
