//! STL, OBJ, PLY and OFF.

use fastrand::Rng;
use tetrafreeq::{OwnedSolid, Status, read_mesh, read_solid};

use super::{Folder, assert_bad, assert_fails, gzip, joined, ordered, solid_of, spellings};

type Loops = Vec<Vec<[f64; 3]>>;

/// Faces on some points. Files need not enclose anything to be read.
pub struct Shape {
    points: Vec<[f64; 3]>,
    faces: Vec<Vec<usize>>,
}

impl Shape {
    pub fn pyramid() -> Self {
        let points =
            vec![[0.0, 0.0, 0.0], [1.5, 0.0, 0.0], [1.5, 1.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, -2.0]];
        Self {
            points,
            faces: vec![vec![0, 1, 2, 3], vec![0, 1, 4], vec![1, 2, 4], vec![2, 3, 4], vec![3, 0, 4]],
        }
    }

    fn random(random: &mut Rng) -> Self {
        let count = random.usize(3..300);
        let mut coordinate = |_| (random.f64() - 0.5) * 10_f64.powi(random.i32(-30..30));
        let points = (0..count).map(|_| std::array::from_fn(&mut coordinate)).collect();
        let faces = (0..random.usize(1..40))
            .map(|_| (0..random.usize(3..9)).map(|_| random.usize(..count)).collect());
        Self { points, faces: faces.collect() }
    }

    /// What a binary STL file can hold.
    pub fn in_single_triangles(&self) -> Self {
        let fans = self
            .faces
            .iter()
            .flat_map(|face| face[1..].windows(2).map(|side| vec![face[0], side[0], side[1]]));
        Self {
            points: self.points.iter().map(|point| point.map(|x| f64::from(x as f32))).collect(),
            faces: fans.collect(),
        }
    }

    fn loops(&self) -> Loops {
        self.faces.iter().map(|face| face.iter().map(|&index| self.points[index]).collect()).collect()
    }

    fn lines(&self, vertex: impl Fn(String) -> String, face: impl Fn(&[usize]) -> String) -> String {
        let vertices = self.points.iter().map(|point| vertex(joined(point)));
        vertices.chain(self.faces.iter().map(|indices| face(indices))).map(|line| line + "\n").collect()
    }

    fn off_with(&self, keyword: &str, after_vertex: &str, after_face: &str) -> String {
        let body = self
            .lines(|xyz| xyz + after_vertex, |face| format!("{} {}{after_face}", face.len(), joined(face)));
        format!("{keyword}\n{} {} 0\n{body}", self.points.len(), self.faces.len())
    }

    pub fn off(&self) -> String {
        self.off_with("OFF", "", "")
    }

    pub fn obj(&self) -> String {
        self.lines(
            |xyz| format!("v {xyz}"),
            |face| format!("f {}", joined(face.iter().map(|index| index + 1))),
        )
    }

    pub fn text_stl(&self) -> String {
        let facet = |corners: &Vec<[f64; 3]>| {
            let vertices: String =
                corners.iter().map(|point| format!("  vertex {}\n", joined(point))).collect();
            format!("facet normal 0 nan -1.#IND\n outer loop\n{vertices} endloop\nendfacet\n")
        };
        format!(
            "solid a facet of mine\n{}endsolid a facet of mine\n",
            self.loops().iter().map(facet).collect::<String>()
        )
    }

    pub fn binary_stl(&self, header: &[u8]) -> Vec<u8> {
        let mut bytes = header.to_vec();
        bytes.resize(80, b' ');
        bytes.extend((self.faces.len() as u32).to_le_bytes());
        for corners in self.loops() {
            bytes.extend(
                [0.6, 0.0, 0.8].iter().chain(corners.as_flattened()).flat_map(|&x| (x as f32).to_le_bytes()),
            );
            bytes.extend([7, 7]);
        }
        bytes
    }

