/* Vertices with faces or simplices, in every accepted form. */
#include <math.h>
#include <stdio.h>

#include "gateway.h"

tfq_array put_vertices(Call *call, const mxArray *array, const char *label) {
    tfq_array vertices;
    bool is_matrix = view_matrix(array, &vertices);
    if (call->dimension == 0) call->dimension = is_matrix && vertices.columns == 2 ? 2 : 3;
    if (!is_matrix || vertices.columns != call->dimension || vertices.rows == 0) {
        fail(call, "badArgument", "%s must be a real, full m-by-%d matrix with a point in each row, not %s", label,
             call->dimension, describe(array).text);
    }
    put(call, &call->subject, "vertices", label, vertices);
    return vertices;
}

static bool has_zeros_for_z(const tfq_array *vertices) {
    if (vertices->columns != 3 || vertices->rows == 0 || vertices->row_stride != 0) return false;
    for (int64_t row = 0; row < vertices->rows; row++) {
        if (number_at(vertices, row + 2 * vertices->rows) != 0) return false;
    }
    return true;
}

void read_vertices(Call *call, const Parameter *parameter, const mxArray *value) {
    tfq_array vertices;
    if (call->dimension == 2 && view_matrix(value, &vertices) && has_zeros_for_z(&vertices)) {
        vertices.columns = 2;
        put(call, &call->subject, "vertices", parameter->label, vertices);
    } else {
        put_vertices(call, value, parameter->label);
    }
}

bool lies_in_the_plane(const Call *call) {
    const tfq_array *vertices = argument_named(&call->subject, "vertices");
    return vertices && has_zeros_for_z(vertices);
}

/* Where a list is in the user's array: a row of a matrix, or an element of a cell array. */
typedef struct {
    const char *label;
    int64_t number;
    bool is_row;
} Place;

/* Appends a row of a matrix, less any NaN at its end. */
static void append_row(const Call *call, const tfq_array *matrix, Place place, double limit, Lists *lists) {
    int64_t row = place.is_row ? place.number : 0, length = matrix->columns;
    while (length > 1 && isnan(number_at(matrix, row + (length - 1) * matrix->rows))) length--;
    for (int64_t column = 0; column < length; column++) {
        double index = number_at(matrix, row + column * matrix->rows);
        if (!is_whole(index, 1, limit)) {
            Text range = {"up"};
            if (limit < LARGEST_INDEX) snprintf(range.text, sizeof range.text, "to %.0f", limit);
            fail(call, "badIndex", "%s%s%.0f%s%.0f) is %.17g; an index must be a whole number from 1 %s", place.label,
                 place.is_row ? "(" : "{", place.number + 1.0, place.is_row ? ", " : "}(", column + 1.0, index,
                 range.text);
        }
        push(call, &lists->items, (int64_t)index);
    }
    end_list(call, lists);
}

/* A single row that could hold two faces is more likely all of a solid's indices, run together. */
static bool has_lists_in_rows(const tfq_array *matrix, int dimension, bool in_mesh) {
    bool may_be_single = in_mesh || matrix->columns < 2 * dimension;
    return matrix->rows >= (may_be_single ? 1 : 2) && matrix->columns >= dimension;
}

void append_lists(const Call *call, const mxArray *array, const char *label, double limit, bool in_mesh, Lists *lists) {
    tfq_array matrix;
    if (array && mxIsCell(array) && !mxIsEmpty(array)) {
        for (int64_t list = 0, count = (int64_t)mxGetNumberOfElements(array); list < count; list++) {
            const mxArray *element = mxGetCell(array, (mwIndex)list);
            tfq_array loop = {.rows = 0};
            if (is_left_out(element) ? !in_mesh : !view_vector(element, &loop)) {
                fail(call, "badArgument", "%s{%.0f} must be a real, full row or column of vertex indices, not %s",
                     label, list + 1.0, describe(element).text);
            }
            matrix = packed(loop.type, loop.data, 1, loop.rows);
            append_row(call, &matrix, (Place){label, list, false}, limit, lists);
        }
    } else if (view_matrix(array, &matrix) && has_lists_in_rows(&matrix, call->dimension, in_mesh)) {
        for (int64_t row = 0; row < matrix.rows; row++) {
            append_row(call, &matrix, (Place){label, row, true}, limit, lists);
        }
    } else {
        fail(call, "badArgument",
             "%s must be a real, full matrix with %d or more vertex indices in each row, or a cell array of index "
             "vectors, not %s",
             label, call->dimension, describe(array).text);
    }
}

