//! The text of a `.vtu` file. Arrays are binary, in base64, so that every bit is kept and the file is still XML.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use quick_xml::escape::escape;

use super::curved::LAGRANGE_HEXAHEDRON;
use super::field::Field;
use super::replace::replace_file;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::files::reading::format::has_ending;
use crate::files::reading::scanner::STRETCH;
use crate::files::reading::source::{cannot, shown};
use crate::{Context, Points, Result};

/// Cells as VTK stores them. Each offset is where a cell's part ends.
#[derive(Default)]
pub struct CellArrays {
    pub types: Vec<u8>,
    pub connectivity: Vec<i64>,
    pub offsets: Vec<i64>,
    /// The older layout of polyhedra, which every version of VTK reads. It is empty if there are none.
    pub faces: Vec<i64>,
    pub face_offsets: Vec<i64>,
}

/// ParaView chooses its reader by the name. The rule also keeps a slip from overwriting another kind of file.
pub fn check_name(path: &Path) -> Result<()> {
    if !has_ending(path, "vtu") {
        fail!(BadArgument, "the file's name must end in .vtu, but it is '{}'", shown(path));
    }
    Ok(())
}

/// What a file holds.
pub struct Contents<'a> {
    pub points: Points<'a>,
    pub point_fields: &'a [Field<'a>],
    pub cells: &'a CellArrays,
    pub cell_fields: &'a [Field<'a>],
}

pub fn write(path: &Path, contents: Contents, context: &mut Context) -> Result<()> {
    let (mut bytes, mut letters) = (Vec::new(), Vec::new());
    bytes.make_room(STRETCH + size_of::<u64>())?;
    letters.refill(2 * STRETCH, 0)?;
    replace_file(path, |file| VtuWriter { file, path, bytes, letters, context }.grid(contents))
}

struct VtuWriter<'a, 'p> {
    file: &'a mut File,
    path: &'a Path,
    /// What waits to be encoded, and room for its code.
    bytes: Vec<u8>,
    letters: Vec<u8>,
    context: &'a mut Context<'p>,
}

impl VtuWriter<'_, '_> {
    fn grid(&mut self, contents: Contents) -> Result<()> {
        let Contents { points, point_fields, cells, cell_fields } = contents;
        // In older files, two edges of a Lagrange hexahedron are swapped.
        let version = if cells.types.contains(&(LAGRANGE_HEXAHEDRON as u8)) { "2.2" } else { "1.0" };
        self.text(&format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <VTKFile type=\"UnstructuredGrid\" version=\"{version}\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n\
             <UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
            points.len(),
            cells.types.len()
        ))?;
        self.fields("PointData", point_fields)?;
        self.fields("CellData", cell_fields)?;
        self.text("<Points>\n")?;
        let coordinates = (0..3 * points.len()).map(|at| points.get(at / 3)[at % 3]);
        self.array("Float64", "Points", 3, coordinates.map(f64::to_le_bytes))?;
        self.text("</Points>\n<Cells>\n")?;
        self.indices("connectivity", &cells.connectivity)?;
        self.indices("offsets", &cells.offsets)?;
        self.array("UInt8", "types", 1, cells.types.iter().map(|&code| [code]))?;
        if !cells.faces.is_empty() {
            self.indices("faces", &cells.faces)?;
            self.indices("faceoffsets", &cells.face_offsets)?;
        }
        self.text("</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")
    }

    /// ParaView colours by the first scalar field at once.
    fn fields(&mut self, element: &str, fields: &[Field]) -> Result<()> {
        let scalars = fields.iter().find(|field| field.components == 1);
        let active = scalars.map(|field| format!(" Scalars=\"{}\"", escape(field.name))).unwrap_or_default();
        self.text(&format!("<{element}{active}>\n"))?;
        for field in fields {
            self.array("Float64", field.name, field.components, field.rows().map(f64::to_le_bytes))?;
        }
        self.text(&format!("</{element}>\n"))
    }

    fn indices(&mut self, name: &str, indices: &[i64]) -> Result<()> {
        self.array("Int64", name, 1, indices.iter().map(|index| index.to_le_bytes()))
    }

    fn array<const SIZE: usize>(
        &mut self,
        kind: &str,
        name: &str,
        components: usize,
        values: impl ExactSizeIterator<Item = [u8; SIZE]>,
    ) -> Result<()> {
        // With a stated count of 1, meshio takes a list for a matrix, and cannot read polyhedra.
        let width =
            if components == 1 { String::new() } else { format!(" NumberOfComponents=\"{components}\"") };
        let name = escape(name);
        self.text(&format!("<DataArray type=\"{kind}\" Name=\"{name}\"{width} format=\"binary\">\n"))?;
        self.bytes.extend(((values.len() * SIZE) as u64).to_le_bytes());
        for value in values {
            self.bytes.extend(value);
            if self.bytes.len() >= STRETCH {
                // Only whole groups of three bytes need no padding.
                self.encode(self.bytes.len() / 3 * 3)?;
            }
        }
        self.encode(self.bytes.len())?;
        self.text("\n</DataArray>\n")
    }

    /// Writes the first `count` of the bytes that wait.
    fn encode(&mut self, count: usize) -> Result<()> {
        self.context.poll()?;
        let length =
            STANDARD.encode_slice(&self.bytes[..count], &mut self.letters).expect("there is room for twice");
        self.bytes.drain(..count);
        self.file.write_all(&self.letters[..length]).map_err(|cause| cannot("write", self.path, &cause))
    }

    fn text(&mut self, text: &str) -> Result<()> {
        self.file.write_all(text.as_bytes()).map_err(|cause| cannot("write", self.path, &cause))
    }
}