    /// The faces come first, the axes are out of order, and there is much to ignore.
    fn ply_header(&self, format: &str) -> String {
        format!(
            "ply\nformat {format} 1.0\ncomment end_header\nelement face {}\nproperty list uchar float uv\n\
             property list uint8 ushort vertex_index\nelement nothing 99999999999\nelement vertex {}\n\
             property float64 z\nproperty short mark\nproperty double x\nproperty double y\nend_header\n",
            self.faces.len(),
            self.points.len()
        )
    }

    pub fn text_ply(&self) -> String {
        let faces = self.faces.iter().map(|face| format!("2 0.5 nan {} {}\n", face.len(), joined(face)));
        let points = self.points.iter().map(|[x, y, z]| format!("{z:e} -7 {x} {y}\n"));
        self.ply_header("ascii") + &faces.chain(points).collect::<String>()
    }

    pub fn binary_ply(&self, is_big_endian: bool, line_end: &str) -> Vec<u8> {
        let format = if is_big_endian { "binary_big_endian" } else { "binary_little_endian" };
        let mut bytes = self.ply_header(format).replace('\n', line_end).into_bytes();
        for face in &self.faces {
            bytes.extend([10].into_iter().chain([255; 40]).chain([face.len() as u8]));
            bytes
                .extend(face.iter().flat_map(|&index| ordered(&(index as u16).to_le_bytes(), is_big_endian)));
        }
        for point in &self.points {
            let [x, y, z] = point.map(|x| ordered(&x.to_le_bytes(), is_big_endian));
            bytes.extend([z, vec![1, 2], x, y].concat());
        }
        bytes
    }

    #[track_caller]
    fn assert_in(&self, contents: impl AsRef<[u8]>) -> OwnedSolid {
        let shown = || String::from_utf8_lossy(contents.as_ref()).chars().take(400).collect::<String>();
        let solid = solid_of(&contents).unwrap_or_else(|error| panic!("{error}\n{}", shown()));
        let corners = |span: &[i64]| &solid.face_vertices[span[0] as usize..span[1] as usize];
        let points = |span| corners(span).iter().map(|&index| solid.vertices[index as usize]).collect();
        assert_eq!(solid.face_offsets.windows(2).map(points).collect::<Loops>(), self.loops(), "{}", shown());
        solid
    }
}

#[test]
fn every_format_gives_back_every_bit() {
    let mut random = Rng::with_seed(14);
    for _ in 0..30 {
        let shape = Shape::random(&mut random);
        for text in [shape.off(), shape.obj(), shape.text_ply()] {
            assert_eq!(shape.assert_in(text).vertices, shape.points);
        }
        shape.assert_in(shape.text_stl());
        shape.assert_in(shape.binary_ply(random.bool(), ["\n", "\r\n"][random.usize(..2)]));
        let triangles = shape.in_single_triangles();
        triangles.assert_in(triangles.binary_stl(b""));
    }
}

#[test]
fn letter_case_line_ends_and_encodings_make_no_difference() {
    let shape = Shape::pyramid();
    let others = [shape.off_with("nOFF 3", "", ""), shape.off_with("NOFF", " 0 0 1", "")];
    for text in [shape.off(), shape.obj(), shape.text_ply(), shape.text_stl()].iter().chain(&others) {
        for contents in spellings(text) {
            shape.assert_in(contents);
        }
    }
}

#[test]
fn stl_joins_equal_points_and_all_its_solids() {
    let shape = Shape::pyramid().in_single_triangles();
    let text = shape.text_stl();
    assert_eq!(shape.assert_in(text.replacen("vertex 0", "vertex -0", 1)).vertices.len(), 5);
    shape.assert_in(text.replace("end", "end ").replace('\n', " "));
    for header in
        [&b"solid, but binary\nfacet normal"[..], b"\x1f\x8b", b"\xff\xfeS\0", b"OFF", b"ply\n", b"v 1"]
    {
        shape.assert_in(shape.binary_stl(header));
    }
    let binary = shape.binary_stl(b"solid");
    shape.assert_in([&binary[..], &[0; 200]].concat());
    shape.assert_in(gzip(&binary));
    let twice = Shape { faces: [&shape.faces[..]; 2].concat(), points: shape.points };
    twice.assert_in(text.repeat(2));
    twice.assert_in(binary.repeat(2));
}

