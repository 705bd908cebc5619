/*
 * tetrafreeq: positive interior quadrature rules on any polyhedron. Licence: MIT OR Apache-2.0.
 *
 * EXAMPLE
 *
 *     #include <stdio.h>
 *     #include <tetrafreeq.h>
 *
 *     int main(void) {
 *         const double vertices[] = {0,0,0, 1,0,0, 1,1,0, 0,1,0, 0,0,1};   // a pyramid
 *         const int64_t face_offsets[] = {0, 4, 7, 10, 13, 16};
 *         const int64_t face_vertices[] = {0,1,2,3, 0,1,4, 1,2,4, 2,3,4, 3,0,4};
 *         double nodes[3 * 10], weights[10], integral = 0;                 // tfq_rule_size(2) is 10
 *         int64_t count;
 *         tfq_report report;
 *         tfq_report_init(&report, sizeof report);
 *         if (tfq_rule(vertices, 5, face_offsets, face_vertices, 5, 2, NULL, nodes, weights, 10, &count,
 *                      &report) != TFQ_OK) {
 *             fprintf(stderr, "%s\n", report.message);
 *             return 1;
 *         }
 *         for (int64_t i = 0; i < count; i++) integral += weights[i] * nodes[3 * i] * nodes[3 * i + 1];
 *         printf("the integral of xy is %.15f\n", integral);               // 1/20
 *         return 0;
 *     }
 *
 *   cc example.c $(pkg-config --cflags --libs tetrafreeq)
 *
 * tfq_call reaches any function by its name. It takes arrays of any type, also in the plane, and needs no capacity.
 *
 * THE CONTRACT
 *
 * For a solid and a degree n, a rule has at most N = (n+1)(n+2)(n+3)/6 nodes, each strictly inside, each
 * with a positive weight, and integrates every polynomial of total degree n. A call returns such a rule,
 * checked before it returns, or a status and a message that name the cause. The same input gives the same
 * bits on one machine. A function whose rule promises something else says so.
 *
 * The options can choose a tensor-product space instead. N is then its dimension: see tfq_space_size.
 *
 * The solid is what its faces enclose by the even-odd rule, whichever way each face turns. It may be
 * nonconvex, and have cavities, tunnels or several bodies. A face that is not planar stands for the fan of
 * triangles around the mean of its vertices. Small slits and folds are mended, and the report says so.
 *
 * ARGUMENTS THAT MANY FUNCTIONS SHARE
 *
 *   vertices       3 * vertex_count coordinates: x0 y0 z0 x1 ... Unused vertices do no harm.
 *   face_offsets   face_count + 1 offsets into face_vertices.
 *   face_vertices  Face f is the loop face_vertices[face_offsets[f] .. face_offsets[f + 1]). The library
 *                  takes the length of this array from the last offset.
 *   degree         From 0 to TFQ_MAX_DEGREE, or to TFQ_MAX_TENSOR_DEGREE in a tensor-product space, unless
 *                  the function gives another limit.
 *   options        NULL for the defaults. They can make indices and offsets start at 1, and store
 *                  coordinates column by column, as Fortran and Matlab do.
 *   nodes          Out: room for 3 * capacity coordinates.
 *   weights        Out: room for capacity weights.
 *   capacity       The nodes, or other items, that the output arrays have room for.
 *   node_count     Out: the nodes written.
 *   report         Out, and may be NULL: the message and the record of the call. Prepare it once with
 *                  tfq_report_init.
 *
 * WHAT HOLDS FOR EVERY CALL
 *
 * - A function that returns a status writes its outputs only on TFQ_OK. On a failure it writes the report
 *   alone. Calls on meshes add to this: see tfq_mesh_rules.
 * - A pointer may be NULL only where that is said, or where its array has no items.
 * - Outputs, each taken at its full capacity, must not overlap each other or the report. Inputs may overlap
 *   outputs in the functions that compute a rule, moments or answers for one solid, polygon or rule, since
 *   those write last. So a rule can be compressed or refitted in place. In all other functions, such as those
 *   on meshes and grids, they must not. An overlap that is not allowed gets TFQ_BAD_ARGUMENT.
 * - The caller owns all memory. A result of unknown size comes as a handle, which the caller frees. The library
 *   keeps only tables of constants between calls, prints nothing and needs no set-up.
 * - Calls may run at the same time on different threads, and from within a callback. They may share inputs
 *   and options, but not outputs, a report or a workspace.
 * - Callbacks run on the calling thread. They must return: no longjmp, and no exception.
 * - On x86-64 and AArch64, the caller's floating-point traps and rounding mode do not affect a call, and
 *   a call raises no floating-point flag. Callbacks run in the caller's mode.
 * - A struct begins with its size, and later versions only add fields at its end. So a program works with
 *   an older or a newer library. The fields that a shorter struct lacks take their defaults, or are not
 *   written. Of a longer input, the fields that the library does not know must be zero.
 */

#ifndef TETRAFREEQ_H
#define TETRAFREEQ_H

/* Generated from src/ffi by cbindgen. Do not edit. */

#include <stdint.h>

/// The version of this header. tfq_version_number gives that of the library.
#define TFQ_VERSION_MAJOR 0
#define TFQ_VERSION_MINOR 3
#define TFQ_VERSION_PATCH 0
#define TFQ_VERSION_NUMBER (10000 * TFQ_VERSION_MAJOR + 100 * TFQ_VERSION_MINOR + TFQ_VERSION_PATCH)
/// Initializes a tfq_array that is packed, in the options' layout.
#define TFQ_ARRAY(name, type, data, rows, columns) {sizeof(tfq_array), name, type, data, rows, columns, 0, 0, 0}

/// Status: success. The numbers of the statuses are never reused.
#define TFQ_OK 0

/// Status: a pointer that is needed is NULL.
#define TFQ_NULL_POINTER 1

/// Status: a count, a struct's size, a weight or another argument has an impossible value.
#define TFQ_BAD_ARGUMENT 2

/// Status: a field of tfq_options has an impossible value.
#define TFQ_BAD_OPTION 3

/// Status: the degree is negative, or beyond the limit of the rule.
#define TFQ_BAD_DEGREE 4

/// Status: an index or an offset points outside its array, or offsets decrease.
#define TFQ_BAD_INDEX 5

/// Status: a coordinate or a weight is infinite or not a number.
#define TFQ_NOT_FINITE 6

/// Status: the output arrays cannot hold the result. The report's needed_capacity is enough.
#define TFQ_CAPACITY_TOO_SMALL 7

/// Status: the input is beyond the limits on size, or on the magnitude of coordinates.
#define TFQ_TOO_LARGE 8

/// Status: the faces leave a hole.
#define TFQ_OPEN_SURFACE 9

/// Status: the faces enclose no volume, or a polygon no area.
#define TFQ_NO_VOLUME 10

/// Status: faces pass through each other, or a face's sides do.
#define TFQ_SELF_INTERSECTION 11

/// Status: no point sees the whole boundary, which tfq_star_rule needs.
#define TFQ_NOT_STAR_SHAPED 12

/// Status: no rule passed the check.
#define TFQ_NO_RULE 13

/// Status: the progress callback asked to stop.
#define TFQ_CANCELLED 14

/// Status: working memory could not be allocated.
#define TFQ_OUT_OF_MEMORY 15

/// Status: some cells or faces failed. The outputs are complete, and valid for all the others.
#define TFQ_SOME_FAILED 16

/// Status: a fault of the library itself. Please report it, with the message and the input.
#define TFQ_INTERNAL 17

/// Status: a file cannot be opened, read or written.
#define TFQ_CANNOT_ACCESS_FILE 18

/// Status: a file is truncated or malformed, or holds what the library does not read.
#define TFQ_BAD_FILE 19

/// Status: the solid has moved too far for its rule to follow. Make a new rule.
#define TFQ_MOVED_TOO_FAR 20

/// Layout: point after point, x0 y0 z0 x1 y1 z1 ...
#define TFQ_ROW_MAJOR 0

/// Layout: coordinate after coordinate, x0 x1 ... y0 y1 ... z0 z1 ...
#define TFQ_COLUMN_MAJOR 1

/// Space: P_n, every x^i y^j z^k with i + j + k up to the degree.
#define TFQ_SPACE_TOTAL 0

/// Space: Q_n, every x^i y^j z^k with each exponent up to the degree, or up to its entry of axis_degrees.
#define TFQ_SPACE_TENSOR 1

