//! The header's constants. They are literals, since cbindgen reads no other file; a test ties them to the crate's.

// Some are for C alone.
#![allow(dead_code)]

/// Status: success. The numbers of the statuses are never reused.
pub const TFQ_OK: i32 = 0;
/// Status: a pointer that is needed is NULL.
pub const TFQ_NULL_POINTER: i32 = 1;
/// Status: a count, a struct's size, a weight or another argument has an impossible value.
pub const TFQ_BAD_ARGUMENT: i32 = 2;
/// Status: a field of tfq_options has an impossible value.
pub const TFQ_BAD_OPTION: i32 = 3;
/// Status: the degree is negative, or beyond the limit of the rule.
pub const TFQ_BAD_DEGREE: i32 = 4;
/// Status: an index or an offset points outside its array, or offsets decrease.
pub const TFQ_BAD_INDEX: i32 = 5;
/// Status: a coordinate or a weight is infinite or not a number.
pub const TFQ_NOT_FINITE: i32 = 6;
/// Status: the output arrays cannot hold the result. The report's needed_capacity is enough.
pub const TFQ_CAPACITY_TOO_SMALL: i32 = 7;
/// Status: the input is beyond the limits on size, or on the magnitude of coordinates.
pub const TFQ_TOO_LARGE: i32 = 8;
/// Status: the faces leave a hole.
pub const TFQ_OPEN_SURFACE: i32 = 9;
/// Status: the faces enclose no volume, or a polygon no area.
pub const TFQ_NO_VOLUME: i32 = 10;
/// Status: faces pass through each other, or a face's sides do.
pub const TFQ_SELF_INTERSECTION: i32 = 11;
/// Status: no point sees the whole boundary, which tfq_star_rule needs.
pub const TFQ_NOT_STAR_SHAPED: i32 = 12;
/// Status: no rule passed the check.
pub const TFQ_NO_RULE: i32 = 13;
/// Status: the progress callback asked to stop.
pub const TFQ_CANCELLED: i32 = 14;
/// Status: working memory could not be allocated.
pub const TFQ_OUT_OF_MEMORY: i32 = 15;
/// Status: some cells or faces failed. The outputs are complete, and valid for all the others.
pub const TFQ_SOME_FAILED: i32 = 16;
/// Status: a fault of the library itself. Please report it, with the message and the input.
pub const TFQ_INTERNAL: i32 = 17;
/// Status: a file cannot be opened, read or written.
pub const TFQ_CANNOT_ACCESS_FILE: i32 = 18;
/// Status: a file is truncated or malformed, or holds what the library does not read.
pub const TFQ_BAD_FILE: i32 = 19;
/// Status: the solid has moved too far for its rule to follow. Make a new rule.
pub const TFQ_MOVED_TOO_FAR: i32 = 20;

/// Layout: point after point, x0 y0 z0 x1 y1 z1 ...
pub const TFQ_ROW_MAJOR: i32 = 0;
/// Layout: coordinate after coordinate, x0 x1 ... y0 y1 ... z0 z1 ...
pub const TFQ_COLUMN_MAJOR: i32 = 1;

/// Space: P_n, every x^i y^j z^k with i + j + k up to the degree.
pub const TFQ_SPACE_TOTAL: i32 = 0;
/// Space: Q_n, every x^i y^j z^k with each exponent up to the degree, or up to its entry of axis_degrees.
pub const TFQ_SPACE_TENSOR: i32 = 1;

/// Side: the shape that cuts a grid.
pub const TFQ_SIDE_INSIDE: i32 = 0;
/// Side: the rest of the grid.
pub const TFQ_SIDE_OUTSIDE: i32 = 1;

/// Fill: what the faces enclose an odd number of times, whichever way each turns. They may not cross.
pub const TFQ_FILL_EVEN_ODD: i32 = 0;
/// Fill: the union of bodies that may overlap, nest or repeat. A shell that turns inward within a body is its cavity.
pub const TFQ_FILL_UNION: i32 = 1;

/// Candidates: points on chords of the solid, in its frame of inertia. Works for any shape.
pub const TFQ_CANDIDATES_CHORDS: i32 = 0;
/// Candidates: Halton points in the axis-parallel box, kept where they are inside, as in the paper of
/// Sommariva and Vianello.
pub const TFQ_CANDIDATES_HALTON: i32 = 1;
/// Candidates: the same from a tensor grid.
pub const TFQ_CANDIDATES_GRID: i32 = 2;
/// Candidates: the same from uniform random points of the options' seed.
pub const TFQ_CANDIDATES_RANDOM: i32 = 3;

