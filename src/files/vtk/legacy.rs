//! VTK's legacy format, up to version 5.1: sections that each begin with a keyword. Binary numbers are big-endian.

use super::attributes::{LegacyArrays, MarkReader};
use super::cells::POLY_PARTS;
use super::lattice::{Extent, ImageFrame, LatticePiece, LatticePoints};
use super::marks::{MarkArray, MarkFinder, Marks};
use super::pieces::{DataPieces, DataSet, between};
use crate::base::error::fail;
use crate::files::cells::list::{FileCells, take_counted};
use crate::files::reading::numbers::{Encoding, Numeric, Scalar, append_points, begins, find, is, is_any};
use crate::files::reading::scanner::{Scanner, Syntax};
use crate::geometry::primitives::vector::Point;
use crate::{Context, Result};

const INT: Scalar = Scalar::Signed(4);
const AXES: [&str; 3] = ["X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"];
const VALUES: [&str; 2] = ["POINT_DATA", "CELL_DATA"];
const SECTIONS: [&str; 7] =
    ["POINTS", "CELLS", "OFFSETS", "CONNECTIVITY", "CELL_TYPES", "FIELD", "DIMENSIONS"];

pub fn read(bytes: &[u8], label_array: &str, context: &mut Context) -> Result<FileCells> {
    let (data_set, shape, marks) = context.stage(0.0, 0.8, |context| {
        let (data_set, mut arrays) = open(Scanner::new(bytes, Syntax::Plain, context))?;
        let shape = Sections::read(data_set, &mut arrays)?;
        let (cell_count, point_count) = shape.counts(data_set)?;
        let mut reader = MarkReader {
            finder: MarkFinder::new(label_array),
            marks: Marks::default(),
            cell_count,
            point_count,
        };
        // Values that are of no use are not even looked at, so that they cannot refuse the file.
        let mentions = |name| find(arrays.scanner.rest(), name).is_some();
        if !label_array.is_empty() || mentions("vtkGhost") || mentions(MarkArray::Degrees.name()) {
            skip_metadata(&mut arrays.scanner)?;
            arrays.read_marks(&mut reader)?;
        }
        reader.finder.require_labels(&reader.marks, cell_count)?;
        Ok((data_set, shape, reader.marks))
    })?;
    let (mut pieces, points) = (DataPieces::default(), shape.points.unwrap_or_default());
    if data_set.is_lattice() {
        let points = match data_set {
            DataSet::Structured => LatticePoints::Listed(points),
            DataSet::Rectilinear => LatticePoints::Axes(shape.axes.map(Option::unwrap_or_default)),
            _ => LatticePoints::Image(shape.frame),
        };
        pieces.add_lattice(LatticePiece { extent: shape.extent.unwrap_or_default(), points, marks })?;
    } else {
        pieces.begin(&points, marks)?;
        if let (Some(cells), Some(types)) = (shape.cells, shape.types) {
            cells.add_to(&mut pieces, "CELLS", |cell| types[cell], context)?;
        }
        for (cells, (_, section, code)) in shape.parts.into_iter().zip(POLY_PARTS) {
            cells.add_to(&mut pieces, section, |_| code, context)?;
        }
    }
    pieces.finish(context)
}

fn open<'a, 'p>(mut scanner: Scanner<'a, 'p>) -> Result<(DataSet, LegacyArrays<'a, 'p>)> {
    let first = scanner.word();
    if !begins(first, "#") {
        return Err(scanner.unexpected("'# vtk DataFile Version'", first));
    }
    scanner.skip_line();
    // The title may be anything, or nothing.
    let mut titles = 0;
    let encoding = loop {
        let word = scanner.word();
        if is_any(word, &["ASCII", "BINARY"]) && scanner.accept("DATASET") {
            break if is(word, "ASCII") { Encoding::Text } else { Encoding::BigEndian };
        }
        if titles == 1 {
            return Err(scanner.unexpected("ASCII or BINARY, and then DATASET", word));
        }
        titles += 1;
        scanner.skip_line();
    };
    let kind = scanner.word();
    match DataSet::ALL.iter().find(|own| is(kind, own.2)) {
        Some(own) => Ok((own.0, LegacyArrays { scanner, encoding })),
        None => Err(scanner.unexpected("a data set such as UNSTRUCTURED_GRID or POLYDATA", kind)),
    }
}