/// Side: the shape that cuts a grid.
#define TFQ_SIDE_INSIDE 0

/// Side: the rest of the grid.
#define TFQ_SIDE_OUTSIDE 1

/// Fill: what the faces enclose an odd number of times, whichever way each turns. They may not cross.
#define TFQ_FILL_EVEN_ODD 0

/// Fill: the union of bodies that may overlap, nest or repeat. A shell that turns inward within a body is its cavity.
#define TFQ_FILL_UNION 1

/// Candidates: points on chords of the solid, in its frame of inertia. Works for any shape.
#define TFQ_CANDIDATES_CHORDS 0

/// Candidates: Halton points in the axis-parallel box, kept where they are inside, as in the paper of
/// Sommariva and Vianello.
#define TFQ_CANDIDATES_HALTON 1

/// Candidates: the same from a tensor grid.
#define TFQ_CANDIDATES_GRID 2

/// Candidates: the same from uniform random points of the options' seed.
#define TFQ_CANDIDATES_RANDOM 3

/// Extraction: Lawson-Hanson NNLS that adds several well-separated candidates a step.
#define TFQ_EXTRACTION_DEVIATION_MAXIMIZATION 0

/// Extraction: Lawson-Hanson NNLS that adds one candidate a step.
#define TFQ_EXTRACTION_LAWSON_HANSON 1

/// Extraction: QR with column pivoting. The weights may be negative.
#define TFQ_EXTRACTION_PIVOTED_QR 2

/// Instruction set: the widest that the processor has.
#define TFQ_INSTRUCTION_SET_BEST 0

/// Instruction set: plain code, for any processor.
#define TFQ_INSTRUCTION_SET_PORTABLE 1

/// Instruction set: AVX2 with FMA, on x86-64.
#define TFQ_INSTRUCTION_SET_AVX2 2

/// Instruction set: AVX-512, on x86-64.
#define TFQ_INSTRUCTION_SET_AVX512 3

/// Instruction set: NEON, on AArch64.
#define TFQ_INSTRUCTION_SET_NEON 4

/// Kind: each cell gets the rule of tfq_rule.
#define TFQ_KIND_DEFAULT 0

/// Kind: each cell gets the rule of tfq_compact_rule.
#define TFQ_KIND_COMPACT 1

/// Kind: each cell gets the rule of tfq_box_rule.
#define TFQ_KIND_BOX 2

/// Kind: exact, positive and interior, with any number of nodes. It is the quickest such rule to make.
#define TFQ_KIND_DENSE 4

/// The highest degree of every rule but the composite ones.
#define TFQ_MAX_DEGREE 20

/// The highest degree along an axis in TFQ_SPACE_TENSOR.
#define TFQ_MAX_TENSOR_DEGREE 10

/// The highest degree of tfq_composite_rule and tfq_star_rule.
#define TFQ_MAX_COMPOSITE_DEGREE 100

/// The most faces of one solid, or of one cell of a mesh.
#define TFQ_MAX_FACES 20000000

/// The most vertices that the faces of one solid list.
#define TFQ_MAX_CORNERS 200000000

/// The most nodes of tfq_composite_rule and tfq_star_rule.
#define TFQ_MAX_COMPOSITE_NODES 1000000000

/// The most vertices, points, tetrahedra, and faces or cells of a mesh.
#define TFQ_MAX_COUNT 2147483647

/// The highest effort of a compact rule.
#define TFQ_MAX_EFFORT 10

/// The most rounds of candidates in one call.
#define TFQ_MAX_ROUNDS 16

/// The bytes of a report's message, with the final zero.
#define TFQ_MESSAGE_SIZE 512

/// In face_neighbors, a side of a face of which it is not known which cell lies there, if any.
#define TFQ_UNKNOWN_CELL -2

/// Edge kind: Gauss's rule, of degree / 2 + 1 nodes inside the edge.
#define TFQ_EDGE_KIND_GAUSS 0

/// Edge kind: the Gauss-Lobatto rule, of one node more, with the first and the last at the edge's vertices.
#define TFQ_EDGE_KIND_LOBATTO 1

/// The most cells of a grid.
#define TFQ_MAX_GRID_CELLS 2000000000

/// Cell state: no part of the cell is in the solid.
#define TFQ_CELL_STATE_OUTSIDE 0

/// Cell state: all of the cell is in the solid, whose surface may lie in its walls.
#define TFQ_CELL_STATE_INSIDE 1

/// Cell state: the solid's surface passes through the cell.
#define TFQ_CELL_STATE_CUT 2

/// The most bytes in a file that is read, and in all that is unpacked from it.
#define TFQ_MAX_FILE_SIZE 4294967296

/// Type: double.
#define TFQ_TYPE_FLOAT64 0

/// Type: float.
#define TFQ_TYPE_FLOAT32 1

/// Type: int8_t.
#define TFQ_TYPE_INT8 2

/// Type: uint8_t.
#define TFQ_TYPE_UINT8 3

/// Type: int16_t.
#define TFQ_TYPE_INT16 4

/// Type: uint16_t.
#define TFQ_TYPE_UINT16 5

/// Type: int32_t.
#define TFQ_TYPE_INT32 6

/// Type: uint32_t.
#define TFQ_TYPE_UINT32 7

/// Type: int64_t.
#define TFQ_TYPE_INT64 8

/// Type: uint64_t.
#define TFQ_TYPE_UINT64 9

/// Type: one byte, which is 0 for false.
#define TFQ_TYPE_BOOL 10

/// Type: text of rows bytes. In a result a zero follows them. In an argument, negative rows stand for all up to a zero.
#define TFQ_TYPE_TEXT 11

/// Type: data is a const tfq_grid *, and the shape is ignored.
#define TFQ_TYPE_GRID 12

/// The result of tfq_mesh_geometry. See its arrays with tfq_geometry_view, and end with tfq_geometry_free.
typedef struct tfq_geometry tfq_geometry;

/// A grid that is prepared for the rules of one shape, from tfq_cut_grid or tfq_call. It keeps its own copy of the
/// shape and never changes, so threads may share it. End with tfq_grid_free.
typedef struct tfq_grid tfq_grid;

/// The result of tfq_mesh_moments. See its arrays with tfq_moments_view, and end with tfq_moments_free.
typedef struct tfq_moments tfq_moments;

/// A mesh that the library built or read. Get what calls on meshes take with tfq_owned_mesh_view, and end with
/// tfq_owned_mesh_free.
typedef struct tfq_owned_mesh tfq_owned_mesh;

/// The named arrays that tfq_call gives. It never changes, so threads may share it. End with tfq_result_free.
typedef struct tfq_result tfq_result;

/// A solid that the library made or read. See its arrays with tfq_solid_view, and end with tfq_solid_free.
typedef struct tfq_solid tfq_solid;

/// Working memory that lasts from call to call. See tfq_workspace_new.
typedef struct tfq_workspace tfq_workspace;

/// Hears the share of the work that is done, from 0 to 1, many times a second. The share is an estimate: it
/// never decreases, and need not reach 1. A result other than 0 ends the call with TFQ_CANCELLED.
typedef int32_t (*tfq_progress_callback)(double done, void *user_data);

/// Receives the count interior points that a rule's nodes were chosen from. They are row-major whatever the
/// layout, and valid until the callback returns.
typedef void (*tfq_candidates_callback)(const double *points, int64_t count, void *user_data);

