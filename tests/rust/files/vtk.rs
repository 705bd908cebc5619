//! VTK's two formats.

use std::io::Write;

use base64::{Engine, engine::general_purpose::STANDARD};
use flate2::{Compression, write::ZlibEncoder};
use tetrafreeq::read_mesh;

use super::{assert_bad, assert_volumes, joined, mesh_of, ordered, sample, spellings};

/// The samples hold a cell of each linear type, between a point, a line and a triangle. `write.py` there made them.
#[test]
fn files_that_vtk_wrote_are_read() {
    let names = [
        "text.vtu",
        "base64.vtu",
        "raw_zlib.vtu",
        "lz4.vtu",
        "lzma.vtu",
        "text_4.2.vtk",
        "binary_4.2.vtk",
        "text_5.1.vtk",
        "binary_5.1.vtk",
    ];
    for name in names {
        let mesh = read_mesh(sample(name)).unwrap();
        assert_volumes(&mesh, &[1.0, 6.0, 6.0, 3.0, 2.0, 15.0, 18.0, 9.0]);
        assert_eq!(mesh.cell_numbers(), [1, 2, 3, 5, 6, 7, 8, 10], "{name}");
    }
    for name in ["text.vtu", "text_4.2.vtk", "text_5.1.vtk"] {
        for contents in spellings(&std::fs::read_to_string(sample(name)).unwrap()) {
            assert_eq!(mesh_of(contents), read_mesh(sample(name)));
        }
    }
}

/// Tetrahedra of volumes 1 and 2 on one triangle. The second is a polyhedron, and the triangle lies between them.
const POINTS: [i64; 15] = [0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 1, 0, 0, -2];
const CELLS: [(&str, &[i64]); 3] =
    [("connectivity", &[0, 1, 2, 3, 0, 1, 2, 0, 1, 2, 4]), ("offsets", &[4, 7, 11]), ("types", &[10, 5, 42])];
const OLD_LAYOUT: [(&str, &[i64]); 2] =
    [("faces", &[4, 3, 2, 1, 0, 3, 0, 1, 4, 3, 1, 2, 4, 3, 2, 0, 4]), ("faceoffsets", &[-1, -1, 17])];
const NEW_LAYOUT: [(&str, &[i64]); 4] = [
    ("face_connectivity", &[2, 1, 0, 0, 1, 4, 1, 2, 4, 2, 0, 4]),
    ("face_offsets", &[3, 6, 9, 12]),
    ("polyhedron_to_faces", &[3, 2, 1, 0]),
    ("polyhedron_offsets", &[0, 0, 4]),
];

fn base64(bytes: &[u8]) -> String {
    let mut letters = vec![0; bytes.len().div_ceil(3) * 4];
    STANDARD.encode_slice(bytes, &mut letters).unwrap();
    String::from_utf8(letters).unwrap()
}

/// One of the ways to write a `.vtu` file, chosen by the bits of a number.
#[derive(Clone, Copy)]
pub struct Style(pub u32);

impl Style {
    pub const APPENDED: u32 = 1;
    pub const RAW: u32 = 2;
    pub const ZLIB: u32 = 4;
    const WIDE_SIZES: u32 = 8;
    const BIG_ENDIAN: u32 = 16;
    pub const NEW_LAYOUT: u32 = 32;
    const SIZES_APART: u32 = 64;
    const TEXT: u32 = 128;

    fn has(self, bit: u32) -> bool {
        self.0 & bit != 0
    }

    fn numbers(self, numbers: impl IntoIterator<Item = i64>, size: usize) -> Vec<u8> {
        numbers
            .into_iter()
            .flat_map(|x| ordered(&x.to_le_bytes()[..size], self.has(Self::BIG_ENDIAN)))
            .collect()
    }

    fn encoded(self, mut data: Vec<u8>) -> Vec<u8> {
        const BLOCK: usize = 12;
        let mut sizes = vec![data.len()];
        if self.has(Self::ZLIB) {
            let pack = |block: &[u8]| {
                let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
                encoder.write_all(block).unwrap();
                encoder.finish().unwrap()
            };
            let blocks: Vec<_> = data.chunks(BLOCK).map(pack).collect();
            sizes = [blocks.len(), BLOCK, data.len() % BLOCK]
                .into_iter()
                .chain(blocks.iter().map(Vec::len))
                .collect();
            data = blocks.concat();
        }
        let head = self
            .numbers(sizes.iter().map(|&size| size as i64), if self.has(Self::WIDE_SIZES) { 8 } else { 4 });
        if self.has(Self::APPENDED) && self.has(Self::RAW) {
            return [head, data].concat();
        }
        let parts = if self.has(Self::SIZES_APART) { vec![head, data] } else { vec![[head, data].concat()] };
        let letters: String = parts.iter().map(|part| base64(part)).collect();
        letters.as_bytes().chunks(19).collect::<Vec<_>>().join(&b"\r\n "[..])
    }

