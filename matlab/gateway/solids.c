/* Vertices with faces or tetrahedra, in every accepted form. */
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "gateway.h"

void fail_on_index(const Call *call, double value, double limit, const char *place, ...) {
    Text where, range = {"up"};
    va_list values;
    va_start(values, place);
    vsnprintf(where.text, sizeof where.text, place, values);
    va_end(values);
    if (limit < LARGEST_INDEX) snprintf(range.text, sizeof range.text, "to %.0f", limit);
    fail(call, "badIndex", "%s is %.17g; an index must be a whole number from 1 %s", where.text, value, range.text);
}

static void read_face_matrix(const Call *call, const Numbers *matrix, const char *name, double limit, Lists *faces) {
    for (int64_t row = 0; row < matrix->rows; row++) {
        int64_t length = matrix->columns;
        while (length > 1 && isnan(number_at(matrix, row + (length - 1) * matrix->rows))) length--;
        for (int64_t column = 0; column < length; column++) {
            double index = number_at(matrix, row + column * matrix->rows);
            if (!is_whole(index, 1, limit)) {
                fail_on_index(call, index, limit, "%s(%.0f, %.0f)", name, row + 1.0, column + 1.0);
            }
            push(call, &faces->items, (int64_t)index);
        }
        end_list(call, faces);
    }
}

static void read_face_cells(const Call *call, const mxArray *cells, const char *name, double limit, bool may_be_empty,
                            Lists *faces) {
    int64_t count = (int64_t)mxGetNumberOfElements(cells);
    for (int64_t face = 0; face < count; face++) {
        const mxArray *array = mxGetCell(cells, (mwIndex)face);
        Numbers loop = {.count = 0};
        if (is_left_out(array) ? !may_be_empty : !view_vector(array, &loop)) {
            fail(call, "badArgument", "%s{%.0f} must be a real, full row or column of vertex indices, not %s", name,
                 face + 1.0, describe(array).text);
        }
        while (loop.count > 1 && isnan(number_at(&loop, loop.count - 1))) loop.count--;
        for (int64_t corner = 0; corner < loop.count; corner++) {
            double index = number_at(&loop, corner);
            if (!is_whole(index, 1, limit)) {
                fail_on_index(call, index, limit, "%s{%.0f}(%.0f)", name, face + 1.0, corner + 1.0);
            }
            push(call, &faces->items, (int64_t)index);
        }
        end_list(call, faces);
    }
}

void read_faces(const Call *call, const mxArray *array, const char *name, double limit, bool in_mesh, Lists *faces) {
    Numbers matrix;
    if (array && mxIsCell(array) && !mxIsEmpty(array)) {
        read_face_cells(call, array, name, limit, in_mesh, faces);
    } else if (view_matrix(array, &matrix) && matrix.rows >= (in_mesh ? 1 : 2) && matrix.columns >= 3) {
        read_face_matrix(call, &matrix, name, limit, faces);
    } else {
        fail(call, "badArgument",
             "%s must be the faces of a solid: a real, full matrix with 3 or more vertex indices in each row, "
             "or a cell array of index vectors, not %s",
             name, describe(array).text);
    }
}

Solid read_solid(const Call *call, const mxArray *vertices, const mxArray *faces) {
    Solid solid = {read_points(call, vertices, "V", 3), new_lists(call)};
    read_faces(call, faces, "F", (double)solid.vertices.count, false, &solid.faces);
    return solid;
}

Tetrahedra read_tetrahedra(const Call *call, const mxArray *vertices, const mxArray *corners) {
    Points points = read_points(call, vertices, "V", 3);
    Numbers matrix;
    if (!view_matrix(corners, &matrix) || matrix.columns != 4 || matrix.rows == 0) {
        fail(call, "badArgument", "T must be a real, full t-by-4 matrix with a tetrahedron in each row, not %s",
             describe(corners).text);
    }
    int64_t *indices = allocate(call, matrix.count, sizeof(int64_t));
    for (int64_t i = 0; i < matrix.count; i++) {
        double index = number_at(&matrix, i), limit = (double)points.count;
        if (!is_whole(index, 1, limit)) {
            fail_on_index(call, index, limit, "T(%.0f, %.0f)", i % matrix.rows + 1.0, i / matrix.rows + 1.0);
        }
        indices[i] = (int64_t)index;
    }
    return (Tetrahedra){points, indices, matrix.rows};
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

/* Sets `parts` to the vertices and to the faces or tetrahedra, as `wanted` says. */
static void unpack_object(const Call *call, const mxArray *object, const char *wanted, const mxArray *parts[2]) {
    mxArray *arguments[] = {(mxArray *)object, mxCreateString(wanted)}, *results[2] = {NULL, NULL};
    mexCallMATLAB(2, results, 2, arguments, "tfq.internal.unpack_object");
    if (mxIsEmpty(results[0])) {
        fail(call, "badArgument", "expected a matrix of vertices, or a triangulation or alphaShape with %s, not %s",
             wanted, describe(object).text);
    }
    parts[0] = results[0];
    parts[1] = results[1];
}

Solid take_solid(Call *call) {
    const mxArray *first = take(call, "V"), *parts[2] = {first, NULL};
    if (mxIsStruct(first)) {
        parts[0] = solid_field(call, first, "vertices");
        parts[1] = solid_field(call, first, "faces");
    } else if (is_object(first)) {
        unpack_object(call, first, "faces", parts);
    } else {
        parts[1] = take(call, "F");
    }
    return read_solid(call, parts[0], parts[1]);
}

Tetrahedra take_tetrahedra(Call *call) {
    const mxArray *first = take(call, "V"), *parts[2] = {first, NULL};
    if (is_object(first)) {
        unpack_object(call, first, "tetrahedra", parts);
    } else {
        parts[1] = take(call, "T");
    }
    return read_tetrahedra(call, parts[0], parts[1]);
}