/// The options of every call. Fill it with tfq_options_init, then set fields.
typedef struct tfq_options {
    /// The struct's size in bytes. tfq_options_init sets it.
    int64_t size;
    /// 0 or 1: where indices and offsets start, in inputs, outputs and messages. Default 0.
    int32_t index_base;
    /// The order of all arrays of points, normals, tetrahedra and exponents. Default TFQ_ROW_MAJOR. With
    /// TFQ_COLUMN_MAJOR, the columns of an input are its count apart, and those of an output its capacity.
    int32_t layout;
    /// Where the candidates for nodes come from. Default TFQ_CANDIDATES_CHORDS.
    int32_t candidates;
    /// How nodes are chosen among them. Default TFQ_EXTRACTION_DEVIATION_MAXIMIZATION.
    int32_t extraction;
    /// The most rounds of candidates, from 1 up. Default TFQ_MAX_ROUNDS, which is the limit.
    int32_t max_rounds;
    /// How hard a compact rule tries for fewer nodes, from 1 to TFQ_MAX_EFFORT. Default 3.
    int32_t effort;
    /// The threads of a call on a mesh or a grid, the calling one included. Default 1; 0 is one for each core.
    int32_t threads;
    /// Default TFQ_INSTRUCTION_SET_BEST. Rules differ between instruction sets, and are equally valid.
    int32_t instruction_set;
    /// The paper's K: points drawn in the box in the first round. Default 0, which stands for
    /// 8 N vol(box) / vol(solid). Chords ignore it.
    int64_t initial_points;
    /// The seed of TFQ_CANDIDATES_RANDOM: any value. Default 0.
    int64_t seed;
    /// The paper's theta: the factor on the points from round to round. Over 1. Default 4. Chords ignore it.
    double growth;
    /// The paper's epsilon: the largest residual that is accepted, between 0 and 1. Default 1e-14.
    /// Compact rules, and solids on which many rounds fail, also allow for the rounding of the coordinates.
    double tolerance;
    /// Reports progress, and may cancel. Default NULL.
    tfq_progress_callback progress;
    /// Called once by a tfq_rule that succeeds, and by no other function. Default NULL.
    tfq_candidates_callback receive_candidates;
    /// Passed to both callbacks. Default NULL.
    void *user_data;
    /// tfq_face_rules takes a face as planar if it is warped by less than this share of its size, as from single
    /// precision or short text. The divergence theorem then holds only to that warp. From 0 to 0.1. Default 0.
    double flatness;
    /// The largest share of a solid's volume that mending slits and folds may put in doubt. From 0, which mends
    /// nothing, to 1. Default 5e-3. The report tells the share that was mended.
    double mend;
    /// Which polynomials are integrated. Default TFQ_SPACE_TOTAL.
    int32_t space;
    /// In TFQ_SPACE_TENSOR, the degrees along x, y and z. Default -1, which stands for the call's degree.
    int32_t axis_degrees[3];
    /// Memory to reuse from call to call, from tfq_workspace_new. Default NULL: the call allocates its own.
    struct tfq_workspace *workspace;
    /// How far the coordinates of solids and faces may be from those that were meant. Faces that near each other are in
    /// contact. 0 takes every digit literally, and a negative value estimates it from the data. Default -1.
    double uncertainty;
    /// Which region the faces of a solid stand for. Default TFQ_FILL_EVEN_ODD.
    int32_t fill;
    /// A rule on a surface is exact on each polynomial times up to so many components of the normal: 1 or 2. Default 1,
    /// for which 0 also stands.
    int32_t normal_degree;
    /// The side whose parts of the cells and the walls of a cut grid get rules. Default TFQ_SIDE_INSIDE.
    int32_t side;
    /// 0 or 1: whether each surface node that tfq_call gives on a cut grid names the cell on its outer side, with
    /// a rule for each such cell. Default 0.
    int32_t beyond;
    /// 0 or 1: whether faces that bound no solid may cut a grid, as an open patch with only surface rules. Default 0.
    int64_t open_patch;
    /// The point p of power. In the plane, its z is 0, or its height over the plane. Default 0, 0, 0.
    double source[3];
    /// The weights of a rule, and the moments, hold |x - p| to this power. It is from -200 to 200, and over minus the
    /// dimension unless p is outside. Default 0.
    double power;
} tfq_options;

/// One round of candidates.
typedef struct tfq_round {
    /// Points drawn so far.
    int64_t points_tried;
    /// Those among them that are inside the solid.
    int64_t points_inside;
    /// Steps of the solver in this round.
    int64_t iterations;
    /// The round's residual, measured as the report's.
    double residual;
} tfq_round;

/// The record of a call, written whether it fails or not. Prepare it once with tfq_report_init. A call that
/// finds an impossible size in it returns TFQ_BAD_ARGUMENT and writes nothing.
typedef struct tfq_report {
    /// The struct's size in bytes. tfq_report_init sets it.
    int64_t size;
    /// The status that the call returned.
    int32_t status;
    /// The entries of rounds that the call wrote.
    int32_t round_count;
    /// The rule's largest error on a product Chebyshev polynomial of the solid's frame (for a box rule, of
    /// its box), over the volume. For a mesh, the largest among its cells. 0 where the call measures none, as
    /// for composite rules.
    double residual;
    /// The volume of the solid, the area of a polygon, or the sum over the cells that did not fail. 0 where
    /// the call finds none, as for rules on faces.
    double volume;
    /// On TFQ_CAPACITY_TOO_SMALL, a capacity that is enough. Otherwise 0.
    int64_t needed_capacity;
    /// The cells or faces that failed.
    int64_t failed_count;
    /// The number in the mesh of the first of them. Default -1, for none.
    int64_t first_failed;
    /// The rounds of candidates, in order. Calls on meshes record none.
    struct tfq_round rounds[TFQ_MAX_ROUNDS];
    /// The cause and the place of a failure: one line of UTF-8 that ends with a zero. Empty on TFQ_OK.
    char message[TFQ_MESSAGE_SIZE];
    /// The share of the volume that mending put in doubt: 0 for a sound solid, and at most the options' mend.
    /// For a mesh, the largest among its cells.
    double mended;
    /// The bodies that lie in another and turn the same way, so that an inclusion may have been meant. They were taken
    /// as cavities. For a mesh, the sum over its cells.
    int64_t assumed_cavities;
} tfq_report;

/// A mesh: vertices, faces stored once and turning either way, and cells that list faces.
typedef struct tfq_mesh {
    /// Set it to sizeof(tfq_mesh).
    int64_t size;
    /// 3 * vertex_count coordinates.
    const double *vertices;
    /// The number of vertices.
    int64_t vertex_count;
    /// face_count + 1 offsets into face_vertices.
    const int64_t *face_offsets;
    /// Face f is the loop face_vertices[face_offsets[f] .. face_offsets[f + 1]).
    const int64_t *face_vertices;
    /// The number of faces.
    int64_t face_count;
    /// cell_count + 1 offsets into cell_faces.
    const int64_t *cell_offsets;
    /// Cell c has the faces cell_faces[cell_offsets[c] .. cell_offsets[c + 1]). -f stands for face f;
    /// the sign is ignored.
    const int64_t *cell_faces;
    /// The number of cells.
    int64_t cell_count;
    /// 3, or 0 for the same. 2 makes it a mesh of polygons in the plane z = 0: each face is an edge of two vertices,
    /// and a cell lists its edges in any order. Vertices, nodes and normals still have 3 coordinates.
    int64_t dimension;
    /// The number of isoparametric elements. This field and all after it are 0 or NULL in a flat mesh. In a curved one,
    /// which tfq_call and tfq_read_mesh make, the faces list only corners.
    int64_t element_count;
    /// element_count + 1 offsets into element_nodes.
    const int64_t *element_offsets;
    /// The vertices that are each element's nodes, in VTK's order.
    const int64_t *element_nodes;
    /// The order of each element.
    const int64_t *element_orders;
    /// cell_count + 1 offsets among the elements, which make up the cells. A cell with none is flat.
    const int64_t *cell_elements;
    /// For each face, an element that has it for a side. A flat face may have the number under the index base.
    const int64_t *face_elements;
    /// For Bezier sides in the plane, face_count + 1 offsets into face_curve_points. A face with no points is straight.
    const int64_t *face_curve_offsets;
    /// The x, y and weight of each control point, from a face's first vertex to its second.
    const double *face_curve_points;
} tfq_mesh;

/// Some cells or faces of a mesh: a list, or a range. A NULL subset is all of them.
typedef struct tfq_subset {
    /// Set it to sizeof(tfq_subset).
    int64_t size;
    /// count numbers, in any order, with repeats if you like. NULL selects the range.
    const int64_t *list;
    /// The first number of the range, counted from the index base. A list ignores it.
    int64_t first;
    /// The length of the list or of the range.
    int64_t count;
} tfq_subset;

/// Values under a name, one or more for each cell, vertex or node. They need not be finite.
typedef struct tfq_field {
    /// Set it to sizeof(tfq_field).
    int64_t size;
    /// In UTF-8.
    const char *name;
    /// Stored as points are, in the options' layout.
    const double *values;
    /// The number of values: components for each cell, vertex or node.
    int64_t value_count;
    /// 1 for a scalar, 3 for a vector, and so on.
    int64_t components;
} tfq_field;