    pub fn file(self, piece_count: usize) -> Vec<u8> {
        let mut appended = Vec::new();
        let mut array = |name: &str, values: &[i64]| {
            let (format, content) = if self.has(Self::TEXT) {
                ("format='ascii'".to_owned(), joined(values))
            } else {
                let (offset, bytes) = (appended.len(), self.encoded(self.numbers(values.iter().copied(), 2)));
                if self.has(Self::APPENDED) {
                    appended.extend(bytes);
                    (format!("format='appended' offset='{offset}'"), String::new())
                } else {
                    ("format='binary'".to_owned(), String::from_utf8(bytes).unwrap())
                }
            };
            format!("<DataArray type='Int16' Name='{name}' {format}>{content}</DataArray>\n")
        };
        let layout = if self.has(Self::NEW_LAYOUT) { &NEW_LAYOUT[..] } else { &OLD_LAYOUT };
        let mut text = format!(
            "<VTKFile type='UnstructuredGrid' byte_order='{}Endian' header_type='UInt{}' compressor='{}'>\n<UnstructuredGrid>\n",
            if self.has(Self::BIG_ENDIAN) { "Big" } else { "Little" },
            if self.has(Self::WIDE_SIZES) { 64 } else { 32 },
            if self.has(Self::ZLIB) { "vtkZLibDataCompressor" } else { "" },
        );
        for piece in 1..=piece_count as i64 {
            let points = array("xyz", &POINTS.map(|x| x * piece));
            let cells: String =
                CELLS.iter().chain(layout).map(|(name, values)| array(name, values)).collect();
            text += &format!(
                "<Piece NumberOfPoints='5' NumberOfCells='3'>\n<Points>{points}</Points><Cells>{cells}</Cells></Piece>\n"
            );
        }
        let encoding = if self.has(Self::RAW) { "raw" } else { "base64" };
        text += &format!(
            "<Piece NumberOfPoints='0' NumberOfCells='0'/></UnstructuredGrid><AppendedData encoding='{encoding}'>\n_"
        );
        [text.as_bytes(), &appended, b"\n</AppendedData></VTKFile>\n"].concat()
    }
}

fn text_vtu(layout: u32, piece_count: usize) -> String {
    String::from_utf8(Style(Style::TEXT | layout).file(piece_count)).unwrap()
}

#[test]
fn every_encoding_of_vtu_gives_the_same_pieces() {
    for style in (0..Style::TEXT).chain([Style::TEXT, Style::TEXT | Style::NEW_LAYOUT]) {
        let mesh = mesh_of(Style(style).file(2)).unwrap_or_else(|error| panic!("style {style}: {error}"));
        assert_volumes(&mesh, &[1.0, 2.0, 8.0, 16.0]);
        assert_eq!((mesh.cell_numbers(), mesh.view().face_count()), (&[0, 2, 3, 5][..], 14));
    }
}

#[test]
fn markup_within_an_array_is_passed_over() {
    let marked = "><InformationKey><Value>9</Value></InformationKey>4<!-- 5 é -->&#10;<![CDATA[7]]><a/>11<";
    assert_volumes(&mesh_of(text_vtu(0, 1).replace(">4 7 11<", marked)).unwrap(), &[1.0, 2.0]);
}

#[test]
fn copies_of_another_pieces_cells_are_skipped() {
    let ghosts = "<CellData><DataArray type='UInt8' Name='vtkGhostType'>0 0 1</DataArray></CellData><Cells>";
    assert_volumes(&mesh_of(text_vtu(0, 2).replacen("<Cells>", ghosts, 1)).unwrap(), &[1.0, 8.0, 16.0]);
}

const LEGACY: &str = "# vtk DataFile Version 2.0\nbinary\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n\
                      0 0 0 2 0 0 0 3 0 0 0 1\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n";

#[test]
fn cells_of_any_order_are_read_if_they_are_linear() {
    for code in ["10", "71", "78"] {
        assert_volumes(&mesh_of(LEGACY.replace("10", code)).unwrap(), &[1.0]);
    }
    assert_volumes(&mesh_of(LEGACY.replace("binary", "")).unwrap(), &[1.0]);
}

#[test]
fn a_convex_point_set_is_its_hull() {
    let mesh_on = |points: &[[i32; 3]]| {
        let (count, header) = (points.len(), LEGACY.split("POINTS").next().unwrap());
        let (points, indices) = (joined(points.as_flattened()), joined(0..count));
        mesh_of(format!(
            "{header}POINTS {count} int {points} CELLS 1 {} {count} {indices} CELL_TYPES 1 41",
            count + 1
        ))
    };
    // A sheared cube of side 2, with points within its edges, its faces and itself, and one point twice.
    let mut points: Vec<[i32; 3]> =
        (0..28).map(|i| [i % 3, i / 3 % 3, i / 9 % 3]).map(|[x, y, z]| [x + y - z, y + 2 * z, z]).collect();
    assert_bad(mesh_on(&points[..9]), "its points lie in a plane");
    for seed in 0..10 {
        fastrand::Rng::with_seed(seed).shuffle(&mut points);
        let mesh = mesh_on(&points).unwrap();
        assert_volumes(&mesh, &[8.0]);
        assert_eq!(mesh.face_offsets(), [0, 4, 8, 12, 16, 20, 24]);
    }
    assert_volumes(
        &mesh_on(&[[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 3], [0, 0, -3]]).unwrap(),
        &[4.0],
    );
}