#[test]
fn the_names_of_solids_and_groups_are_labels() {
    let (shape, names) = (Shape::pyramid(), ["", "Tür#1 links", "top"]);
    let obj = shape
        .obj()
        .replace("f 1 2 5", "g unused\ng  Tür#1 links # left\nf 1 2 5")
        .replace("f 2 3 5", "o top\nf 2 3 5")
        .replace("f 3 4 5", "g\nf 3 4 5")
        .replace("f 4 1 5", "g top\nf 4 1 5");
    let stl = [0, 1, 2, 0, 2].iter().zip(&shape.faces).map(|(&name, face)| {
        let part = Shape { points: shape.points.clone(), faces: vec![face.clone()] };
        part.text_stl().replace("a facet of mine", names[name])
    });
    for text in [obj, stl.collect()] {
        let as_on_windows = text.replace('\n', "\r\n").chars().map(|letter| letter as u8).collect();
        let wide = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for contents in [text.into_bytes(), as_on_windows, wide] {
            let solid = shape.assert_in(contents);
            assert_eq!((solid.labels, solid.names), (vec![0, 1, 2, 0, 2], names.map(String::from).to_vec()));
        }
    }
    let plain = shape.assert_in(shape.off());
    assert_eq!((plain.labels, plain.names), (vec![0; 5], vec![String::new()]));
}

#[test]
fn obj_has_many_ways_to_name_a_corner() {
    Shape::pyramid().assert_in(
        "mtllib C:\\my parts\\\no thing\nv 0 0 0 1\nv 1.5 0 0 0.2 0.3 0.4\nvt 0 \\\n0\nv 1.5 \\\n 1 0\nv 0 1 0 # last\n\
         f -4/1 -3/1 -2/1 -1/1\ns off\nf 1//1 2//1 5//1\nl 1 2\nv 0 0 -2\nf 2/1/1 3/1/1\\\n-1/1/1\ng\nf 3 4 5\nf 4 1 5",
    );
}

#[test]
fn what_is_no_geometry_refuses_no_file() {
    let shape = Shape::pyramid();
    shape.assert_in(shape.off_with("COFF", " nan -nan(ind) inf 1", " NaN 0 0"));
    shape.assert_in(
        shape.lines(|xyz| format!("v {xyz} nan 0 -inf"), |_| String::new())
            + &shape.obj()[shape.obj().find('f').unwrap()..],
    );
    for text in [shape.obj(), shape.off(), shape.text_stl()] {
        shape.assert_in(format!("$ made by hand\n{}$ the end", text.replace("-2\n", "-2 $ the apex\n")));
    }
    let appearance = "appearance {\n +edge # }\n material{diffuse 1 0 0}}\n";
    for text in
        [format!("{appearance}{}", shape.off()), format!("{{ define it {appearance} {{={}}}}}", shape.off())]
    {
        shape.assert_in(text);
    }
    let triangles = shape.in_single_triangles();
    for header in [&b""[..], b"solid streamed"] {
        let mut bytes = triangles.binary_stl(header);
        bytes[80] = 0;
        triangles.assert_in(bytes);
    }
}

#[test]
fn ply_strips_become_triangles() {
    let strips = "ply\nformat ascii 1.0\nelement vertex 5\nproperty int x\nproperty int y\nproperty int z\n\
                  element tristrips 1\nproperty list int int vertex_indices\nend_header\n\
                  0 0 0\n1 0 0\n0 1 0\n1 1 0\n0 0 1\n9 0 1 2 3 3 -1 0 1 4\n";
    assert_eq!(solid_of(strips).unwrap().face_vertices, [0, 1, 2, 2, 1, 3, 0, 1, 4]);
}

