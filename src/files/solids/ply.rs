//! PLY: a header that declares elements and their properties, then their values as text or in binary.

use super::faces::{COORDINATE, bad_index, check_size, empty_solid, end_face};
use crate::base::memory::{Grow, append};
use crate::files::cells::list::triangles_of;
use crate::files::reading::numbers::{Encoding, Scalar, is, is_any, quoted};
use crate::files::reading::scanner::{Scanner, Syntax};
use crate::{Context, OwnedSolid, Result};

/// What a property is to the solid.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Coordinate(usize),
    Face,
    /// Strips of triangles, with -1 between them.
    Strips,
    Unused,
}

struct Property {
    role: Role,
    scalar: Scalar,
    /// For a list, the type of its length.
    length: Option<Scalar>,
}

struct Element<'a> {
    name: &'a [u8],
    count: usize,
    properties: Vec<Property>,
}

impl Element<'_> {
    fn has(&self, role: Role) -> bool {
        self.properties.iter().any(|property| property.role == role)
    }
}

pub fn read(bytes: &[u8], context: &mut Context) -> Result<OwnedSolid> {
    let mut scanner = Scanner::new(bytes, Syntax::Plain, context);
    let (encoding, elements) = read_header(&mut scanner)?;
    let mut tables = elements.iter().filter(|element| is(element.name, "vertex"));
    let vertex_count = match (tables.next(), tables.next()) {
        (Some(table), None) if (0..3).all(|axis| table.has(Role::Coordinate(axis))) => table.count,
        _ => {
            return Err(
                scanner.fault("the header needs one element 'vertex', with the properties x, y and z")
            );
        }
    };
    let mut rows = Rows { scanner, encoding, vertex_count, solid: empty_solid(), indices: Vec::new() };
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        rows.read(element)?;
    }
    // Binary files may end in a line end or in padding.
    if encoding == Encoding::Text || rows.scanner.rest().iter().any(|byte| !b"\0\r\n ".contains(byte)) {
        rows.scanner.expect_end("the elements that the header counts")?;
    }
    Ok(rows.solid)
}

fn read_header<'a>(scanner: &mut Scanner<'a, '_>) -> Result<(Encoding, Vec<Element<'a>>)> {
    scanner.expect("ply")?;
    let (first, mut encoding, mut elements) = (scanner.place(), None, Vec::<Element>::new());
    loop {
        scanner.poll()?;
        let keyword = scanner.word();
        if is(keyword, "format") {
            encoding = Some(match scanner.word_on_line() {
                name if is(name, "ascii") => Encoding::Text,
                name if is(name, "binary_little_endian") => Encoding::LittleEndian,
                name if is(name, "binary_big_endian") => Encoding::BigEndian,
                name => {
                    return Err(scanner.unexpected("ascii, binary_little_endian or binary_big_endian", name));
                }
            });
        } else if !is_any(keyword, &["comment", "obj_info"]) {
            let Some(encoding) = encoding else {
                return Err(scanner.fault_at(first, "no line 'format' follows 'ply'"));
            };
            if is(keyword, "element") {
                let (name, count) = (scanner.word_on_line(), scanner.count("the number of elements")?);
                elements.try_push(Element { name, count, properties: Vec::new() })?;
            } else if let (true, Some(element)) = (is(keyword, "property"), elements.last_mut()) {
                element.properties.try_push(read_property(scanner, element.name)?)?;
            } else if is(keyword, "end_header") {
                scanner.skip_line();
                return Ok((encoding, elements));
            } else {
                return Err(scanner.unexpected("'element', its 'property' or 'end_header'", keyword));
            }
        }
        scanner.skip_line();
    }
}

fn read_property(scanner: &mut Scanner, element: &[u8]) -> Result<Property> {
    let is_list = scanner.accept("list");
    let mut read_type = || {
        let name = scanner.word_on_line();
        Scalar::named(name).ok_or_else(|| scanner.unexpected("a type such as 'float'", name))
    };
    let (length, scalar) = (if is_list { Some(read_type()?) } else { None }, read_type()?);
    let name = scanner.word_on_line();
    let has_indices = is_list && is_any(name, &["vertex_indices", "vertex_index"]);
    let role = match ["x", "y", "z"].iter().position(|axis| is(name, axis)) {
        Some(axis) if !is_list && is(element, "vertex") => Role::Coordinate(axis),
        _ if has_indices && is(element, "face") => Role::Face,
        _ if has_indices && is(element, "tristrips") => Role::Strips,
        _ => Role::Unused,
    };
    Ok(Property { role, scalar, length })
}

/// Reads the values that follow the header.
struct Rows<'a, 'p> {
    scanner: Scanner<'a, 'p>,
    encoding: Encoding,
    vertex_count: usize,
    solid: OwnedSolid,
    indices: Vec<i64>,
}

impl Rows<'_, '_> {
    fn read(&mut self, element: &Element) -> Result<()> {
        let is_text = self.encoding == Encoding::Text;
        let least = |own: &Property| if is_text { 1 } else { own.length.unwrap_or(own.scalar).size() };
        let things = format!("elements {}", quoted(element.name));
        self.scanner.require_room(element.count, element.properties.iter().map(least).sum(), &things)?;
        check_size(if element.has(Role::Face) { element.count } else { 0 }, 0)?;
        let is_vertex = element.has(Role::Coordinate(0));
        for _ in 0..element.count {
            let mut point = [0.0; 3];
            for property in &element.properties {
                self.read_value(property, &mut point)?;
            }
            if is_vertex {
                self.solid.vertices.try_push(point)?;
            }
            if is_text && self.scanner.has_word_on_line() {
                let cause = format_args!("this line or the one before does not fit the header's {things}");
                return Err(self.scanner.fault(cause));
            }
        }
        Ok(())
    }

    #[inline]
    fn read_value(&mut self, property: &Property, point: &mut [f64; 3]) -> Result<()> {
        let Self { scanner, encoding, .. } = self;
        let length = match property.length {
            Some(scalar) => scanner.value(scalar, *encoding, "the length of a list")?,
            None => 1_i64,
        };
        let length = usize::try_from(length)
            .map_err(|_| scanner.fault(format_args!("a list has the length {length}")))?;
        match property.role {
            Role::Unused => scanner.skip_values(length, property.scalar, *encoding),
            Role::Coordinate(axis) => {
                scanner.value(property.scalar, *encoding, COORDINATE).map(|x| point[axis] = x)
            }
            role => {
                self.indices.clear();
                scanner.values(
                    length,
                    property.scalar,
                    *encoding,
                    "the index of a vertex",
                    &mut self.indices,
                )?;
                self.add_faces(role)
            }
        }
    }

    fn add_faces(&mut self, role: Role) -> Result<()> {
        let allowed = if role == Role::Strips { -1 } else { 0 }..self.vertex_count as i64;
        if let Some(&index) = self.indices.iter().find(|index| !allowed.contains(index)) {
            return Err(bad_index(&self.scanner, index as f64, self.vertex_count));
        }
        let mut add = |face: &[i64]| {
            append(&mut self.solid.face_vertices, face)?;
            end_face(&mut self.solid)
        };
        if role == Role::Face {
            return add(&self.indices);
        }
        self.indices.split(|&index| index < 0).flat_map(triangles_of).try_for_each(|triangle| add(&triangle))
    }
}
