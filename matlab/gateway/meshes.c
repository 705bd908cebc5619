/* Meshes as users hold them. Packed lists go to the library as they are, and cell arrays are flattened. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gateway.h"

/* Coarse grids of coarse grids, up to this depth. */
enum { MOST_PARENTS = 4 };

/* A flat mesh has only those before FIRST_CURVED. */
static const char *const NAMES[] = {"vertices",       "face_offsets",    "face_vertices",      "cell_offsets",
                                    "cell_faces",     "dimension",       "element_offsets",    "element_nodes",
                                    "element_orders", "cell_elements",   "face_elements",      "face_curve_offsets",
                                    "face_curve_points", NULL};
enum { FIRST_CURVED = 6 };
static const char *const OWN_PATHS[] = {"mesh.vertices", "mesh.face_offsets", "mesh.face_vertices", "mesh.cell_offsets",
                                        "mesh.cell_faces"};
static const char *const MRST_PATHS[] = {"G.nodes.coords", "G.faces.nodePos", "G.faces.nodes", "G.cells.facePos",
                                         "G.cells.faces"};

static const mxArray *field_of(const mxArray *structure, const char *name) {
    bool is_struct = structure && mxIsStruct(structure) && mxGetNumberOfElements(structure) == 1;
    return is_struct ? mxGetField(structure, 0, name) : NULL;
}

/* The field at the end of a path such as "G.faces.nodes". */
static const mxArray *field_at(const Call *call, const mxArray *structure, const char *path) {
    const mxArray *array = structure;
    for (const char *dot = strchr(path, '.'); dot; dot = strchr(dot + 1, '.')) {
        Text name = {{0}};
        memcpy(name.text, dot + 1, strcspn(dot + 1, "."));
        array = field_of(array, name.text);
    }
    if (!array) {
        fail(call, "badArgument", "the struct must be a mesh or an MRST grid (see help tfq.mesh_rules), but has no %s",
             path);
    }
    return array;
}

static void put_vector(Call *call, const char *name, const char *label, const mxArray *array) {
    tfq_array vector;
    if (!view_vector(array, &vector)) {
        fail(call, "badArgument", "%s must be a real, full vector, not %s", label, describe(array).text);
    }
    put(call, &call->subject, name, label, vector);
}

/* The lists of vertices of faces or of cells. */
static void put_loops(Call *call, const mxArray *array, const char *label, const char *offsets, const char *items) {
    Lists lists = new_lists(call);
    append_lists(call, array, label, (double)argument_named(&call->subject, "vertices")->rows, true, &lists);
    put_lists(call, offsets, items, &lists);
}

/* ---- Nested cell arrays ---- */

/* Whether some element is a vector of numbers, and all others are too, or are empty. */
static bool has_only_vectors(const mxArray *cells) {
    bool has_vector = false;
    for (size_t i = 0, count = (size_t)mxGetNumberOfElements(cells); i < count; i++) {
        const mxArray *array = mxGetCell(cells, (mwIndex)i);
        if (!array || mxIsEmpty(array)) continue;
        if (!mxIsNumeric(array) || (mxGetM(array) != 1 && mxGetN(array) != 1)) return false;
        has_vector = true;
    }
    return has_vector;
}

/* The cells that the call has not picked stay empty, so that it does not pay for them. */
static void read_nested(Call *call) {
    MeshInput *mesh = &call->mesh;
    if (!mesh->nested) return;
    mxArray *arguments[] = {(mxArray *)mesh->nested, (mxArray *)mesh->picked}, *picked[] = {arguments[0], NULL};
    /* Octave converts a whole cell array as soon as the gateway reads one element, so it does the picking. */
    if (mesh->picked && !mesh->merges_faces) mexCallMATLAB(2, picked, 2, arguments, "tfq.internal.pick");
    if (has_only_vectors(picked[0]) && has_only_vectors(mesh->nested)) {
        fail(call, "badArgument",
             "each cells{c} is one row, not the faces of a solid; for one solid, pass {F}, for cells that list their "
             "vertices, use tfq.mesh_from_cells, and polygons need two columns in V, or a third of zeros");
    }
    const double *numbers = picked[1] ? mxGetPr(picked[1]) : NULL;
    Lists faces = new_lists(call), cells = new_lists(call);
    for (int64_t place = 0, count = (int64_t)mxGetNumberOfElements(picked[0]); place < count; place++) {
        int64_t cell = numbers ? (int64_t)numbers[place] : place + 1;
        while (cells.offsets.count < cell) end_list(call, &cells);
        const mxArray *array = mxGetCell(picked[0], (mwIndex)place);
        Text label;
        snprintf(label.text, sizeof label.text, "cells{%lld}", (long long)cell);
        if (array && !mxIsEmpty(array)) append_lists(call, array, label.text, LARGEST_INDEX, true, &faces);
        while (cells.items.count + 1 < faces.offsets.count) push(call, &cells.items, cells.items.count + 1);
        end_list(call, &cells);
    }
    const int64_t cell_count = (int64_t)mxGetNumberOfElements(mesh->nested);
    while (cells.offsets.count <= cell_count) end_list(call, &cells);
    put_lists(call, "face_offsets", "face_vertices", &faces);
    put_lists(call, "cell_offsets", "cell_faces", &cells);
    if (mesh->merges_faces) {
        put_number(call, &call->subject, "merge_faces", 1);
    } else {
        mesh->cell_starts = cells.offsets;
    }
    mesh->nested = NULL;
}