#[test]
fn off_may_break_its_lines_anywhere() {
    let mut random = Rng::with_seed(3);
    let keywords = [
        ("OFF", ""),
        ("nOFF 3", ""),
        ("NOFF", " 0 0 1"),
        ("COFF", " 9 9 9 1"),
        ("STCNnOFF 3", " 0 0 1 9 9 9 1 0 1"),
    ];
    for round in 0..200 {
        let shape = if round % 2 == 0 { Shape::pyramid() } else { Shape::random(&mut random) };
        let (keyword, extras) = keywords[round % keywords.len()];
        let (text, share) = (shape.off_with(keyword, extras, ""), [0.0, 0.1, 0.3, 1.0][random.usize(..4)]);
        let ended = |word| format!("{word}{}", if random.f64() < share { '\n' } else { ' ' });
        shape.assert_in(text.split_whitespace().map(ended).collect::<String>());
    }
    let shape = Shape::pyramid();
    shape.assert_in(shape.off_with("OFF", " 255 0 0", " 3 1 2"));
    shape.assert_in(
        shape.off_with("OFF", "", " 0.5 0 0 1").replace("1.5 ", "1.5\n").replace("3 1 2", "3\n1 2"),
    );
    shape.assert_in(shape.off().replace("0\n1.5 0", "0 1.5\n0").replace("4\n3 2", "4 3\n2"));
    shape.assert_in(shape.off().replace("5 5 0", "5 5 2") + "0 1\n1 2\n");
}

/// With free line breaks, each of these would be another solid.
#[test]
fn a_stray_number_in_off_shifts_no_others() {
    let faces = "3 0 1 2\n3 0 1 3\n3 0 2 3\n3 1 2 3\n";
    for counts in ["4 4", "4 4 0"] {
        let text = format!("OFF\n{counts}\n0 0 0\n1 500 0 0\n0 1 0\n0 0 4\n{faces}");
        assert_bad(solid_of(text), "line 4: expected the 3 coordinates of a vertex, not 4");
    }
}

