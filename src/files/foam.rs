//! OpenFOAM's `polyMesh`: a folder with the lists `points`, `faces`, `owner` and `neighbour`, each in a file.
//!
//! A list is its length and then its items in parentheses, as text or in binary. No well-kept crate reads them.

use std::path::{Path, PathBuf};

use super::reading::format::{Format, placed_in};
use super::reading::numbers::{Encoding, Scalar, append_points, find, is, is_any};
use super::reading::scanner::{Scanner, Syntax};
use super::reading::source::{load, shown};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::mesh::forms::from_owners;
use crate::{Context, OwnedMesh, Polyhedron, Result};

/// `folder` is a case, its folder `constant`, or the `polyMesh` in that.
pub fn read(folder: &Path, context: &mut Context) -> Result<OwnedMesh> {
    let folder = ["constant", "polyMesh"].iter().fold(folder.to_owned(), |folder, name| {
        entry(&folder, name).filter(|inner| inner.is_dir()).unwrap_or(folder)
    });
    let points = read_file(&folder, "points", (0.0, 0.25), context, |list| list.points())?;
    let (offsets, corners) =
        read_file(&folder, "faces", (0.25, 0.65), context, |list| list.faces(points.len()))?;
    let count = offsets.len() - 1;
    let owners = read_file(&folder, "owner", (0.65, 0.75), context, |list| list.cells(count, true))?;
    let neighbours = read_file(&folder, "neighbour", (0.75, 0.85), context, |list| list.cells(count, false))?;
    let faces = Polyhedron::new(&points, &offsets, &corners);
    let mesh = context.stage(0.85, 1.0, |context| {
        let mesh = from_owners(&faces, &owners, &neighbours, context)?;
        if let Some(cell) = mesh.cell_offsets().windows(2).position(|span| span[0] == span[1]) {
            fail!(BadFile, "cell {cell} is neither the owner nor the neighbour of any face");
        }
        Ok(mesh)
    });
    mesh.map_err(|error| placed_in(&folder, Format::Foam, error))
}

/// What the folder holds under `name`, in any letter case.
fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    Some(folder.join(name)).filter(|path| path.exists()).or_else(|| {
        let entries = folder.read_dir().ok()?.flatten();
        entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name)).map(|entry| entry.path()).min()
    })
}

fn read_file<T>(
    folder: &Path,
    name: &str,
    (from, to): (f64, f64),
    context: &mut Context,
    read: impl FnOnce(&mut ListFile) -> Result<T>,
) -> Result<T> {
    let Some(path) = entry(folder, name).or_else(|| entry(folder, &format!("{name}.gz"))) else {
        fail!(CannotAccessFile, "{} is no OpenFOAM case or polyMesh: it has no file '{name}'", shown(folder));
    };
    context.stage(from, to, |context| {
        let bytes = load(&path, context)?;
        let contents =
            ListFile::open(Scanner::new(&bytes, Syntax::Foam, context)).and_then(|mut file| read(&mut file));
        contents.map_err(|error| placed_in(&path, Format::Foam, error))
    })
}

/// A file after its header.
struct ListFile<'a, 'p> {
    scanner: Scanner<'a, 'p>,
    encoding: Encoding,
    /// The types of indices and of coordinates.
    label: Scalar,
    real: Scalar,
    class: &'a [u8],
}

impl<'a, 'p> ListFile<'a, 'p> {
    fn open(mut scanner: Scanner<'a, 'p>) -> Result<Self> {
        scanner.expect("FoamFile")?;
        scanner.expect("{")?;
        let [mut format, mut class, mut machine] = [&b""[..]; 3];
        while !scanner.accept("}") {
            let (key, value) = (scanner.word(), scanner.word());
            for (name, slot) in [("format", &mut format), ("class", &mut class), ("arch", &mut machine)] {
                *slot = if is(key, name) { value } else { slot };
            }
            let mut word = value;
            while word != b";" {
                scanner.poll()?;
                word = scanner.word();
                if word.is_empty() {
                    return Err(scanner.unexpected("the rest of the header", word));
                }
            }
        }
        if is(class, "decomposedBlockData") {
            return Err(scanner.fault("collated files are not read; join the case with reconstructParMesh"));
        }
        let says = |fact| find(machine, fact).is_some();
        let encoding = match (is(format, "binary"), says("MSB")) {
            (false, _) => Encoding::Text,
            (true, false) => Encoding::LittleEndian,
            (true, true) => Encoding::BigEndian,
        };
        if encoding != Encoding::Text && says("scalar=128") {
            return Err(scanner.fault("binary numbers of 128 bits are not read; write the mesh as text"));
        }
        let label = Scalar::Signed(if says("label=64") { 8 } else { 4 });
        let real = if says("scalar=32") { Scalar::Single } else { Scalar::Double };
        Ok(Self { scanner, encoding, label, real, class })
    }