#[test]
fn faults_are_named_with_their_place_and_format() {
    let (old, new) = (text_vtu(0, 2), text_vtu(Style::NEW_LAYOUT, 1));
    let cases = [
        (LEGACY, "10", "24", "(seems to be legacy VTK): cell 0 has 4 points; a cell of type 24 has 10"),
        (LEGACY, "10", "12", "cell 0 has 4 points; a cell of type 12 has 8"),
        (LEGACY, "10", "1", "cell 0 has 4 points; a cell of type 1 has 1"),
        (LEGACY, "10\n", "4", "line 10: the file ends in the type 4"),
        (LEGACY, "10", "99", "unknown type 99"),
        (LEGACY, "10", "9", "none of the 1 cells is a solid"),
        (LEGACY, "10", "42", "no list of faces"),
        (LEGACY, "2 3\n", "2 4\n", "cell 0 has the point 4, but the 4 points"),
        (LEGACY, "\n4 0", "\n5 0", "cell 0 does not lie within"),
        (LEGACY, "CELLS 1", "CELLS 2", "CELLS has 2 cells, but CELL_TYPES has 1"),
        (LEGACY, "POINTS 4", "POINTS 5", "line 7: expected a finite coordinate, not 'CELLS'"),
        (LEGACY, "POINTS 4", "POINTS 400000000000", "line 5: the file ends too early"),
        (
            LEGACY,
            "UNSTRUCTURED_GRID",
            "TABLE",
            "line 4: expected a data set such as UNSTRUCTURED_GRID or POLYDATA, not 'TABLE'",
        ),
        (LEGACY, "CELL_TYPES 1\n10\n", "", "line 8: expected CELL_TYPES, but the file ends"),
        (&old, "'UnstructuredGrid'", "'vtkMultiBlockDataSet'", "in ParaView, use Merge Blocks"),
        (
            &old,
            "Points='5'",
            "Points='50000000000'",
            "line 4: the array 'Points' has 15 numbers, where 150000000000",
        ),
        (&old, "10 5 42", "25 5 42", "a cell of type 25 has 20"),
        (&old, "10 5 42", "10 x 42", "line 7: expected a whole number, not 'x'"),
        (&old, ">0 1 2 3 0", ">0 1 2 5 0", "cell 0 has the point 5, but the 5 points"),
        (&old, "4 7 11", "7 4 11", "'offsets' falls from 7 to 4"),
        (&old, "'faceoffsets'", "'other'", "line 3: the piece has no array 'faceoffsets'"),
        (&old, "-1 -1 17", "17 -1 -1", "cell 2 is a polyhedron, but its offset gives it no faces"),
        (&old, "</Cells>", "</Points>", "expected the end of 'Cells', not of 'Points'"),
        (&old, "<Points>", &"<a>".repeat(99), "nest over 32 deep"),
        (&new, ">3 2 1 0<", ">3 2 1 4<", "cell 2 has the face 4"),
    ];
    for (text, old, new, words) in cases {
        assert_bad(mesh_of(text.replacen(old, new, 1)), words);
    }
}

#[test]
fn sizes_beyond_the_files_means_are_refused() {
    let with_sizes = |style: u32, point_count: i64, sizes: &[i64]| {
        let style = Style(style | Style::APPENDED | Style::RAW | Style::WIDE_SIZES);
        let file = style.file(1);
        let start = file.windows(2).position(|pair| pair == b"\n_").unwrap() + 2;
        let text =
            str::from_utf8(&file[..start]).unwrap().replace("Points='5'", &format!("Points='{point_count}'"));
        let sizes = style.numbers(sizes.iter().copied(), 8);
        mesh_of([text.as_bytes(), &sizes, &file[start + sizes.len()..]].concat())
    };
    assert_bad(with_sizes(0, 5, &[1 << 40]), "has 1099511627776 bytes, where 30 are needed");
    assert_bad(with_sizes(0, 1 << 40, &[6 << 40]), "but its data ends");
    assert_bad(with_sizes(Style::ZLIB, 1 << 40, &[1 << 40, 6, 0]), "but its data ends");
    assert_bad(with_sizes(Style::ZLIB, 1 << 40, &[3, 2 << 40, 0]), "compressed bytes cannot hold");
    let zstd = String::from_utf8(Style(Style::ZLIB).file(1)).unwrap().replace("ZLib", "Zstd");
    assert_bad(mesh_of(zstd), "the compressor is 'vtkZstdDataCompressor'");
    assert_bad(with_sizes(Style::ZLIB, 5, &[3, 11, 8]), "damaged in its compressed block 0");
    assert_bad(with_sizes(Style::ZLIB, 5, &[3, 13, 4]), "damaged in its compressed block 0");
}
