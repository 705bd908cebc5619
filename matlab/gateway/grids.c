/* The readers of what a shape cuts: planes, or a mesh. */
#include <string.h>

#include "gateway.h"

static const char *const AXES[] = {"x", "y", "z"};

static void put_axes(Call *call, const mxArray *grid) {
    for (size_t axis = 0; axis < (size_t)mxGetNumberOfElements(grid); axis++) {
        const mxArray *along = mxGetCell(grid, (mwIndex)axis);
        tfq_array planes;
        if (!view_vector(along, &planes)) {
            fail(call, "badArgument", "the planes along %s must be a real, full vector, not %s", AXES[axis],
                 describe(along).text);
        }
        put(call, &call->subject, AXES[axis], NULL, planes);
    }
}

/* Once the options are known, prepare_background completes the subject by it. */
static void put_background(Call *call, const mxArray *grid) {
    const size_t count = (size_t)mxGetNumberOfElements(grid);
    if (mxIsStruct(grid) || mxIsClass(grid, "triangulation") || mxIsClass(grid, "delaunayTriangulation")) {
        call->background = grid;
    } else if (mxIsCell(grid) && (count == 2 || count == 3)) {
        put_axes(call, grid);
    } else {
        fail(call, "badArgument", "the grid must be a cell array {x, y, z} or {x, y}, or a mesh, not %s",
             describe(grid).text);
    }
}

static void prepare_background(Call *call) {
    if (!call->background) return;
    /* The mesh has arrays of the same names as the shape's, so it is the subject of a call of its own. */
    const Arguments shape = call->subject;
    const Bar bar = call->bar;
    call->subject = (Arguments){0};
    call->dimension = 0;
    read_mesh(call, NULL, call->background);
    call->bar = bar;
    call->prepare(call);
    replace_subject(call, "background_of_mesh", (const char *[]){"grid", NULL});
    for (int64_t i = 0; i < shape.count; i++) {
        put(call, &call->subject, shape.arrays[i].name, shape.arrays[i].label, shape.arrays[i]);
    }
    call->background = NULL;
}

static void cut_grid(Call *call) {
    prepare_background(call);
    replace_subject(call, "cut_grid", (const char *[]){"grid", NULL});
    /* Only the last output runs over all cells. Without it, the empty ones need cost no memory. */
    put_number(call, &call->others, "skip_empty", call->output_count < call->form->output_count);
}

void read_background(Call *call, const Parameter *parameter, const mxArray *value) {
    (void)parameter;
    put_background(call, value);
    call->prepare = prepare_background;
}

void read_whole(Call *call, const Parameter *parameter, const mxArray *value) {
    tfq_array number;
    if (!view_matrix(value, &number)) {
        fail(call, "badArgument", "%s must be a real number, not %s", parameter->label, describe(value).text);
    }
    put(call, &call->others, parameter->name, parameter->label, number);
}

/* A struct from tfq.level_set. Its functions run now, while nothing is held, since they may call the toolbox. */
static void read_level_set(Call *call, const mxArray *shape) {
    const mxArray *grid = take(call, "the grid {x, y, z}");
    mxArray *arguments[] = {(mxArray *)shape, (mxArray *)grid}, *results[2] = {NULL, NULL};
    put_background(call, grid);
    mexCallMATLAB(2, results, 2, arguments, "tfq.internal.sample_level_set");
    if (!mxIsEmpty(results[1])) fail(call, "badArgument", "%s", mxArrayToString(results[1]));
    const int64_t count = (int64_t)mxGetNumberOfElements(results[0]);
    put(call, &call->subject, "values", "phi", packed(TFQ_TYPE_FLOAT64, mxGetData(results[0]), count, 1));
    put_number(call, &call->subject, "count", (int64_t)mxGetN(results[0]));
    put_number(call, &call->subject, "order", (int64_t)mxGetScalar(mxGetField(shape, 0, "order")));
}

void read_grid(Call *call, const Parameter *parameter, const mxArray *value) {
    call->options.open_patch = strcmp(call->form->function, "grid_surface_rules") == 0;
    if (mxIsStruct(value) && mxGetNumberOfElements(value) == 1 && mxGetField(value, 0, "level_sets")) {
        read_level_set(call, value);
    } else {
        read_solid(call, parameter, value);
        const mxArray *grid = take(call, "the grid {x, y, z}");
        const bool is_in_space = call->dimension == 3 && argument_named(&call->subject, "vertices")->rows > 0;
        if (is_in_space && mxIsCell(grid) && mxGetNumberOfElements(grid) == 2) {
            fail(call, "badArgument", "V has 3 columns, so the grid must be a cell array {x, y, z}, not {x, y}");
        }
        put_background(call, grid);
    }
    call->prepare = cut_grid;
    call->bar.mode = BAR_WHEN_LONG;
}

void read_grid_values(Call *call, const Parameter *parameter, const mxArray *value) {
    const mxArray *grid = take(call, "the grid {x, y, z}");
    if (!mxIsCell(grid) || mxGetNumberOfElements(grid) != COUNT_OF(AXES)) {
        fail(call, "badArgument", "the grid must be a cell array {x, y, z}, not %s", describe(grid).text);
    }
    put_axes(call, grid);
    tfq_array values;
    if (!view_any(value, &values) || values.type == TFQ_TYPE_BOOL) {
        fail(call, "badArgument", "phi must be a real, full array, not %s", describe(value).text);
    }
    int64_t counts[COUNT_OF(AXES)];
    size_t dimensions = (size_t)mxGetNumberOfDimensions(value);
    bool fits = dimensions <= COUNT_OF(AXES);
    for (size_t axis = 0; axis < COUNT_OF(AXES); axis++) {
        counts[axis] = argument_named(&call->subject, AXES[axis])->rows;
        fits &= (axis < dimensions ? (int64_t)mxGetDimensions(value)[axis] : 1) == counts[axis];
    }
    if (!fits) {
        fail(call, "badArgument", "phi must be %.0f-by-%.0f-by-%.0f, as from ndgrid(x, y, z)", (double)counts[0],
             (double)counts[1], (double)counts[2]);
    }
    values = packed(values.type, values.data, values.rows * values.columns, 1);
    put(call, &call->others, parameter->name, parameter->label, values);
}