/// What a solid does to a grid, from tfq_grid_view. Cells are numbered with x running fastest, then y, then z.
typedef struct tfq_grid_cells {
    /// Set it to sizeof(tfq_grid_cells) before the call.
    int64_t size;
    /// The number of cells along x, y and z. Those of a mesh count as one row.
    int64_t shape[3];
    /// Their product.
    int64_t cell_count;
    /// A byte for each cell: TFQ_CELL_STATE_OUTSIDE, TFQ_CELL_STATE_INSIDE or TFQ_CELL_STATE_CUT.
    const int8_t *states;
    /// The number of cells that are wholly inside.
    int64_t inside_count;
    /// The numbers of the cut cells, in order.
    const int64_t *cut_cells;
    /// How many those are.
    int64_t cut_count;
    /// The numbers of the cells that own a part of the surface, in order: the cut ones, and those inside that
    /// have a face of the solid in a wall.
    const int64_t *surface_cells;
    /// How many those are.
    int64_t surface_count;
} tfq_grid_cells;

/// The measures of a solid, from tfq_validate.
typedef struct tfq_properties {
    /// Set it to sizeof(tfq_properties) before the call.
    int64_t size;
    /// The volume.
    double volume;
    /// The area of its surface, where it meets the outside. Contacts between bodies do not count.
    double area;
    /// The largest distance between two vertices.
    double diameter;
    /// The centre of mass.
    double centroid[3];
    /// The symmetric 3 x 3 tensor of inertia about the centroid, for density 1.
    double inertia[9];
    /// The lowest corner of the axis-parallel box.
    double low[3];
    /// The highest corner of that box.
    double high[3];
} tfq_properties;

/// The five arguments that give a solid to any function, from tfq_solid_view.
typedef struct tfq_polyhedron {
    /// Set it to sizeof(tfq_polyhedron) before the call.
    int64_t size;
    /// 3 * vertex_count coordinates.
    const double *vertices;
    /// The number of vertices.
    int64_t vertex_count;
    /// face_count + 1 offsets into face_vertices.
    const int64_t *face_offsets;
    /// Face f is the loop face_vertices[face_offsets[f] .. face_offsets[f + 1]).
    const int64_t *face_vertices;
    /// The number of faces.
    int64_t face_count;
} tfq_polyhedron;

/// Where the cells and the faces of a tfq_owned_mesh came from.
typedef struct tfq_mesh_numbers {
    /// Set it to sizeof(tfq_mesh_numbers) before the call.
    int64_t size;
    /// For each cell, its number in the file that it was read from, where points, lines and polygons count too.
    /// In other meshes, its own number.
    const int64_t *cell_numbers;
    /// For each face, its number in the fine mesh of tfq_mesh_from_partition. In other meshes, its own number.
    const int64_t *face_numbers;
} tfq_mesh_numbers;

/// The arrays of a tfq_geometry, in the index base and the layout of the call that made it. Cells and vertices
/// have the mesh's numbers. Faces and edges have their places in these arrays. The number just under the index base
/// stands for none.
typedef struct tfq_geometry_arrays {
    /// Set it to sizeof(tfq_geometry_arrays) before the call.
    int64_t size;
    /// The length of the subset. Arrays named cell_ follow its order.
    int64_t cell_count;
    /// Each cell's volume. In the plane, its area.
    const double *cell_volume;
    /// Its centre of mass: 3 coordinates.
    const double *cell_centroid;
    /// The largest distance between two of its vertices.
    const double *cell_diameter;
    /// The share of its volume that mending put in doubt.
    const double *cell_mended;
    /// Its status. A cell that failed has NaN for its measures, and no edges or vertices.
    const int32_t *cell_statuses;
    /// cell_count + 1 offsets into cell_faces and cell_signs.
    const int64_t *cell_offsets;
    /// The faces of all cells, in the order in which the mesh lists them.
    const int64_t *cell_faces;
    /// For each of those, as from tfq_face_signs: 1 if its normal leaves the cell, -1 if it enters, or 0.
    const int32_t *cell_signs;
    /// cell_count + 1 offsets into cell_edges.
    const int64_t *cell_edge_offsets;
    /// For each cell, the distinct edges of its faces whose sign is not 0.
    const int64_t *cell_edges;
    /// cell_count + 1 offsets into cell_vertices.
    const int64_t *cell_vertex_offsets;
    /// For each cell, the distinct vertices of those faces.
    const int64_t *cell_vertices;
    /// The number of faces that the subset's cells have; for all cells, that of the mesh.
    int64_t face_count;
    /// Each face's number in the mesh. They rise.
    const int64_t *face_numbers;
    /// Its area; in the plane, its length. For a warped face, area times normal is its vector area.
    const double *face_area;
    /// Its centre of mass: 3 coordinates.
    const double *face_centroid;
    /// Its unit normal, by the right-hand rule; in the plane, to the right of the edge. Zeros if it has no area.
    const double *face_normal;
    /// The largest distance between two of its vertices.
    const double *face_diameter;
    /// Its first axis: the unit vector along its longest side. Zeros if it has no area.
    const double *face_tangent;
    /// Its second axis: the cross product of the normal and the tangent.
    const double *face_bitangent;
    /// Its status. A face that failed has NaN for its measures.
    const int32_t *face_statuses;
    /// 2 cells: the one that its normal leaves, and the one that it enters. A side has none only on the boundary
    /// of the mesh, and has TFQ_UNKNOWN_CELL where the cells of the subset that did not fail cannot tell.
    const int64_t *face_neighbors;
    /// face_count + 1 offsets into face_vertices and face_edges.
    const int64_t *face_offsets;
    /// The vertices of all faces, as the mesh lists them.
    const int64_t *face_vertices;
    /// For each of those, the edge to the next vertex of its face, or none if that is the same vertex.
    const int64_t *face_edges;
    /// The number of edges of these faces.
    int64_t edge_count;
    /// The 2 vertices of each edge, the lesser first.
    const int64_t *edges;
} tfq_geometry_arrays;

/// The arrays of a tfq_moments. The moments and the exponents are matrices, in the layout of the call that made them.
typedef struct tfq_moments_arrays {
    /// Set it to sizeof(tfq_moments_arrays) before the call.
    int64_t size;
    /// The length of the subset of cells.
    int64_t cell_count;
    /// The number of moments of each cell.
    int64_t cell_moment_count;
    /// A row for each moment: the powers of x, y and z. In the plane, that of z is 0.
    const int32_t *cell_exponents;
    /// A row for each cell, with a column for each moment. A cell that failed has NaN.
    const double *cell_moments;
    /// The status of each cell.
    const int32_t *cell_statuses;
    /// The length of the subset of faces.
    int64_t face_count;
    /// The number of moments of each face.
    int64_t face_moment_count;
    /// A row for each moment: the powers along the tangent and the bitangent. In the plane, the second is 0.
    const int32_t *face_exponents;
    /// A row for each face, with a column for each moment. A face that failed has NaN.
    const double *face_moments;
    /// The status of each face.
    const int32_t *face_statuses;
} tfq_moments_arrays;

/// An argument of tfq_call, or an array of its result. TFQ_ARRAY initializes one.
typedef struct tfq_array {
    /// Set it to sizeof(tfq_array).
    int64_t size;
    /// Which argument or result it is, such as "vertices".
    const char *name;
    /// TFQ_TYPE_FLOAT64, or another type. An argument may have any numeric one.
    int64_t type;
    /// The item in the first row and column. It may be NULL if there are no items.
    const void *data;
    /// The number of rows. A number has one.
    int64_t rows;
    /// The number of columns. A vector has one, or as an argument it may have one row.
    int64_t columns;
    /// The items from one row to the next, of either sign. If both strides are 0, the array is packed, in the
    /// options' layout. If only one is, the items repeat that way.
    int64_t row_stride;
    /// The items from one column to the next.
    int64_t column_stride;
    /// What messages call an argument. NULL stands for its name. Indices that have a label, or are real numbers, are
    /// all checked before the work starts, so that a message can name the entry.
    const char *label;
} tfq_array;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/// Gives all options their defaults. Pass sizeof(tfq_options) as size. Returns a status.
int32_t tfq_options_init(struct tfq_options *options, int64_t size);

/// Prepares a report for any number of calls. Pass sizeof(tfq_report) as size. Returns a status.
int32_t tfq_report_init(struct tfq_report *report, int64_t size);

/// The version of the library, such as "1.2.3". The string is static.
const char *tfq_version(void);

/// The version of the library as 10000 * major + 100 * minor + patch, to compare with TFQ_VERSION_NUMBER.
int32_t tfq_version_number(void);

