/* Numbers, lists and text from Matlab arrays. */
#include <ctype.h>
#include <stdio.h>

#include "gateway.h"

tfq_array packed(int64_t type, const void *data, int64_t rows, int64_t columns) {
    return (tfq_array){.size = sizeof(tfq_array), .type = type, .data = data, .rows = rows, .columns = columns};
}

Text describe(const mxArray *array) {
    Text description = {"an empty array"};
    if (!array) return description;
    size_t dimensions = (size_t)mxGetNumberOfDimensions(array);
    char shape[48];
    if (dimensions > 2) {
        snprintf(shape, sizeof shape, "%.0f-dimensional", (double)dimensions);
    } else {
        snprintf(shape, sizeof shape, "%.0f-by-%.0f", (double)mxGetM(array), (double)mxGetN(array));
    }
    snprintf(description.text, sizeof description.text, "a %s %s%s%.22s array", shape,
             mxIsSparse(array) ? "sparse " : "", mxIsComplex(array) ? "complex " : "", mxGetClassName(array));
    return description;
}

/* Asks the host as little as it can, since this runs for every face of a mesh. */
bool view_any(const mxArray *array, tfq_array *view) {
    if (!array || !(mxIsNumeric(array) || mxIsLogical(array)) || mxIsComplex(array) || mxIsSparse(array)) return false;
    mxClassID class_id = mxIsDouble(array) ? mxDOUBLE_CLASS : mxGetClassID(array);
    if (class_id != mxLOGICAL_CLASS && (class_id < mxDOUBLE_CLASS || class_id > mxUINT64_CLASS)) return false;
    /* The library numbers the numeric types in the host's order. */
    int64_t type = class_id == mxLOGICAL_CLASS ? TFQ_TYPE_BOOL : TFQ_TYPE_FLOAT64 + (class_id - mxDOUBLE_CLASS);
    int64_t count = (int64_t)mxGetNumberOfElements(array), rows = (int64_t)mxGetM(array);
    *view = packed(type, count > 0 ? mxGetData(array) : NULL, rows, count > 0 ? count / rows : (int64_t)mxGetN(array));
    return view->data || count == 0;
}

bool view_matrix(const mxArray *array, tfq_array *view) {
    return view_any(array, view) && view->type != TFQ_TYPE_BOOL && mxGetNumberOfDimensions(array) == 2;
}

bool view_vector(const mxArray *array, tfq_array *column) {
    if (!view_any(array, column) || column->type == TFQ_TYPE_BOOL) return false;
    if (column->columns != 1 && (column->rows > 1 || mxGetNumberOfDimensions(array) != 2)) return false;
    *column = packed(column->type, column->data, column->rows * column->columns, 1);
    return true;
}

bool view_scalar(const mxArray *array, double *value) {
    tfq_array column;
    if (!view_vector(array, &column) || column.rows != 1) return false;
    *value = number_at(&column, 0);
    return true;
}

const mxArray *as_characters(const mxArray *array) {
    if (!array || mxIsChar(array) || !mxIsClass(array, "string") || mxGetNumberOfElements(array) != 1) return array;
    mxArray *string = (mxArray *)array, *characters = NULL;
    mexCallMATLAB(1, &characters, 1, &string, "char");
    return characters;
}

bool view_text(const mxArray *array, Text *text) {
    array = as_characters(array);
    return array && mxIsChar(array) && mxGetM(array) == 1 && mxGetString(array, text->text, sizeof text->text) == 0;
}

bool is_left_out(const mxArray *array) {
    return !array || (mxIsNumeric(array) && mxIsEmpty(array));
}

double number_at(const tfq_array *view, int64_t index) {
    const void *data = view->data;
    switch (view->type) {
    case TFQ_TYPE_FLOAT32: return ((const float *)data)[index];
    case TFQ_TYPE_INT8: return ((const int8_t *)data)[index];
    case TFQ_TYPE_UINT8: return ((const uint8_t *)data)[index];
    case TFQ_TYPE_INT16: return ((const int16_t *)data)[index];
    case TFQ_TYPE_UINT16: return ((const uint16_t *)data)[index];
    case TFQ_TYPE_INT32: return ((const int32_t *)data)[index];
    case TFQ_TYPE_UINT32: return ((const uint32_t *)data)[index];
    case TFQ_TYPE_INT64: return (double)((const int64_t *)data)[index];
    case TFQ_TYPE_UINT64: return (double)((const uint64_t *)data)[index];
    default: return ((const double *)data)[index];
    }
}

bool is_whole(double value, double low, double high) {
    return value >= low && value <= high && value == (double)(int64_t)value;
}

bool same_name(const char *one, const char *other) {
    for (;; one++, other++) {
        while (*one == '_') one++;
        while (*other == '_') other++;
        if (tolower((unsigned char)*one) != tolower((unsigned char)*other)) return false;
        if (!*one) return true;
    }
}

void push(const Call *call, Integers *integers, int64_t value) {
    integers->data = make_room(call, integers->data, integers->count, &integers->capacity, sizeof value);
    integers->data[integers->count++] = value;
}

Lists new_lists(const Call *call) {
    Lists lists = {0};
    end_list(call, &lists);
    return lists;
}

void end_list(const Call *call, Lists *lists) {
    push(call, &lists->offsets, lists->items.count + 1);
}

tfq_array as_column(const Integers *integers) {
    return packed(TFQ_TYPE_INT64, integers->data, integers->count, 1);
}