void count_faces_by_cell(const Call *call, char message[TFQ_MESSAGE_SIZE]) {
    const Integers *starts = &call->mesh.cell_starts;
    if (starts->count == 0) return;
    /* The numbers after "face", or after "faces" and its "and". They only get shorter. */
    bool names_a_face = false;
    for (char *word = message; *word; word += strcspn(word, " "), word += strspn(word, " ")) {
        if (names_a_face && isdigit((unsigned char)*word)) {
            char *rest, digits[24];
            long long face = strtoll(word, &rest, 10);
            int64_t cell = 0;
            while (cell + 1 < starts->count && starts->data[cell + 1] <= face) cell++;
            if (face < 1 || cell + 1 == starts->count) continue;
            size_t length = (size_t)snprintf(digits, sizeof digits, "%lld", face - starts->data[cell] + 1);
            memmove(word + length, rest, strlen(rest) + 1);
            memcpy(word, digits, length);
        } else {
            names_a_face = strncmp(word, "face", 4) == 0 || (names_a_face && strncmp(word, "and ", 4) == 0);
        }
    }
}

/* ---- Telling the forms apart ---- */

/* Whether some row has the four distinct vertices that any solid needs. */
static bool has_solid_row(const tfq_array *matrix) {
    for (int64_t row = 0; row < matrix->rows; row++) {
        double seen[4];
        int count = 0;
        for (int64_t column = 0; column < matrix->columns; column++) {
            double vertex = number_at(matrix, row + column * matrix->rows);
            bool is_new = !isnan(vertex);
            for (int i = 0; i < count; i++) is_new &= seen[i] != vertex;
            if (is_new) seen[count++] = vertex;
            if (count == 4) return true;
        }
    }
    return false;
}

static void put_pair(Call *call, const mxArray *vertices, const mxArray *cells) {
    put_vertices(call, vertices, "V");
    tfq_array matrix;
    bool has_polygons =
        call->dimension == 2 || (lies_in_the_plane(call) && (!mxIsCell(cells) || has_only_vectors(cells)));
    if (has_polygons || (view_matrix(cells, &matrix) && has_solid_row(&matrix))) {
        put_loops(call, cells, "cells", "cell_offsets", "cell_vertices");
    } else if (mxIsCell(cells) && !mxIsEmpty(cells)) {
        call->mesh.nested = cells;
    } else {
        fail(call, "badArgument",
             "cells must be a cell array, where cells{c}{f} lists a face's vertices, or a matrix with the 4, 5, 6 or 8 "
             "vertices of a cell in each row, not %s; polygons need two columns in V, or a third of zeros",
             describe(cells).text);
    }
}

/* The fields that make a mesh curved, if it has any. */
static void put_curved(Call *call, const mxArray *structure) {
    for (const char *const *name = NAMES + FIRST_CURVED; *name; name++) {
        const mxArray *field = field_of(structure, *name);
        const char *label = joined(call, "mesh", ".", *name);
        tfq_array array;
        if (!field) continue;
        if (!view_matrix(field, &array)) {
            fail(call, "badArgument", "%s must be a real, full array, not %s", label, describe(field).text);
        }
        put(call, &call->subject, *name, label, array);
    }
}

static void put_packed(Call *call, const mxArray *structure, const char *const *paths) {
    put_vertices(call, field_at(call, structure, paths[0]), paths[0]);
    for (size_t i = 1; i < COUNT_OF(OWN_PATHS); i++) {
        const mxArray *array = field_at(call, structure, paths[i]);
        tfq_array list;
        if (!view_matrix(array, &list) || !list.data) {
            fail(call, "badArgument", "%s must be a real, full column of indices, not %s", paths[i],
                 describe(array).text);
        }
        /* A row, or the first column: G.cells.faces has the faces' directions in a second one. */
        list = packed(list.type, list.data, list.rows > 1 ? list.rows : list.columns, 1);
        put(call, &call->subject, NAMES[i], paths[i], list);
    }
    const int64_t face_count = argument_named(&call->subject, "face_offsets")->rows - 1;
    /* Faces that are all edges tell a mesh of the plane that has a third column of zeros. */
    if (argument_named(&call->subject, "face_vertices")->rows == 2 * face_count && lies_in_the_plane(call)) {
        put_number(call, &call->subject, "dimension", 2);
    }
    tfq_array stated;
    if (view_matrix(field_of(field_of(structure, "faces"), "neighbors"), &stated) && stated.columns == 2 &&
        stated.rows == face_count) {
        call->mesh.neighbors = stated;
    }
}