#[test]
fn faults_are_named_with_their_place_and_format() {
    let shape = Shape::pyramid();
    let (off, obj, ply, stl) = (shape.off(), shape.obj(), shape.text_ply(), shape.text_stl());
    let cases = [
        (&off, "OFF", "4OFF", "(seems to be OFF), line 1: 4OFF"),
        (&off, "OFF", "nOFF 2", "line 1: this nOFF has the dimension 2"),
        (&off, "OFF", "OFF BINARY", "binary OFF"),
        (&off, "1.5", "1,5", "line 4: expected a finite coordinate, not '1,5'; put spaces"),
        (&off, "1.5", "1e999", "line 4: expected a finite coordinate"),
        (&off, "1.5", "1 500", "line 4: expected the 3 coordinates of a vertex, not 4"),
        (&off, "5 5", "5 6", "line 2: 5 vertices and 6 faces need a line each, but 10 lines follow"),
        (&off, "5 5", "5 4", "line 2: 5 vertices and 4 faces"),
        (&off, "5 5", "5 4000000000000", "line 2: the file ends too early"),
        (&off, "3 3 0 4", "3 3 0 5", "line 12: the index 5 is not a whole number from 0 to 4"),
        (&obj, "f 4 1 5", "f 4 1 6", "(seems to be OBJ), line 10: there is no vertex 6"),
        (&obj, "f 4 1 5", "f 4 0 5", "line 10: there is no vertex '0'"),
        (&obj, "f 4 1 5", "f 4 -6 5", "line 10: there is no vertex '-6'"),
        (&obj, "f 4 1 5", "f 4 1", "line 10: a face needs 3 vertices"),
        (&obj, "f 4 1 5", "surf 0 1 0 1 1 2 3 4", "line 10: free-form surfaces"),
        (&obj, "v 1.5 0 0", "v 1.5 0", "line 2: expected a finite coordinate, but the line ends"),
        (&obj, "v 1.5 0 0", "v 1 500 0 0", "line 2: a vertex's fourth number"),
        (&obj, "v 1.5 0 0", "v1 0 0", "line 2: expected a statement"),
        (&ply, "vertex 5", "vertex 5000000000", "(seems to be PLY), line 18: the file ends too early"),
        (&ply, "vertex 5", "vertex 4", "line 15: the index 4"),
        (&ply, "double x", "real x", "line 11: expected a type such as 'float', not 'real'"),
        (&ply, "double x", "double u", "x, y and z"),
        (&ply, "vertex_index", "corners", "5 vertices, but no faces"),
        (&ply, "-7 1.5 0", "-7 1 500 0", "line 20: this line or the one before"),
        (&stl, "1.5", "nan", "(seems to be text STL), line 5: expected a finite coordinate, not 'nan'"),
        (&stl, "endloop", "", "line 9: expected 'endloop', not 'endfacet'"),
        (&stl, "endsolid a facet of mine", "", "line 37: expected 'facet' or 'endsolid', but the file ends"),
    ];
    for (text, old, new, words) in cases {
        assert_bad(solid_of(text.replacen(old, new, 1)), words);
    }

    let binary = shape.in_single_triangles().binary_stl(b"solid");
    let changed =
        |at: usize, bytes: &[u8]| solid_of([&binary[..at], bytes, &binary[at + bytes.len()..]].concat());
    assert_bad(solid_of(&binary[..300]), "(seems to be binary STL), byte 80: the file ends too early");
    assert_bad(changed(80, &[255, 255, 255, 0]), "cannot hold 16777215 triangles");
    assert_bad(changed(80, &[2]), "byte 184: 200 more bytes follow the 2 triangles");
    assert_bad(changed(100, &f32::NAN.to_le_bytes()), "byte 100: expected a finite coordinate");
}

#[test]
fn other_files_are_told_apart() {
    let folder = Folder::new();
    assert_bad(solid_of("ISO-10303-21;\n"), "seems to be STEP; read_solid takes STL");
    assert_bad(read_mesh(folder.write("a.inp", "** Job\n")), "so convert it with `meshio convert");
    assert_bad(read_mesh(folder.write("a.txt", "-- A field\nSPECGRID\n")), "so read it with MRST");
    assert_bad(solid_of("\n<!DOCTYPE html>"), "a web page");
    assert_bad(solid_of("FoamFile {}"), "use read_mesh");
    assert_bad(solid_of("Dear Sir\n"), "line 1: no known format begins with 'Dear Sir'");
    assert_bad(solid_of(" \n"), "the file is empty");
    assert_bad(solid_of(&gzip(Shape::pyramid().off())[..40]), "(seems to be gzip), byte 40");
    assert_bad(
        read_mesh(folder.write("a.vtu", Shape::pyramid().obj())),
        "seems to be OBJ, a format of solids",
    );
    assert_bad(read_solid(folder.write("a.STL", "slid")), "(seems to be text STL), line 1: expected 'solid'");
    assert_fails(read_solid(folder.0.join("absent")), Status::CannotAccessFile, "absent");
    assert_fails(read_solid(&folder.0), Status::CannotAccessFile, "it is a folder");
}

#[test]
fn sizes_beyond_the_limits_are_refused() {
    assert_fails(solid_of(gzip(vec![b' '; 1 << 20])), Status::TooLarge, "unpacks to more than");
    // On Unix such a file takes no room.
    #[cfg(unix)]
    {
        let folder = Folder::new();
        let path = folder.0.join("huge.stl");
        std::fs::File::create(&path).unwrap().set_len(tetrafreeq::MAX_FILE_SIZE + 1).unwrap();
        assert_fails(read_solid(path), Status::TooLarge, "over the limit");
    }
}