void put_lists(Call *call, const char *offsets_name, const char *items_name, const Lists *lists) {
    put(call, &call->subject, offsets_name, NULL, as_column(&lists->offsets));
    put(call, &call->subject, items_name, NULL, as_column(&lists->items));
}

static const mxArray *solid_field(const Call *call, const mxArray *structure, const char *name) {
    int count = mxGetNumberOfElements(structure) == 1 ? mxGetNumberOfFields(structure) : 0;
    for (int field = 0; field < count; field++) {
        if (same_name(mxGetFieldNameByNumber(structure, field), name)) return mxGetFieldByNumber(structure, 0, field);
    }
    fail(call, "badArgument", "a solid must be one struct with the fields vertices and faces; got %s without %s",
         describe(structure).text, name);
}

static bool is_object(const mxArray *array) {
    return !mxIsNumeric(array) && !mxIsLogical(array) && !mxIsChar(array) && !mxIsCell(array) && !mxIsStruct(array);
}

void unpack_object(const Call *call, const mxArray *object, const char *wanted, const mxArray *parts[2]) {
    mxArray *arguments[] = {(mxArray *)object, mxCreateString(wanted)}, *results[2] = {NULL, NULL};
    mexCallMATLAB(2, results, 2, arguments, "tfq.internal.unpack_object");
    if (mxIsEmpty(results[0])) {
        fail(call, "badArgument", "expected a matrix of vertices, or a triangulation or alphaShape with %s, not %s",
             wanted, describe(object).text);
    }
    parts[0] = results[0];
    parts[1] = results[1];
}

static bool is_empty(const mxArray *array) {
    return !array || mxIsEmpty(array);
}

void read_solid(Call *call, const Parameter *parameter, const mxArray *value) {
    const mxArray *parts[2] = {value, NULL};
    if (mxIsStruct(value)) {
        parts[0] = solid_field(call, value, "vertices");
        parts[1] = solid_field(call, value, "faces");
    } else if (is_object(value)) {
        unpack_object(call, value, "faces", parts);
    } else {
        parts[1] = take(call, "F");
    }
    Lists faces = new_lists(call);
    if (is_left_out(parts[0]) && is_empty(parts[1])) {
        /* As tfq.clip and tfq.level_set_solid return it when nothing is left. */
        call->dimension = parts[0] && mxGetN(parts[0]) == 2 ? 2 : 3;
        put(call, &call->subject, "vertices", NULL, packed(TFQ_TYPE_FLOAT64, NULL, 0, call->dimension));
    } else {
        /* Only edges go with vertices of two columns. */
        if (parts[1] && mxIsNumeric(parts[1]) && mxGetN(parts[1]) > 2) call->dimension = 3;
        tfq_array vertices = put_vertices(call, parts[0], parameter->label);
        /* A patch may be one face, as the faces of a mesh may. */
        append_lists(call, parts[1], "F", (double)vertices.rows, call->options.open_patch != 0, &faces);
    }
    put_lists(call, "face_offsets", "face_vertices", &faces);
}

void put_simplices(Call *call, const mxArray *array) {
    tfq_array simplices;
    if (!view_matrix(array, &simplices) || simplices.columns != call->dimension + 1 || simplices.rows == 0) {
        fail(call, "badArgument", "T must be a real, full t-by-%d matrix with a %s in each row, not %s",
             call->dimension + 1, call->dimension == 2 ? "triangle" : "tetrahedron", describe(array).text);
    }
    put(call, &call->subject, "simplices", "T", simplices);
}

void read_simplices(Call *call, const Parameter *parameter, const mxArray *value) {
    const mxArray *parts[2] = {value, NULL};
    if (is_object(value)) {
        unpack_object(call, value, "tetrahedra", parts);
    } else {
        parts[1] = take(call, "T");
    }
    put_vertices(call, parts[0], parameter->label);
    put_simplices(call, parts[1]);
}