/// The name of a status, such as "open_surface" for TFQ_OPEN_SURFACE, or "unknown". The string is static.
const char *tfq_status_name(int32_t status);

/// An empty workspace, or NULL if there is no memory. Calls that find it in their options reuse its memory
/// and do not allocate their own, which pays in a loop over cells at a low degree. Results do not depend on it.
///
/// It grows to the needs of the largest call, and serves one call at a time: another call that comes meanwhile
/// gets TFQ_BAD_OPTION. Calls on meshes and grids reuse memory from cell to cell without it.
struct tfq_workspace *tfq_workspace_new(void);

/// Frees a workspace that no call is using. workspace may be NULL.
void tfq_workspace_free(struct tfq_workspace *workspace);

/// The capacity that tfq_mesh_rules needs with the same arguments. Returns -1 for bad arguments. Dense rules have no
/// bound, so it makes and counts those; tfq_call needs no capacity.
int64_t tfq_mesh_capacity(const struct tfq_mesh *mesh,
                          const struct tfq_subset *cells,
                          int32_t kind,
                          int32_t degree,
                          const int32_t *degrees,
                          const struct tfq_options *options);

/// As tfq_mesh_capacity, for cell_count cells and a total degree. It needs no mesh, but is not enough for a
/// tensor-product space, and gives -1 for dense rules.
int64_t tfq_mesh_rules_capacity(int64_t cell_count, int32_t kind, int32_t degree, const int32_t *degrees);

/// A rule for each cell of a mesh, on the options' threads. A cell's rule has the same bits as from the call
/// on that cell alone, whatever the threads or the subset. The cost does not depend on the other cells.
///
/// cells is the subset, or NULL for all; below, count is its length. The outputs follow its order.
/// kind is TFQ_KIND_DEFAULT, TFQ_KIND_COMPACT, TFQ_KIND_DENSE or, but for the plane, TFQ_KIND_BOX.
/// degrees is NULL, or count degrees that replace degree: one for each cell of the subset. In a tensor-product
/// space, a cell's degree holds along each axis that the options' axis_degrees leave open.
/// capacity must be at least tfq_mesh_capacity, even where the rules turn out smaller. For dense rules, any
/// capacity does that holds them. If it does not, the report tells the one that does.
/// node_offsets receives count + 1 offsets: the i-th cell has the nodes node_offsets[i] .. node_offsets[i + 1].
/// statuses may be NULL; otherwise it receives the status of each of the count cells.
///
/// A bad or empty cell gets its status and no nodes, and does not stop the others. The call then returns
/// TFQ_SOME_FAILED, and the report counts and names those cells. So it does where two cells lie on one side of a face.
/// A flat cell among sound ones gets no nodes and the status TFQ_NO_VOLUME, but that is no failure.
///
/// A fault in the arguments of the whole call is found before anything is written. TFQ_CANCELLED and
/// TFQ_OUT_OF_MEMORY stop the work midway, and leave valid outputs too: the first cells of the subset are
/// finished, and all later ones have that status and no nodes.
int32_t tfq_mesh_rules(const struct tfq_mesh *mesh,
                       const struct tfq_subset *cells,
                       int32_t kind,
                       int32_t degree,
                       const int32_t *degrees,
                       const struct tfq_options *options,
                       double *nodes,
                       double *weights,
                       int64_t capacity,
                       int64_t *node_offsets,
                       int32_t *statuses,
                       struct tfq_report *report);

/// tfq_refit_rule for each cell of a mesh whose vertices have moved. input_nodes, input_weights and input_offsets are what
/// tfq_mesh_rules gave for the same subset before the move, and input_capacity is the capacity of those arrays.
/// capacity must hold as many nodes as those rules have.
///
/// If no cell fails, node_offsets equals input_offsets. A cell that cannot follow gets TFQ_MOVED_TOO_FAR and no nodes,
/// and needs a new rule. All else is as in tfq_mesh_rules.
int32_t tfq_mesh_refit_rules(const struct tfq_mesh *mesh,
                             const struct tfq_subset *cells,
                             int32_t degree,
                             const int32_t *degrees,
                             const double *input_nodes,
                             const double *input_weights,
                             int64_t input_capacity,
                             const int64_t *input_offsets,
                             const struct tfq_options *options,
                             double *nodes,
                             double *weights,
                             int64_t capacity,
                             int64_t *node_offsets,
                             int32_t *statuses,
                             struct tfq_report *report);

/// The capacity that tfq_face_rules needs with the same arguments. Returns -1 for bad arguments.
int64_t tfq_face_rules_capacity(const struct tfq_mesh *mesh,
                                const struct tfq_subset *faces,
                                int32_t degree,
                                const int32_t *degrees,
                                const struct tfq_options *options);

/// A positive rule on each face of a mesh. It depends on the face alone, so both neighbours share it. A
/// planar face gets at most tfq_polygon_rule_size(degree) nodes, and a warped one a rule on its fan. A face
/// of no area gets no nodes, and that is no failure.
///
/// Planar means planar to rounding, unless the options' flatness allows more. The fan of a warped face that is
/// not convex may fold. If only the errors of coarse data warp it, the face is taken as planar. Otherwise the fold
/// counts as mended, or the face fails with TFQ_SELF_INTERSECTION where that exceeds the options' mend.
/// Unlike other faces that fail, it keeps the nodes of its fan, which are right only for fluxes.
///
/// In a tensor-product space, the rule has the sum of the degrees along the axes that vary on the face. In the plane,
/// a face is an edge: it gets Gauss's rule, and its normal points to its right.
///
/// The mesh's cells are not read, and may be absent. capacity must be at least tfq_face_rules_capacity.
/// normals may be NULL; otherwise it is an array like nodes, and receives the unit normal at each node, by
/// the right-hand rule on the face's loop. All else is as in tfq_mesh_rules, with faces for cells.
int32_t tfq_face_rules(const struct tfq_mesh *mesh,
                       const struct tfq_subset *faces,
                       int32_t degree,
                       const int32_t *degrees,
                       const struct tfq_options *options,
                       double *nodes,
                       double *weights,
                       double *normals,
                       int64_t capacity,
                       int64_t *node_offsets,
                       int32_t *statuses,
                       struct tfq_report *report);

/// Each cell's sign for each of its faces: 1 where the normal of tfq_face_rules leaves the cell, -1 where it
/// enters, and 0 for a face that does not count: one of no area, or one of two equal faces of the cell.
///
/// signs has room for capacity values. It receives one for each entry of cell_faces of the subset's cells,
/// packed in the subset's order; so for all cells it matches cell_faces. Signs in cell_faces play no part.
/// A cell that fails or is not reached gets zeros. Bad cell_offsets in the subset fail the whole call. All
/// else is as in tfq_mesh_rules.
int32_t tfq_face_signs(const struct tfq_mesh *mesh,
                       const struct tfq_subset *cells,
                       const struct tfq_options *options,
                       int32_t *signs,
                       int64_t capacity,
                       int32_t *statuses,
                       struct tfq_report *report);

/// The capacity that tfq_grid_rules needs with the same arguments. Returns -1 for bad arguments.
///
/// cells and degrees may be NULL.
int64_t tfq_grid_rules_capacity(const struct tfq_grid *grid,
                                const struct tfq_subset *cells,
                                int32_t kind,
                                int32_t degree,
                                const int32_t *degrees,
                                int32_t full,
                                const struct tfq_options *options);

/// A rule on the solid's part of each cell of a grid, on the options' threads. A cut cell gets a rule of this
/// kind, however small its piece. A cell that is wholly inside gets a Gauss rule if full is 1, and no nodes if it
/// is 0. A cell's rule has the same bits whatever the threads or the subset.
///
/// cells, degrees and statuses may be NULL. They, the other arguments and the failures of cells are as in
/// tfq_mesh_rules; capacity must be at least tfq_grid_rules_capacity.
///
/// A cell whose piece is within rounding of nothing gets no nodes and the status TFQ_NO_VOLUME. That is no
/// failure: the call still returns TFQ_OK.
int32_t tfq_grid_rules(const struct tfq_grid *grid,
                       const struct tfq_subset *cells,
                       int32_t kind,
                       int32_t degree,
                       const int32_t *degrees,
                       int32_t full,
                       const struct tfq_options *options,
                       double *nodes,
                       double *weights,
                       int64_t capacity,
                       int64_t *node_offsets,
                       int32_t *statuses,
                       struct tfq_report *report);

