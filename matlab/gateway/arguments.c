/* The readers of arrays, degrees, polygons and the names of files. The library checks the values. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gateway.h"

void read_array(Call *call, const Parameter *parameter, const mxArray *value) {
    const char *label = parameter->label;
    tfq_array array;
    if (parameter->columns == A_VECTOR) {
        if (!view_vector(value, &array)) {
            fail(call, "badArgument", "%s must be a real, full vector, not %s", label, describe(value).text);
        }
    } else {
        if (call->dimension == 0) call->dimension = mxGetN(value) == 2 ? 2 : 3;
        int columns = parameter->columns > 0 ? parameter->columns : call->dimension + (parameter->columns == A_PLANE);
        if (!view_matrix(value, &array) || (array.columns != columns && array.rows + array.columns > 0)) {
            fail(call, "badArgument", "%s must be a real, full m-by-%d matrix, not %s", label, columns,
                 describe(value).text);
        }
        array.columns = columns;
    }
    put(call, &call->others, parameter->name, label, array);
}

/* It is left out by [], by the name of an option, or by the end of the arguments. */
void read_point(Call *call, const Parameter *parameter, const mxArray *value) {
    Text option;
    if (call->inputs_left > 1 && view_text(call->inputs[0], &option)) return;
    value = take_optional(call);
    if (!is_left_out(value)) read_array(call, parameter, value);
}

/* A row stays a row: in a tensor-product space, the shape tells the degrees of the axes from those of the cells. */
void read_degree(Call *call, const Parameter *parameter, const mxArray *value) {
    tfq_array degrees;
    if (!view_vector(value, &degrees) || !view_matrix(value, &degrees)) {
        fail(call, "badDegree", "the degree must be one real number or a vector of them, not %s", describe(value).text);
    }
    put(call, &call->others, parameter->name, NULL, degrees);
}

/* ---- Polygons ---- */

static tfq_array view_rows(const Call *call, const mxArray *array, const char *label, int columns) {
    tfq_array rows;
    if (!view_matrix(array, &rows) || rows.columns != columns || rows.rows == 0) {
        fail(call, "badArgument", "%s must be a real, full m-by-%d matrix with %s in each row, not %s", label, columns,
             columns == 2 ? "a point" : "x, y and a weight", describe(array).text);
    }
    return rows;
}

/* Stacks the matrices of a cell array, or takes one alone. */
static void put_stacked(Call *call, const mxArray *value, const char *label, int columns, const char *offsets_name,
                        const char *rows_name) {
    Integers offsets = {0};
    double *items = NULL;
    int64_t count = 0, capacity = 0;
    for (size_t i = 0; i < (mxIsCell(value) ? (size_t)mxGetNumberOfElements(value) : 1); i++) {
        Text own;
        snprintf(own.text, sizeof own.text, "%s{%.0f}", label, i + 1.0);
        tfq_array rows = mxIsCell(value) ? view_rows(call, mxGetCell(value, (mwIndex)i), own.text, columns)
                                         : view_rows(call, value, label, columns);
        push(call, &offsets, count + 1);
        for (int64_t row = 0; row < rows.rows; row++, count++) {
            items = make_room(call, items, count, &capacity, (size_t)columns * sizeof *items);
            for (int j = 0; j < columns; j++) items[count * columns + j] = number_at(&rows, row + j * rows.rows);
        }
    }
    push(call, &offsets, count + 1);
    tfq_array stacked = packed(TFQ_TYPE_FLOAT64, items, count, columns);
    stacked.row_stride = columns;
    stacked.column_stride = 1;
    put(call, &call->subject, rows_name, label, stacked);
    put(call, &call->subject, offsets_name, NULL, as_column(&offsets));
}

void read_polygon(Call *call, const Parameter *parameter, const mxArray *value) {
    if (!mxIsCell(value)) {
        put(call, &call->subject, "vertices", parameter->label, view_rows(call, value, parameter->label, 2));
        return;
    }
    if (mxIsEmpty(value)) fail(call, "badArgument", "P is an empty cell array; it must hold at least one ring");
    put_stacked(call, value, parameter->label, 2, "ring_offsets", "vertices");
}

void read_curves(Call *call, const Parameter *parameter, const mxArray *value) {
    if (is_left_out(value)) value = mxCreateCellMatrix(0, 0);
    put_stacked(call, value, parameter->label, 3, "curve_offsets", "curve_points");
}

/* ---- Files ---- */

/* In UTF-8. */
static const char *text_of(Call *call, const Parameter *parameter, const mxArray *value, const char *refusal) {
    value = as_characters(value);
    if (!mxIsChar(value) || mxGetM(value) != 1 || mxIsEmpty(value)) fail(call, "badArgument", "%s", refusal);
#ifdef HAVE_OCTAVE
    const char *text = mxArrayToString(value);
#else
    const char *text = mxArrayToUTF8String(value);
#endif
    if (!text || strlen(text) < mxGetN(value)) fail(call, "badArgument", "%s cannot hold char(0)", parameter->label);
    return text;
}

void read_text(Call *call, const Parameter *parameter, const mxArray *value) {
    const char *text = text_of(call, parameter, value, joined(call, parameter->label, " ", "must be a name"));
    put(call, &call->others, parameter->name, NULL, packed(TFQ_TYPE_TEXT, text, (int64_t)strlen(text), 1));
}

void read_path(Call *call, const Parameter *parameter, const mxArray *value) {
    const char *path = text_of(call, parameter, value, "the first argument must be the name of a file");
    /* As the host's own functions do, this takes a leading "~/" for the home folder. */
    const char *home = getenv("HOME");
    if (home && strncmp(path, "~/", 2) == 0) path = joined(call, home, "/", path + 2);
    put(call, &call->others, parameter->name, NULL, packed(TFQ_TYPE_TEXT, path, (int64_t)strlen(path), 1));
}