/// Extraction: Lawson-Hanson NNLS that adds several well-separated candidates a step.
pub const TFQ_EXTRACTION_DEVIATION_MAXIMIZATION: i32 = 0;
/// Extraction: Lawson-Hanson NNLS that adds one candidate a step.
pub const TFQ_EXTRACTION_LAWSON_HANSON: i32 = 1;
/// Extraction: QR with column pivoting. The weights may be negative.
pub const TFQ_EXTRACTION_PIVOTED_QR: i32 = 2;

/// Instruction set: the widest that the processor has.
pub const TFQ_INSTRUCTION_SET_BEST: i32 = 0;
/// Instruction set: plain code, for any processor.
pub const TFQ_INSTRUCTION_SET_PORTABLE: i32 = 1;
/// Instruction set: AVX2 with FMA, on x86-64.
pub const TFQ_INSTRUCTION_SET_AVX2: i32 = 2;
/// Instruction set: AVX-512, on x86-64.
pub const TFQ_INSTRUCTION_SET_AVX512: i32 = 3;
/// Instruction set: NEON, on AArch64.
pub const TFQ_INSTRUCTION_SET_NEON: i32 = 4;

/// Kind: each cell gets the rule of tfq_rule.
pub const TFQ_KIND_DEFAULT: i32 = 0;
/// Kind: each cell gets the rule of tfq_compact_rule.
pub const TFQ_KIND_COMPACT: i32 = 1;
/// Kind: each cell gets the rule of tfq_box_rule.
pub const TFQ_KIND_BOX: i32 = 2;
/// Kind: exact, positive and interior, with any number of nodes. It is the quickest such rule to make.
pub const TFQ_KIND_DENSE: i32 = 4;

/// The highest degree of every rule but the composite ones.
pub const TFQ_MAX_DEGREE: i32 = 20;
/// The highest degree along an axis in TFQ_SPACE_TENSOR.
pub const TFQ_MAX_TENSOR_DEGREE: i32 = 10;
/// The highest degree of tfq_composite_rule and tfq_star_rule.
pub const TFQ_MAX_COMPOSITE_DEGREE: i32 = 100;
/// The most faces of one solid, or of one cell of a mesh.
pub const TFQ_MAX_FACES: i64 = 20000000;
/// The most vertices that the faces of one solid list.
pub const TFQ_MAX_CORNERS: i64 = 200000000;
/// The most nodes of tfq_composite_rule and tfq_star_rule.
pub const TFQ_MAX_COMPOSITE_NODES: i64 = 1000000000;
/// The most vertices, points, tetrahedra, and faces or cells of a mesh.
pub const TFQ_MAX_COUNT: i64 = 2147483647;
/// The highest effort of a compact rule.
pub const TFQ_MAX_EFFORT: i32 = 10;
/// The most rounds of candidates in one call.
pub const TFQ_MAX_ROUNDS: usize = 16;
/// The bytes of a report's message, with the final zero.
pub const TFQ_MESSAGE_SIZE: usize = 512;

/// In face_neighbors, a side of a face of which it is not known which cell lies there, if any.
pub const TFQ_UNKNOWN_CELL: i64 = -2;
/// Edge kind: Gauss's rule, of degree / 2 + 1 nodes inside the edge.
pub const TFQ_EDGE_KIND_GAUSS: i32 = 0;
/// Edge kind: the Gauss-Lobatto rule, of one node more, with the first and the last at the edge's vertices.
pub const TFQ_EDGE_KIND_LOBATTO: i32 = 1;
/// The most cells of a grid.
pub const TFQ_MAX_GRID_CELLS: i64 = 2_000_000_000;
/// Cell state: no part of the cell is in the solid.
pub const TFQ_CELL_STATE_OUTSIDE: i32 = 0;
/// Cell state: all of the cell is in the solid, whose surface may lie in its walls.
pub const TFQ_CELL_STATE_INSIDE: i32 = 1;
/// Cell state: the solid's surface passes through the cell.
pub const TFQ_CELL_STATE_CUT: i32 = 2;
/// The most bytes in a file that is read, and in all that is unpacked from it.
pub const TFQ_MAX_FILE_SIZE: i64 = 4294967296;