/// The capacity that tfq_grid_surface_rules needs with the same arguments. Returns -1 for bad arguments.
///
/// cells and degrees may be NULL.
int64_t tfq_grid_surface_rules_capacity(const struct tfq_grid *grid,
                                        const struct tfq_subset *cells,
                                        int32_t degree,
                                        const int32_t *degrees,
                                        const struct tfq_options *options);

/// A positive rule on the solid's surface in each cell of a grid. For every f of the space it integrates f, and f
/// times the outward unit normal, with at most four times tfq_space_size nodes. A face in a plane of the grid
/// belongs to the cell on the solid's side.
///
/// normals receives 3 * capacity coordinates, stored like nodes. cells, degrees, normals and statuses may be NULL.
/// All else is as in tfq_grid_rules.
int32_t tfq_grid_surface_rules(const struct tfq_grid *grid,
                               const struct tfq_subset *cells,
                               int32_t degree,
                               const int32_t *degrees,
                               const struct tfq_options *options,
                               double *nodes,
                               double *weights,
                               double *normals,
                               int64_t capacity,
                               int64_t *node_offsets,
                               int32_t *statuses,
                               struct tfq_report *report);

/// Reads the solid in an STL, OBJ, PLY, OFF, VTK or Gmsh file, without validating it. The contents tell the format.
/// The function "read_solid" of tfq_call also gives its labels.
///
/// path is as for fopen; on Windows it may also be UTF-8. On success, solid receives a handle for tfq_solid_view
/// and tfq_solid_free. A file that cannot be opened gets TFQ_CANNOT_ACCESS_FILE, as does every file if the library
/// was built without the feature "files". Wrong contents get TFQ_BAD_FILE, and a message with the place.
int32_t tfq_read_solid(const char *path,
                       const struct tfq_options *options,
                       struct tfq_solid **solid,
                       struct tfq_report *report);

/// Reads the mesh in a VTK or Gmsh file, or in the folder of an OpenFOAM case, of one of its times, or of a polyMesh.
///
/// On success, mesh receives a handle for tfq_owned_mesh_view and tfq_owned_mesh_free. Vertices and cells keep their
/// order. Ghosts and cells of a lower dimension are skipped, and the mesh's cell_numbers tell which cells of the file
/// remain. All else is as for tfq_read_solid.
int32_t tfq_read_mesh(const char *path,
                      const struct tfq_options *options,
                      struct tfq_owned_mesh **mesh,
                      struct tfq_report *report);

/// Writes a mesh as a file for ParaView, whose path must end in ".vtu".
///
/// cell_fields has cell_field_count fields on the cells, and vertex_fields likewise on the vertices. cell_fields
/// and vertex_fields may be NULL if there are none. The faces of each cell are turned outward, on the options'
/// threads. A cell that is no solid is written as it is. A bad argument leaves an older file untouched.
int32_t tfq_write_mesh(const char *path,
                       const struct tfq_mesh *mesh,
                       const struct tfq_field *cell_fields,
                       int64_t cell_field_count,
                       const struct tfq_field *vertex_fields,
                       int64_t vertex_field_count,
                       const struct tfq_options *options,
                       struct tfq_report *report);

/// Writes the nodes of a rule as a file for ParaView, whose path must end in ".vtu".
///
/// nodes has dimension * node_count coordinates, where dimension is 2 or 3. The weights become the field "weight",
/// and fields has field_count more. fields may be NULL if there are none.
int32_t tfq_write_rule(const char *path,
                       int32_t dimension,
                       const double *nodes,
                       const double *weights,
                       int64_t node_count,
                       const struct tfq_field *fields,
                       int64_t field_count,
                       const struct tfq_options *options,
                       struct tfq_report *report);

/// Validates a solid, and finds how it cuts the grid whose planes have the increasing coordinates x, y and z. The
/// solid may reach beyond the grid. A vertex that misses a plane by a rounding error or two is taken to lie in it.
///
/// grid receives a handle, only on TFQ_OK. The report gets the volume of the whole solid.
int32_t tfq_cut_grid(const double *vertices,
                     int64_t vertex_count,
                     const int64_t *face_offsets,
                     const int64_t *face_vertices,
                     int64_t face_count,
                     const double *x,
                     int64_t x_count,
                     const double *y,
                     int64_t y_count,
                     const double *z,
                     int64_t z_count,
                     const struct tfq_options *options,
                     struct tfq_grid **grid,
                     struct tfq_report *report);

/// Points view at the states and the lists of a grid's cells. The lists have the index base of the call that made
/// the grid, and all last until it is freed. Returns a status.
int32_t tfq_grid_view(const struct tfq_grid *grid,
                      struct tfq_grid_cells *view);

/// The share of each cell's volume that is in the solid. cells is the subset, or NULL for all, and fractions
/// receives one for each cell of it.
int32_t tfq_grid_fractions(const struct tfq_grid *grid,
                           const struct tfq_subset *cells,
                           const struct tfq_options *options,
                           double *fractions,
                           struct tfq_report *report);

/// Frees a grid. grid may be NULL.
void tfq_grid_free(struct tfq_grid *grid);

/// The solid where the piecewise linear interpolant of values is negative, within the box of the grid whose planes
/// have the increasing coordinates x, y and z. The interpolant is linear on the six tetrahedra around each cell's
/// diagonal from its lowest to its highest corner.
///
/// values has x_count * y_count * z_count items, with x running fastest, then y, then z, whatever the layout.
/// They may be infinite, but not NaN.
/// solid receives a handle, only on TFQ_OK. It has no faces if the interpolant is nowhere negative.
int32_t tfq_level_set_solid(const double *values,
                            const double *x,
                            int64_t x_count,
                            const double *y,
                            int64_t y_count,
                            const double *z,
                            int64_t z_count,
                            const struct tfq_options *options,
                            struct tfq_solid **solid,
                            struct tfq_report *report);

/// The part of a solid, convex or not, where a x + b y + c z <= d for each of some planes. Its faces turn outward,
/// and it has passed validation.
///
/// planes has plane_count rows a, b, c, d, in the options' layout. solid receives a handle, only on TFQ_OK. It has no
/// faces if nothing is left, to within rounding. The report gets its volume.
int32_t tfq_clip(const double *vertices,
                 int64_t vertex_count,
                 const int64_t *face_offsets,
                 const int64_t *face_vertices,
                 int64_t face_count,
                 const double *planes,
                 int64_t plane_count,
                 const struct tfq_options *options,
                 struct tfq_solid **solid,
                 struct tfq_report *report);

/// Builds a mesh of tetrahedra, pyramids, wedges and hexahedra, which have 4, 5, 6 and 8 vertices in VTK's
/// order. Cell c has cell_vertices[cell_offsets[c] .. cell_offsets[c + 1]). Shapes may be mixed, and a cell may be
/// collapsed by repeating a vertex. Faces are numbered as they first appear.
///
/// Like the other functions that build a mesh, it takes linear time, copies its input, and sets *mesh only on TFQ_OK.
int32_t tfq_mesh_from_cells(const double *vertices,
                            int64_t vertex_count,
                            const int64_t *cell_offsets,
                            const int64_t *cell_vertices,
                            int64_t cell_count,
                            const struct tfq_options *options,
                            struct tfq_owned_mesh **mesh,
                            struct tfq_report *report);

/// Builds a mesh in the plane. vertices has 2 * vertex_count coordinates, to which the mesh adds z = 0. Each cell is
/// a loop of vertices that turns either way. The faces are the cells' edges, numbered as they first appear.
int32_t tfq_mesh_from_polygons(const double *vertices,
                               int64_t vertex_count,
                               const int64_t *cell_offsets,
                               const int64_t *cell_vertices,
                               int64_t cell_count,
                               const struct tfq_options *options,
                               struct tfq_owned_mesh **mesh,
                               struct tfq_report *report);

/// Builds a mesh of the same cells, with each face stored once where each cell had a copy of its own. Copies may
/// start anywhere and turn either way. Faces are numbered as they first appear in the cells, and turn as they do there.
int32_t tfq_mesh_from_polyhedra(const struct tfq_mesh *polyhedra,
                                const struct tfq_options *options,
                                struct tfq_owned_mesh **mesh,
                                struct tfq_report *report);