/// Passes the lines of text that may follow an array, up to the next section.
fn skip_metadata(scanner: &mut Scanner) -> Result<()> {
    if scanner.accept("METADATA") {
        while scanner.has_word() {
            let (start, word) = (scanner.position(), scanner.word());
            if [&SECTIONS[..], &AXES, &VALUES, &POLY_PARTS.map(|part| part.1)]
                .iter()
                .any(|own| is_any(word, own))
            {
                scanner.seek(start);
                break;
            }
            scanner.skip_line();
            scanner.poll()?;
        }
    }
    Ok(())
}

/// What a file says before the values on its points and cells.
#[derive(Default)]
struct Sections {
    points: Option<Vec<Point>>,
    cells: Option<CellItems>,
    types: Option<Vec<i64>>,
    /// Those of polygon data.
    parts: [CellItems; 4],
    extent: Option<Extent>,
    axes: [Option<Vec<f64>>; 3],
    frame: ImageFrame,
}

impl Sections {
    fn read(data_set: DataSet, arrays: &mut LegacyArrays) -> Result<Self> {
        let mut sections = Self::default();
        loop {
            let missing = sections.missing(data_set);
            // The other data sets have sections that may be left out.
            if missing.is_none() && data_set == DataSet::Unstructured {
                return Ok(sections);
            }
            skip_metadata(&mut arrays.scanner)?;
            let (start, keyword) = (arrays.scanner.position(), arrays.scanner.word());
            if missing.is_none() && (keyword.is_empty() || is_any(keyword, &VALUES)) {
                arrays.scanner.seek(start);
                return Ok(sections);
            }
            if !sections.read_one(data_set, keyword, arrays)? {
                return Err(arrays
                    .scanner
                    .unexpected(missing.unwrap_or("a section of this data set"), keyword));
            }
        }
    }