    /// Reads a list whose `items` are read one at a time, or all at once where the length is stated.
    fn list(&mut self, mut items: impl FnMut(&mut Self, usize) -> Result<()>) -> Result<()> {
        if self.encoding == Encoding::Text && self.scanner.accept("(") {
            while !self.scanner.accept(")") {
                items(self, 1)?;
            }
            return Ok(());
        }
        let length = self.scanner.count("the length of a list")?;
        // An empty binary list has no parentheses.
        if length == 0 && !self.scanner.accept("(") {
            return Ok(());
        }
        if length > 0 {
            self.scanner.expect("(")?;
            self.scanner.require_room(length, 2, "items")?;
            items(self, length)?;
        }
        self.scanner.expect(")")
    }

    /// Appends a list of indices.
    fn labels(&mut self, what: &str, labels: &mut Vec<i64>) -> Result<()> {
        self.list(|file, count| file.scanner.values(count, file.label, file.encoding, what, labels))
    }

    fn points(&mut self) -> Result<Vec<[f64; 3]>> {
        const WHAT: &str = "a finite coordinate";
        let (mut points, mut coordinates) = (Vec::new(), Vec::new());
        self.list(|Self { scanner, encoding, real, .. }, count| {
            if *encoding != Encoding::Text {
                return scanner.values(3 * count, *real, *encoding, WHAT, &mut coordinates);
            }
            for _ in 0..count {
                scanner.expect("(")?;
                points.try_push([scanner.number(WHAT)?, scanner.number(WHAT)?, scanner.number(WHAT)?])?;
                scanner.expect(")")?;
            }
            Ok(())
        })?;
        append_points(&mut points, &coordinates)?;
        Ok(points)
    }

    /// The faces' offsets and vertices. They are stored so, or as a list of lists.
    fn faces(&mut self, point_count: usize) -> Result<(Vec<i64>, Vec<i64>)> {
        const WHAT: &str = "the index of a point";
        let (mut offsets, mut corners) = (Vec::new(), Vec::new());
        if is_any(self.class, &["faceCompactList", "faceCompactIOList"]) {
            self.labels("the offset of a face", &mut offsets)?;
            self.labels(WHAT, &mut corners)?;
        } else {
            offsets.try_push(0)?;
            self.list(|file, count| {
                (0..count).try_for_each(|_| {
                    file.labels(WHAT, &mut corners)?;
                    offsets.try_push(corners.len() as i64)
                })
            })?;
        }
        if offsets.len() < 2 {
            return Err(self.scanner.fault("the mesh has no faces"));
        }
        if offsets[0] != 0 || !offsets.is_sorted() || offsets.last() != Some(&(corners.len() as i64)) {
            return Err(self
                .scanner
                .fault(format_args!("the offsets must rise from 0 to {}", corners.len())));
        }
        if let Some(place) = corners.iter().position(|point| !(0..point_count as i64).contains(point)) {
            let (face, point) =
                (offsets.partition_point(|&offset| offset <= place as i64) - 1, corners[place]);
            fail!(
                BadFile,
                "face {face} has the point {point}, but the {point_count} points are numbered from 0"
            );
        }
        Ok((offsets, corners))
    }

    /// The cell on one side of each face. Faces on the boundary come last, and have no neighbour, or -1.
    fn cells(&mut self, face_count: usize, are_owners: bool) -> Result<Vec<i64>> {
        const WHAT: &str = "the index of a cell";
        let (start, mut cells) = (self.scanner.position(), Vec::new());
        let fits = |count| count == face_count || (count < face_count && !are_owners);
        // `6{0}` stands for six zeros.
        let count = match self.scanner.count(WHAT) {
            Ok(count) if self.scanner.accept("{") => {
                cells.try_resize(count.min(face_count), self.scanner.number(WHAT)?)?;
                self.scanner.expect("}").map(|()| count)?
            }
            _ => {
                self.scanner.seek(start);
                self.labels(WHAT, &mut cells).map(|()| cells.len())?
            }
        };
        if !fits(count) {
            return Err(self
                .scanner
                .fault(format_args!("the list has {count} cells for {face_count} faces")));
        }
        if let Some(face) = cells.iter().position(|&cell| cell < if are_owners { 0 } else { -1 }) {
            fail!(BadFile, "face {face} lies on cell {}, but cells are numbered from 0", cells[face]);
        }
        Ok(cells)
    }
}