/// Builds a mesh whose face f lies between the cells owners[f] and neighbors[f], as in OpenFOAM and code_saturne.
/// owners has face_count entries, and neighbors has neighbor_count, so it may stop after the last inner face. A
/// number under the index base stands for no cell. Faces keep their numbers.
int32_t tfq_mesh_from_owners(const double *vertices,
                             int64_t vertex_count,
                             const int64_t *face_offsets,
                             const int64_t *face_vertices,
                             int64_t face_count,
                             const int64_t *owners,
                             const int64_t *neighbors,
                             int64_t neighbor_count,
                             const struct tfq_options *options,
                             struct tfq_owned_mesh **mesh,
                             struct tfq_report *report);

/// Builds a mesh whose cell p is the union of the cells of fine whose entry of parts is p. parts has an entry for
/// each cell, and one under the index base leaves its cell out. A part need not be connected. The faces are those of
/// fine that bound a part, and tfq_mesh_numbers has their numbers there.
int32_t tfq_mesh_from_partition(const struct tfq_mesh *fine,
                                const int64_t *parts,
                                const struct tfq_options *options,
                                struct tfq_owned_mesh **mesh,
                                struct tfq_report *report);

/// The measures of some cells of a mesh and of their faces, their edges, and what belongs to what. It validates each
/// cell as a rule would, on the options' threads. cells is the subset, or NULL for all.
///
/// A bad cell or face does not stop the others: the call then returns TFQ_SOME_FAILED. Bad cell_offsets in the
/// subset fail the whole call. *geometry is set on TFQ_OK and on TFQ_SOME_FAILED, and must then be freed.
int32_t tfq_mesh_geometry(const struct tfq_mesh *mesh,
                          const struct tfq_subset *cells,
                          const struct tfq_options *options,
                          struct tfq_geometry **geometry,
                          struct tfq_report *report);

/// The integrals of the scaled monomials of some cells and of some faces, on the options' threads. Those of a cell are
/// the monomials of (x - centroid) / diameter, and those of a face are the same along its tangent and bitangent. All
/// these are as from tfq_mesh_geometry. Each subset is NULL for all, or has the count 0 for none. Only cells can have
/// a tensor-product space.
///
/// A bad cell or face does not stop the others: the call then returns TFQ_SOME_FAILED. *moments is set on TFQ_OK and
/// on TFQ_SOME_FAILED, and must then be freed.
int32_t tfq_mesh_moments(const struct tfq_mesh *mesh,
                         const struct tfq_subset *cells,
                         const struct tfq_subset *faces,
                         int32_t degree,
                         const struct tfq_options *options,
                         struct tfq_moments **moments,
                         struct tfq_report *report);

/// The nodes that tfq_edge_rules gives each edge. Returns -1 for bad arguments.
int64_t tfq_edge_rule_size(int32_t kind, int32_t degree);

/// A rule on each of edge_count edges. edges has 2 vertices of the mesh for each, in the options' layout, as from
/// tfq_mesh_geometry. Only the mesh's vertices are read. kind is TFQ_EDGE_KIND_GAUSS or TFQ_EDGE_KIND_LOBATTO.
///
/// Each edge gets tfq_edge_rule_size nodes, in order from its first vertex to its second, and capacity must hold
/// them all. Its weights add up to its length.
int32_t tfq_edge_rules(const struct tfq_mesh *mesh,
                       const int64_t *edges,
                       int64_t edge_count,
                       int32_t kind,
                       int32_t degree,
                       const struct tfq_options *options,
                       double *nodes,
                       double *weights,
                       int64_t capacity,
                       struct tfq_report *report);

/// The exponents (i, j, k) of the N monomials of the options' space, in the order of the moments: 1, x, y, z,
/// xx, xy, xz, yy, yz, zz, ..., without those that the space lacks.
///
/// exponents has room for 3 * capacity numbers, in the options' layout.
int32_t tfq_exponents(int32_t degree,
                      const struct tfq_options *options,
                      int32_t *exponents,
                      int64_t capacity,
                      struct tfq_report *report);

/// The N integrals over a solid of T_i(u) T_j(v) T_k(w), in the order of tfq_exponents. The T are Chebyshev
/// polynomials, and (u, v, w) maps the solid's axis-parallel box onto [-1, 1]^3.
///
/// moments has room for capacity values. bounds may be NULL; otherwise it receives 6 values, the box's
/// lowest corner and then its highest.
int32_t tfq_chebyshev_moments(const double *vertices,
                              int64_t vertex_count,
                              const int64_t *face_offsets,
                              const int64_t *face_vertices,
                              int64_t face_count,
                              int32_t degree,
                              const struct tfq_options *options,
                              double *moments,
                              int64_t capacity,
                              double *bounds,
                              struct tfq_report *report);

/// The N integrals over a solid of u^i v^j w^k, in the order of tfq_exponents, where
/// u = (x - center[0]) / scale[0], and v and w likewise.
///
/// center and scale have 3 values each, and the scales are positive. moments has room for capacity values.
int32_t tfq_monomial_moments(const double *vertices,
                             int64_t vertex_count,
                             const int64_t *face_offsets,
                             const int64_t *face_vertices,
                             int64_t face_count,
                             int32_t degree,
                             const double *center,
                             const double *scale,
                             const struct tfq_options *options,
                             double *moments,
                             int64_t capacity,
                             struct tfq_report *report);

/// Checks a solid as every rule does, and returns TFQ_OK or the reason to refuse it. properties may be NULL;
/// otherwise set its size, and it receives the solid's measures.
int32_t tfq_validate(const double *vertices,
                     int64_t vertex_count,
                     const int64_t *face_offsets,
                     const int64_t *face_vertices,
                     int64_t face_count,
                     const struct tfq_options *options,
                     struct tfq_properties *properties,
                     struct tfq_report *report);

/// Tests which points are strictly inside a solid.
///
/// points has 3 * point_count coordinates. inside receives point_count values: 1 for a point inside, and 0
/// for one outside or on the surface.
int32_t tfq_contains(const double *vertices,
                     int64_t vertex_count,
                     const int64_t *face_offsets,
                     const int64_t *face_vertices,
                     int64_t face_count,
                     const double *points,
                     int64_t point_count,
                     const struct tfq_options *options,
                     int32_t *inside,
                     struct tfq_report *report);

/// N = (degree+1)(degree+2)(degree+3)/6, or -1 for a bad degree: tfq_space_size for the default space.
int64_t tfq_rule_size(int32_t degree);

/// N, the dimension of the options' space at the degree, or -1 for a bad degree or bad options. It is a capacity
/// that is always enough for tfq_rule, tfq_compact_rule and tfq_compress_rule, and the number of moments and of
/// exponents.
int64_t tfq_space_size(int32_t degree,
                       const struct tfq_options *options);

/// A rule on a solid: at most N nodes strictly inside, positive weights, exact on the space.
///
/// A capacity of tfq_space_size is always enough, and a smaller one does if the rule fits. Only
/// TFQ_EXTRACTION_PIVOTED_QR gives weights that may be negative.
int32_t tfq_rule(const double *vertices,
                 int64_t vertex_count,
                 const int64_t *face_offsets,
                 const int64_t *face_vertices,
                 int64_t face_count,
                 int32_t degree,
                 const struct tfq_options *options,
                 double *nodes,
                 double *weights,
                 int64_t capacity,
                 int64_t *node_count,
                 struct tfq_report *report);

/// As tfq_rule, with the same promises and far fewer nodes: about those of the best rule on one tetrahedron.
/// The options' effort trades time for nodes. The weights are positive whatever the extraction.
int32_t tfq_compact_rule(const double *vertices,
                         int64_t vertex_count,
                         const int64_t *face_offsets,
                         const int64_t *face_vertices,
                         int64_t face_count,
                         int32_t degree,
                         const struct tfq_options *options,
                         double *nodes,
                         double *weights,
                         int64_t capacity,
                         int64_t *node_count,
                         struct tfq_report *report);

/// The nodes of tfq_box_rule, or -1 for a bad degree.
int64_t tfq_box_rule_size(int32_t degree);

/// A rule that is NEITHER POSITIVE NOR INTERIOR: tfq_box_rule_size(degree) fixed nodes in the solid's
/// axis-parallel box, with signed weights, exact to the degree. It is quick to make, and is for
/// integrands that are defined in that whole box. It serves TFQ_SPACE_TOTAL alone.
int32_t tfq_box_rule(const double *vertices,
                     int64_t vertex_count,
                     const int64_t *face_offsets,
                     const int64_t *face_vertices,
                     int64_t face_count,
                     int32_t degree,
                     const struct tfq_options *options,
                     double *nodes,
                     double *weights,
                     int64_t capacity,
                     int64_t *node_count,
                     struct tfq_report *report);