    fn missing(&self, data_set: DataSet) -> Option<&'static str> {
        match data_set {
            _ if data_set.is_lattice() && self.extent.is_none() => Some("DIMENSIONS"),
            DataSet::Image => None,
            DataSet::Rectilinear => self.axes.iter().position(Option::is_none).map(|axis| AXES[axis]),
            _ if self.points.is_none() => Some("POINTS"),
            DataSet::Unstructured if self.cells.is_none() => Some("CELLS"),
            DataSet::Unstructured if self.types.is_none() => Some("CELL_TYPES"),
            _ => None,
        }
    }

    /// Tells whether the data set has a section of this name.
    fn read_one(&mut self, data_set: DataSet, keyword: &[u8], arrays: &mut LegacyArrays) -> Result<bool> {
        const COORDINATE: &str = "a finite coordinate";
        let has = |own: DataSet, name: &str| data_set == own && is(keyword, name);
        if is(keyword, "POINTS") {
            let (count, scalar) = (arrays.scanner.count("the number of points")?, arrays.scalar()?);
            append_points(
                self.points.insert(Vec::new()),
                &arrays.array(count.saturating_mul(3), scalar, COORDINATE)?,
            )?;
        } else if has(DataSet::Unstructured, "CELLS") {
            self.cells = Some(CellItems::read(arrays)?);
        } else if has(DataSet::Unstructured, "CELL_TYPES") {
            let count = arrays.scanner.count("the number of cells")?;
            let codes = self.types.insert(arrays.array(count, INT, "the type of a cell")?);
            // What is left of 42, a polyhedron, would pass for a line through its numbers.
            if arrays.encoding == Encoding::Text
                && arrays.scanner.rest().is_empty()
                && codes.last() == Some(&4)
            {
                return Err(arrays
                    .scanner
                    .fault("the file ends in the type 4 with no line end, as if cut short"));
            }
        } else if let Some(part) = POLY_PARTS.iter().position(|part| has(DataSet::Polygons, part.1)) {
            if std::mem::replace(&mut self.parts[part], CellItems::read(arrays)?).count > 0 {
                return Err(arrays.scanner.fault(format_args!("{} is given twice", POLY_PARTS[part].1)));
            }
        } else if let Some(axis) = AXES.iter().position(|name| has(DataSet::Rectilinear, name)) {
            let (count, scalar) = (arrays.scanner.count("the number of coordinates")?, arrays.scalar()?);
            self.axes[axis] = Some(arrays.array(count, scalar, COORDINATE)?);
        } else if data_set.is_lattice() && is_any(keyword, &["DIMENSIONS", "EXTENT"]) {
            let ends = match is(keyword, "EXTENT") {
                true => [numbers(arrays)?, numbers(arrays)?, numbers(arrays)?],
                false => numbers(arrays)?.map(|count: i64| [0, count - 1]),
            };
            self.extent =
                Some(Extent::new(ends).ok_or_else(|| arrays.scanner.fault("the grid is too large"))?);
        } else if has(DataSet::Image, "ORIGIN") {
            self.frame.origin = numbers(arrays)?;
        } else if has(DataSet::Image, "SPACING") || has(DataSet::Image, "ASPECT_RATIO") {
            self.frame.spacing = numbers(arrays)?;
        } else if has(DataSet::Image, "DIRECTION") {
            self.frame.direction = numbers(arrays)?;
        } else if is(keyword, "FIELD") {
            arrays.field(&mut None)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// The numbers of cells and of points, on which the sections must agree.
    fn counts(&self, data_set: DataSet) -> Result<(usize, usize)> {
        let point_count = self.points.as_ref().map_or(0, Vec::len);
        if let Some(extent) = self.extent {
            let (needed, axes) =
                (extent.counts, self.axes.each_ref().map(|axis| axis.as_ref().map_or(0, Vec::len)));
            return match data_set {
                DataSet::Structured if point_count != extent.len() => {
                    fail!(BadFile, "the DIMENSIONS are {needed:?}, but there are {point_count} POINTS")
                }
                DataSet::Rectilinear if axes != needed => {
                    fail!(BadFile, "the DIMENSIONS are {needed:?}, but there are {axes:?} coordinates")
                }
                _ => Ok((extent.cells().len(), extent.len())),
            };
        }
        let count =
            self.cells.iter().chain(&self.parts).fold(0, |sum, cells| cells.count.saturating_add(sum));
        match &self.types {
            Some(types) if types.len() != count => {
                fail!(BadFile, "CELLS has {count} cells, but CELL_TYPES has {}", types.len())
            }
            _ => Ok((count, point_count)),
        }
    }
}

/// Numbers that are text also in a binary file.
fn numbers<T: Numeric, const N: usize>(arrays: &mut LegacyArrays) -> Result<[T; N]> {
    let mut numbers = [T::from_whole(0); N];
    for number in &mut numbers {
        *number = arrays.scanner.number("a number")?;
    }
    Ok(numbers)
}

/// Each cell's points, or a polyhedron's stream of faces.
#[derive(Default)]
struct CellItems {
    count: usize,
    /// Before version 5 there are none, and each cell begins with its length.
    offsets: Option<Vec<i64>>,
    items: Vec<i64>,
}

impl CellItems {
    fn read(arrays: &mut LegacyArrays) -> Result<Self> {
        const WHAT: &str = "the index of a point";
        let (count, size) =
            (arrays.scanner.count("the number of cells")?, arrays.scanner.count("the size of their list")?);
        if !arrays.scanner.accept("OFFSETS") {
            return Ok(Self { count, offsets: None, items: arrays.array(size, INT, WHAT)? });
        }
        let scalar = arrays.scalar()?;
        let offsets = Some(arrays.array(count, scalar, "an offset")?).filter(|offsets| !offsets.is_empty());
        skip_metadata(&mut arrays.scanner)?;
        arrays.scanner.expect("CONNECTIVITY")?;
        let scalar = arrays.scalar()?;
        Ok(Self { count: count.saturating_sub(1), offsets, items: arrays.array(size, scalar, WHAT)? })
    }

    fn add_to(
        self,
        pieces: &mut DataPieces,
        section: &str,
        code: impl Fn(usize) -> i64,
        context: &mut Context,
    ) -> Result<()> {
        let (Self { count, offsets, items }, size) = (&self, self.items.len());
        let mut stream = &items[..];
        for cell in 0..*count {
            let own = match offsets {
                Some(offsets) => between(items, offsets[cell], offsets[cell + 1]),
                None => take_counted(&mut stream),
            };
            let Some(own) = own else {
                fail!(BadFile, "cell {cell} does not lie within the {size} numbers of {section}");
            };
            pieces.add(code(cell), own, context, |pieces| pieces.add_stream(own))?;
        }
        let used = offsets.as_ref().map_or((size - stream.len()) as i64, |ends| ends[*count] - ends[0]);
        if used != size as i64 {
            fail!(BadFile, "the {count} cells use {used} of the {size} numbers of {section}");
        }
        Ok(())
    }
}
