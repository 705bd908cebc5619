//! Gmsh's MSH, versions 2.2 and 4.1: sections from `$Name` to `$EndName`, with numbers as text or in binary.
//!
//! The crate `mshio` reads neither version 2.2 nor the names of groups.

mod elements;
mod groups;
mod nodes;
mod stream;
mod types;

use self::groups::PhysicalGroups;
use self::nodes::NodeTable;
use self::stream::MshStream;
use super::cells::list::FileCells;
use super::reading::numbers::{begins, find, is, is_any, quoted};
use super::reading::scanner::{Scanner, Syntax};
use crate::{Context, Result};

pub fn read(bytes: &[u8], context: &mut Context) -> Result<FileCells> {
    let mut scanner = Scanner::new(bytes, Syntax::Plain, context);
    while !scanner.accept("$MeshFormat") {
        let name = section_name(&mut scanner, "$MeshFormat")?;
        skip_section(&mut scanner, name)?;
    }
    let mut stream = MshStream::open(scanner)?;
    let (mut file, mut nodes, mut groups) = (FileCells::default(), None, PhysicalGroups::default());
    let mut has_elements = false;
    while stream.scanner.has_word() || !has_elements {
        let name = section_name(
            &mut stream.scanner,
            if nodes.is_none() { "$Nodes" } else { "a section such as $Elements" },
        )?;
        let has_nodes = is_any(name, &["Nodes", "ParametricNodes"]);
        if (has_nodes && nodes.is_some()) || (is(name, "Elements") && has_elements) {
            return Err(stream.scanner.fault("the file has a second mesh"));
        } else if has_nodes {
            nodes = Some(NodeTable::read(&mut stream, !is(name, "Nodes"), &mut file.points)?);
        } else if is(name, "Elements") {
            let nodes =
                nodes.as_ref().ok_or_else(|| stream.scanner.fault("expected $Nodes before $Elements"))?;
            elements::read(&mut stream, nodes, &mut file, &mut groups)?;
            has_elements = true;
        } else if is(name, "PhysicalNames") {
            groups::read_names(&mut stream.scanner, &mut file.names)?;
        } else if stream.has_entities && is_any(name, &["Entities", "PartitionedEntities"]) {
            groups.read_entities(&mut stream, !is(name, "Entities"))?;
        } else {
            skip_section(&mut stream.scanner, name)?;
            continue;
        }
        stream.scanner.expect(&format!("$End{}", String::from_utf8_lossy(name)))?;
    }
    groups.label(&mut file, stream.has_entities, stream.scanner.context)?;
    Ok(file)
}

fn section_name<'a>(scanner: &mut Scanner<'a, '_>, expected: &str) -> Result<&'a [u8]> {
    scanner.poll()?;
    match scanner.word() {
        [b'$', name @ ..] if !begins(name, "End") && name.len() < 100 => Ok(name),
        word => Err(scanner.unexpected(expected, word)),
    }
}

/// Passes one that holds no geometry, such as values on the nodes.
fn skip_section(scanner: &mut Scanner, name: &[u8]) -> Result<()> {
    let end = format!("$End{}", String::from_utf8_lossy(name));
    match find(scanner.rest(), &end) {
        Some(length) => scanner.seek(scanner.position() + length + end.len()),
        None => {
            return Err(scanner.fault(format_args!("the file ends before the section {} does", quoted(name))));
        }
    }
    Ok(())
}