/// A capacity that is enough for tfq_star_rule on faces with these offsets, in either index base, unless slits
/// are capped. Returns -1 for bad arguments.
int64_t tfq_star_rule_capacity(const int64_t *face_offsets,
                               int64_t face_count,
                               int32_t degree);

/// The composite rule on the tetrahedra between a solid's faces and a centre that sees them all. It is
/// positive and interior, has many more than N nodes, and goes up to TFQ_MAX_COMPOSITE_DEGREE. A solid with
/// no such centre gets TFQ_NOT_STAR_SHAPED. It serves TFQ_SPACE_TOTAL alone.
int32_t tfq_star_rule(const double *vertices,
                      int64_t vertex_count,
                      const int64_t *face_offsets,
                      const int64_t *face_vertices,
                      int64_t face_count,
                      int32_t degree,
                      const struct tfq_options *options,
                      double *nodes,
                      double *weights,
                      int64_t capacity,
                      int64_t *node_count,
                      struct tfq_report *report);

/// Carries a rule over to a solid whose vertices have moved. The result is the nearest rule that is positive,
/// interior and exact on the options' space. It has the same nodes in the same order, and for small moves it is
/// smooth in the vertices. Where the move is too large, the status is TFQ_MOVED_TOO_FAR: make a new rule then.
///
/// vertices are the moved ones. input_nodes has 3 * input_count coordinates, and input_weights input_count
/// weights. nodes and weights receive as many, and may be those same arrays.
int32_t tfq_refit_rule(const double *vertices,
                       int64_t vertex_count,
                       const int64_t *face_offsets,
                       const int64_t *face_vertices,
                       int64_t face_count,
                       int32_t degree,
                       const double *input_nodes,
                       const double *input_weights,
                       int64_t input_count,
                       const struct tfq_options *options,
                       double *nodes,
                       double *weights,
                       struct tfq_report *report);

/// The nodes that a composite rule has on one tetrahedron, or -1 for a bad degree.
int64_t tfq_tetrahedron_rule_size(int32_t degree);

/// The composite rule on given tetrahedra, which may turn either way. It is positive and interior, and goes
/// up to TFQ_MAX_COMPOSITE_DEGREE. It serves TFQ_SPACE_TOTAL alone.
///
/// tetrahedra has 4 * tetrahedron_count vertex numbers, in the options' layout. A capacity of
/// tetrahedron_count * tfq_tetrahedron_rule_size(degree) is always enough.
int32_t tfq_composite_rule(const double *vertices,
                           int64_t vertex_count,
                           const int64_t *tetrahedra,
                           int64_t tetrahedron_count,
                           int32_t degree,
                           const struct tfq_options *options,
                           double *nodes,
                           double *weights,
                           int64_t capacity,
                           int64_t *node_count,
                           struct tfq_report *report);

/// Compresses a positive rule to at most N of its own nodes, with new positive weights that give every
/// polynomial of the space the same sum, to the tolerance times the total weight times the polynomial's
/// largest value in the nodes' box.
///
/// input_nodes has 3 * input_count coordinates, and input_weights input_count weights, none negative.
/// indices may be NULL; otherwise it has room for capacity numbers, and receives the place of each kept node
/// in the input.
int32_t tfq_compress_rule(const double *input_nodes,
                          const double *input_weights,
                          int64_t input_count,
                          int32_t degree,
                          const struct tfq_options *options,
                          double *nodes,
                          double *weights,
                          int64_t *indices,
                          int64_t capacity,
                          int64_t *node_count,
                          struct tfq_report *report);

/// (degree+1)(degree+2)/2, which is tfq_polygon_space_size for the polynomials of a total degree, or -1 for a bad degree.
int64_t tfq_polygon_rule_size(int32_t degree);

/// The dimension of the options' space in x and y, or -1 for a bad degree or bad options. It is a capacity that is
/// always enough for tfq_polygon_rule and tfq_polygon_rule_with_holes.
int64_t tfq_polygon_space_size(int32_t degree,
                               const struct tfq_options *options);

/// A positive interior rule on a polygon of the plane, convex or not, turning either way.
///
/// vertices has 2 * vertex_count coordinates, in order around the polygon. nodes has room for 2 * capacity.
int32_t tfq_polygon_rule(const double *vertices,
                         int64_t vertex_count,
                         int32_t degree,
                         const struct tfq_options *options,
                         double *nodes,
                         double *weights,
                         int64_t capacity,
                         int64_t *node_count,
                         struct tfq_report *report);

/// As tfq_polygon_rule, on the region inside an odd number of rings, such as an outline and its holes.
///
/// vertices has the rings one after another. Ring r starts at the vertex ring_offsets[r], and the last of the
/// ring_count + 1 offsets is just past the last vertex. Rings may come in any order, turn either way and touch, but
/// not cross.
int32_t tfq_polygon_rule_with_holes(const double *vertices,
                                    int64_t vertex_count,
                                    const int64_t *ring_offsets,
                                    int64_t ring_count,
                                    int32_t degree,
                                    const struct tfq_options *options,
                                    double *nodes,
                                    double *weights,
                                    int64_t capacity,
                                    int64_t *node_count,
                                    struct tfq_report *report);

/// Points view at the arrays of a solid. They have the index base and the layout of the call that made the
/// solid, and last until it is freed. Returns a status.
int32_t tfq_solid_view(const struct tfq_solid *solid, struct tfq_polyhedron *view);

/// Frees a solid. solid may be NULL.
void tfq_solid_free(struct tfq_solid *solid);

/// Points view and numbers at the arrays of a mesh. They have the index base and the layout of the call that
/// made the mesh, and last until it is freed. Set the sizes of both structs first. numbers may be NULL. Returns a
/// status.
int32_t tfq_owned_mesh_view(const struct tfq_owned_mesh *mesh,
                            struct tfq_mesh *view,
                            struct tfq_mesh_numbers *numbers);

/// Frees a mesh. mesh may be NULL.
void tfq_owned_mesh_free(struct tfq_owned_mesh *mesh);

/// Points view at the arrays of a geometry, which last until it is freed. Returns a status.
int32_t tfq_geometry_view(const struct tfq_geometry *geometry, struct tfq_geometry_arrays *view);

/// Frees a geometry. geometry may be NULL.
void tfq_geometry_free(struct tfq_geometry *geometry);

/// Points view at the arrays of moments, which last until they are freed. Returns a status.
int32_t tfq_moments_view(const struct tfq_moments *moments, struct tfq_moments_arrays *view);

/// Frees the result of tfq_mesh_moments. moments may be NULL.
void tfq_moments_free(struct tfq_moments *moments);

/// Calls a function by its name, such as "mesh_rules". It needs no capacity, and takes arrays of any type and strides.
/// The manual's page call.md lists the arguments and the results of each function.
///
/// arguments has count arrays, in any order. *result is set on TFQ_OK and on TFQ_SOME_FAILED, and must then be freed
/// with tfq_result_free. result may be NULL.
int32_t tfq_call(const char *function,
                 const struct tfq_array *arguments,
                 int64_t count,
                 const struct tfq_options *options,
                 struct tfq_result **result,
                 struct tfq_report *report);

/// The first item of the array of this name, or NULL if there is none. Arrays are packed row after row whatever the
/// layout, have the call's index base, and last until the result is freed. rows may be NULL; otherwise it receives the
/// number of rows.
const void *tfq_result_data(const struct tfq_result *result,
                            const char *name,
                            int64_t *rows);

/// Describes the array of this name in view, whose size must be set. Returns TFQ_BAD_ARGUMENT if there is none.
int32_t tfq_result_view(const struct tfq_result *result,
                        const char *name,
                        struct tfq_array *view);

/// Copies the array that has the target's name into the target's memory, in its type and with its strides. Returns a
/// status: TFQ_BAD_ARGUMENT unless the shapes agree, though a vector may be turned, and TFQ_TOO_LARGE if the type cannot
/// hold an index, which may leave the target partly written. Real numbers need a real type, and in a real type
/// TFQ_UNKNOWN_CELL becomes NaN. Text and grids cannot be copied.
int32_t tfq_result_copy(const struct tfq_result *result,
                        const struct tfq_array *target);

/// The name of the array at a place, from 0, or NULL past the last.
const char *tfq_result_name(const struct tfq_result *result, int64_t place);

/// Frees a result. result may be NULL.
void tfq_result_free(struct tfq_result *result);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TETRAFREEQ_H */
