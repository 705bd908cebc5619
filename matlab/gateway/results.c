/* The converters of the library's arrays into outputs. The host destroys those that were made and not returned. */
#include <math.h>
#include <string.h>

#include "gateway.h"

mxArray *new_matrix(int64_t rows, int64_t columns) {
    return mxCreateDoubleMatrix((mwSize)rows, (mwSize)columns, mxREAL);
}

mxArray *matrix_of(Call *call, const char *source) {
    tfq_array array;
    if (!find_array(call, source, &array)) return NULL;
    bool is_logical = array.type == TFQ_TYPE_BOOL;
    mxArray *matrix = is_logical ? mxCreateLogicalMatrix((mwSize)array.rows, (mwSize)array.columns)
                                 : new_matrix(array.rows, array.columns);
    int64_t type = is_logical ? TFQ_TYPE_BOOL : TFQ_TYPE_FLOAT64;
    copy_array(call, source, packed(type, mxGetData(matrix), array.rows, array.columns));
    return matrix;
}

mxArray *as_matrix(Call *call, const Output *output) {
    return matrix_of(call, output->source);
}

mxArray *as_struct(Call *call, const Output *output) {
    mxArray *structure = mxCreateStructMatrix(1, 1, 0, NULL);
    for (const Output *field = output->fields; field->convert; field++) {
        mxArray *value = field->convert(call, field);
        if (value) mxSetFieldByNumber(structure, 0, mxAddField(structure, field->field), value);
    }
    return structure;
}

static mxArray *rounds_of(const tfq_report *report) {
    const char *names[] = {"points_tried", "points_inside", "residual", "iterations"};
    mxArray *rounds = mxCreateStructMatrix((mwSize)report->round_count, 1, COUNT_OF(names), names);
    for (int32_t i = 0; i < report->round_count; i++) {
        const tfq_round *round = &report->rounds[i];
        double values[] = {(double)round->points_tried, (double)round->points_inside, round->residual,
                           (double)round->iterations};
        for (int field = 0; field < (int)COUNT_OF(names); field++) {
            mxSetFieldByNumber(rounds, (mwIndex)i, field, mxCreateDoubleScalar(values[field]));
        }
    }
    return rounds;
}

mxArray *as_report(Call *call, const Output *output) {
    const char *name = output->source;
    if (strcmp(name, "rounds") == 0) return rounds_of(&call->report);
    if (strcmp(name, "message") == 0) return mxCreateString(call->failure);
    if (strcmp(name, "residual") == 0) return mxCreateDoubleScalar(call->report.residual);
    if (strcmp(name, "volume") == 0) return mxCreateDoubleScalar(call->report.volume);
    if (strcmp(name, "mended") == 0) return mxCreateDoubleScalar(call->mended);
    if (strcmp(name, "assumed_cavities") == 0) return mxCreateDoubleScalar((double)call->assumed_cavities);
    return NULL;
}

/* A column of cells, with a row in each. */
mxArray *as_lists(Call *call, const Output *output) {
    tfq_array offsets, items;
    if (!find_array(call, output->offsets, &offsets) || !find_array(call, output->source, &items)) return NULL;
    const int64_t *starts = offsets.data;
    mxArray *lists = mxCreateCellMatrix((mwSize)offsets.rows - 1, 1);
    for (int64_t list = 0; list + 1 < offsets.rows; list++) {
        mxArray *row = new_matrix(1, starts[list + 1] - starts[list]);
        double *target = mxGetPr(row);
        for (int64_t item = starts[list]; item < starts[list + 1]; item++) *target++ = number_at(&items, item - 1);
        mxSetCell(lists, (mwIndex)list, row);
    }
    return lists;
}

/* A column of cells, with a line of the text in each. */
mxArray *as_lines(Call *call, const Output *output) {
    tfq_array array;
    if (!find_array(call, output->source, &array)) return NULL;
    mwSize count = 0;
    char *text = memcpy(mxMalloc((size_t)array.rows + 1), array.data, (size_t)array.rows + 1), *line = text;
    for (int64_t at = 0; at < array.rows; at++) {
        if (text[at] == '\n') text[at] = 0, count++;
    }
    mxArray *lines = mxCreateCellMatrix(count, 1);
    for (mwSize row = 0; row < count; row++, line += strlen(line) + 1) mxSetCell(lines, row, mxCreateString(line));
    mxFree(text);
    return lines;
}

/* A matrix if all lists have one length. */
mxArray *as_faces(Call *call, const Output *output) {
    tfq_array offsets, items;
    if (!find_array(call, output->offsets, &offsets) || !find_array(call, output->source, &items)) return NULL;
    const int64_t *starts = offsets.data, count = offsets.rows - 1;
    const int64_t length = count > 0 ? starts[1] - starts[0] : call->dimension == 2 ? 2 : 3;
    for (int64_t face = 0; face < count; face++) {
        if (starts[face + 1] - starts[face] != length) return as_lists(call, output);
    }
    mxArray *matrix = new_matrix(count, length);
    double *target = mxGetPr(matrix);
    for (int64_t item = 0; item < count * length; item++) {
        target[item / length + item % length * count] = number_at(&items, item);
    }
    return matrix;
}

/* An array of the same result as the source. */
static tfq_array beside(Call *call, const char *source, const char *name) {
    Text function = {{0}};
    const char *dot = strchr(source, '.');
    if (dot) memcpy(function.text, source, (size_t)(dot + 1 - source));
    tfq_array array;
    if (!find_array(call, joined(call, function.text, "", name), &array)) fail(call, "internal", "%s is absent", name);
    return array;
}

/* Where the geometry cannot tell the sides of a face apart, a grid's own word stands. */
mxArray *as_neighbors(Call *call, const Output *output) {
    mxArray *matrix = as_matrix(call, output);
    const tfq_array *stated = &call->mesh.neighbors;
    if (!stated->data) return matrix;
    const tfq_array areas = beside(call, output->source, "face_area");
    const tfq_array numbers = beside(call, output->source, "face_numbers");
    double *leaves = mxGetPr(matrix), *enters = leaves + areas.rows;
    for (int64_t face = 0; face < areas.rows; face++) {
        if (!isnan(leaves[face]) && !isnan(enters[face]) && number_at(&areas, face) != 0) continue;
        int64_t row = (int64_t)number_at(&numbers, face) - 1;
        leaves[face] = number_at(stated, row);
        enters[face] = number_at(stated, row + stated->rows);
    }
    return matrix;
}

/* An array of the grid's shape. Bytes stay bytes. */
mxArray *as_on_grid(Call *call, const Output *output) {
    tfq_array shape, values;
    if (!find_array(call, "cut_grid.shape", &shape) || !find_array(call, output->source, &values)) return NULL;
    const int64_t *counts = shape.data;
    const mwSize extents[] = {(mwSize)counts[0], (mwSize)counts[1], (mwSize)counts[2]};
    bool has_bytes = values.type == TFQ_TYPE_INT8;
    mxArray *array = mxCreateNumericArray(3, extents, has_bytes ? mxINT8_CLASS : mxDOUBLE_CLASS, mxREAL);
    int64_t type = has_bytes ? TFQ_TYPE_INT8 : TFQ_TYPE_FLOAT64;
    copy_array(call, output->source, packed(type, mxGetData(array), values.rows, 1));
    return array;
}