static void put_owned_faces(Call *call, const mxArray *const arrays[4]) {
    put_vertices(call, arrays[0], "V");
    put_loops(call, arrays[1], "faces", "face_offsets", "face_vertices");
    put_vector(call, "face_owners", "owner", arrays[2]);
    put_vector(call, "face_neighbors", "neighbor", arrays[3]);
}

static void put_parts(Call *call, const mxArray *parts) {
    call->mesh.merges_faces = true;
    call->mesh.neighbors.data = NULL;
    read_nested(call);
    /* One call takes one partition, so the parts of an earlier one become the cells first. */
    if (argument_named(&call->subject, "parts")) replace_subject(call, "mesh", NAMES);
    put_vector(call, "parts", "the partition", parts);
}

static void put_struct(Call *call, const mxArray *mesh, int depth) {
    if (field_of(mesh, "parent") && field_of(mesh, "partition")) {
        if (depth == MOST_PARENTS) fail(call, "badArgument", "the coarse grid has over %d parents", MOST_PARENTS);
        put_struct(call, field_of(mesh, "parent"), depth + 1);
        put_parts(call, field_of(mesh, "partition"));
    } else if (field_of(mesh, "face_offsets")) {
        put_packed(call, mesh, OWN_PATHS);
        put_curved(call, mesh);
    } else if (field_of(mesh, "owner")) {
        const char *neighbor = field_of(mesh, "neighbour") ? "mesh.neighbour" : "mesh.neighbor";
        put_owned_faces(call, (const mxArray *[]){field_at(call, mesh, "mesh.vertices"),
                                                  field_at(call, mesh, "mesh.faces"), field_of(mesh, "owner"),
                                                  field_at(call, mesh, neighbor)});
    } else if (field_of(mesh, "vertices")) {
        put_pair(call, field_of(mesh, "vertices"), field_at(call, mesh, "mesh.cells"));
    } else {
        put_packed(call, mesh, MRST_PATHS);
    }
}

bool mesh_is_next(const Call *call) {
    if (call->inputs_left == 0) return false;
    const mxArray *first = call->inputs[0], *second = call->inputs_left > 1 ? call->inputs[1] : NULL;
    const char *const marks[] = {"parent", "face_offsets", "owner", "cells"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (field_of(first, marks[i])) return true;
    }
    if (!mxIsNumeric(first) || !second) return false;
    /* The faces of a solid are vectors, and in the plane they are pairs. */
    bool is_plane = mxGetN(first) == 2;
    for (size_t i = 0; mxIsCell(second) && i < (size_t)mxGetNumberOfElements(second); i++) {
        const mxArray *element = mxGetCell(second, (mwIndex)i);
        if (!element || mxIsEmpty(element)) continue;
        if (is_plane) return mxGetNumberOfElements(element) != 2;
        return mxIsCell(element) || (mxGetM(element) > 1 && mxGetN(element) > 1);
    }
    return is_plane && mxGetN(second) > 2;
}

/* ---- The readers ---- */

void read_separate_cells(Call *call, const Parameter *parameter, const mxArray *value) {
    (void)parameter;
    call->prepare = read_nested;
    call->bar.mode = BAR_WHEN_LONG;
    if (mxIsStruct(value)) {
        put_struct(call, value, 0);
    } else if (mxIsClass(value, "triangulation") || mxIsClass(value, "delaunayTriangulation")) {
        const mxArray *parts[2];
        unpack_object(call, value, "cells", parts);
        put_pair(call, parts[0], parts[1]);
    } else {
        put_pair(call, value, take(call, "cells"));
    }
}

void read_mesh(Call *call, const Parameter *parameter, const mxArray *value) {
    call->mesh.merges_faces = true;
    read_separate_cells(call, parameter, value);
}

void read_mesh_vertices(Call *call, const Parameter *parameter, const mxArray *value) {
    put_curved(call, value);
    if (mxIsStruct(value)) value = field_at(call, value, field_of(value, "nodes") ? MRST_PATHS[0] : OWN_PATHS[0]);
    put_vertices(call, value, parameter->label);
}

void read_cell_lists(Call *call, const Parameter *parameter, const mxArray *value) {
    put_loops(call, value, parameter->label, "cell_offsets", "cell_vertices");
}

void read_owned_faces(Call *call, const Parameter *parameter, const mxArray *value) {
    (void)parameter;
    const mxArray *faces = take(call, "faces"), *owners = take(call, "owner");
    put_owned_faces(call, (const mxArray *[]){value, faces, owners, take(call, "neighbor")});
}

void read_parts(Call *call, const Parameter *parameter, const mxArray *value) {
    (void)parameter;
    put_parts(call, value);
}
