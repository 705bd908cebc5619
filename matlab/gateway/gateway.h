/* The MEX gateway of the toolbox: what its files share. A call finds its row in table.c, whose readers turn the user's
 * arguments into arrays for tfq_call, and whose converters turn the arrays of the result into outputs.
 *
 * Any function here may raise a Matlab error, and then does not return. That is safe because all memory comes from the
 * host, which frees it when the call ends, and because none of them runs while the library does. Only the progress
 * callback runs then, and it never raises. The library's results are the exception: see free_results. */
#ifndef TFQ_GATEWAY_H
#define TFQ_GATEWAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <time.h>

#include "mex.h"
#include "tetrafreeq.h"

#if defined(__GNUC__) && !defined(_WIN32)
/* Otherwise the host's symbols of the same names would replace ours. */
#define BEGIN_HIDDEN _Pragma("GCC visibility push(hidden)")
#define END_HIDDEN _Pragma("GCC visibility pop")
#else
#define BEGIN_HIDDEN
#define END_HIDDEN
#endif

#if defined(_MSC_VER)
#define RAISES(format_index) __declspec(noreturn)
#elif defined(_WIN32)
/* MinGW would check the formats against an older C library's. */
#define RAISES(format_index) __attribute__((noreturn))
#else
#define RAISES(format_index) __attribute__((noreturn, format(printf, format_index, format_index + 1)))
#endif

BEGIN_HIDDEN

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { MAX_OUTPUTS = 8, TEXT_SIZE = 96 };

/* A short string that can be returned by value. */
typedef struct {
    char text[TEXT_SIZE];
} Text;

typedef struct Call Call;
typedef void Step(Call *call);

/* ---- table.c, which is generated. Each list ends with a row of zeros. ---- */

typedef struct {
    const char *name;
    int32_t value;
} Choice;

typedef struct Parameter Parameter;
/* Puts a value of the user's among the arguments of tfq_call. It may take more of the user's. */
typedef void Reader(Call *call, const Parameter *parameter, const mxArray *value);

enum { A_VECTOR = 0, A_POINT = -1, A_PLANE = -2 };

struct Parameter {
    const char *name;  /* for tfq_call */
    const char *label; /* for the user */
    Reader *read;
    int columns; /* of an array: a number, or what each row is */
    const Choice *choices;
};

typedef struct Output Output;
/* It returns NULL if the result has no such array. */
typedef mxArray *Converter(Call *call, const Output *output);

struct Output {
    const char *field;
    Converter *convert;
    const char *source, *offsets; /* as find_array takes them */
    const Output *fields;
};

/* A calling form of a function. */
typedef struct {
    const char *title;    /* as the user types it: "tfq.rule" */
    const char *function; /* of tfq_call */
    bool is_for_meshes;   /* the next form takes a solid in the place of the mesh */
    int dimension;        /* 0 for either */
    Step *run;
    int output_count; /* up to MAX_OUTPUTS */
    const Parameter *parameters, *options;
    const Output *outputs;
} Form;

typedef enum { OPTION_CHOICE, OPTION_INT32, OPTION_INT64, OPTION_REAL, OPTION_POINT, OPTION_PROGRESS } OptionType;

/* An option of every function. */
typedef struct {
    const char *name;
    OptionType type;
    size_t offset; /* in tfq_options */
    const Choice *choices;
} Option;

extern const char STAMP[];
extern const Form FORMS[];
extern const Option OPTIONS[];

/* ---- call.c: the user's side of a call, its errors and its memory ---- */

typedef enum { BAR_NEVER, BAR_WHEN_LONG, BAR_AT_ONCE } BarMode;

typedef struct {
    BarMode mode;
    time_t start;
    bool shown;
    int marks;
} Bar;

typedef struct {
    tfq_array *arrays;
    int64_t count, capacity;
} Arguments;

typedef struct {
    int64_t *data;
    int64_t count, capacity;
} Integers;

/* List i, from 0, starts at item offsets[i], from 1. */
typedef struct {
    Integers offsets, items;
} Lists;

/* What the gateway must know of a mesh beside its arrays. */
typedef struct {
    const mxArray *nested; /* cells{c}{f}, until they are read */
    const mxArray *picked; /* the option Cells */
    bool merges_faces;
    Integers cell_starts; /* each cell's first face, if the cells have faces of their own */
    tfq_array neighbors;  /* those that an MRST grid states */
} MeshInput;

struct Call {
    const Form *form;
    const mxArray **inputs;
    int inputs_left;
    mxArray *outputs[MAX_OUTPUTS];
    int output_count; /* at least 1 */
    int dimension;    /* of the first points that were read */
    /* The solid, the mesh or the grid, which further calls of the library take again, and all other arguments. */
    Arguments subject, others;
    Step *prepare; /* completes the subject once the options are known, or is NULL */
    MeshInput mesh;
    const mxArray *background; /* a mesh that a shape cuts, until it is read */
    tfq_options options;
    Bar bar;
    const tfq_result *result;
    tfq_report report;
    /* What all the calls of the library leave to warn of. */
    char failure[TFQ_MESSAGE_SIZE];
    double mended;
    int64_t assumed_cavities;
};

/* Raises the error tfq:<function>:<reason>. */
RAISES(3) void fail(const Call *call, const char *reason, const char *format, ...);
/* Issues the warning tfq:<function>:<reason>. */
void give_warning(const Call *call, const char *reason, const char *message);
/* The next argument. take_optional gives NULL if there is none. */
const mxArray *take(Call *call, const char *name);
const mxArray *take_optional(Call *call);
void expect_no_more(const Call *call);
/* Memory that lasts until the call ends. It is not zeroed. */
void *allocate(const Call *call, int64_t count, size_t size);
/* Room for one more item, in an array that has `count` of them. */
void *make_room(const Call *call, void *items, int64_t count, int64_t *capacity, size_t size);
/* Two strings as one, with `between` between them. */
const char *joined(const Call *call, const char *first, const char *between, const char *second);

/* ---- library.c: the library's side ---- */

/* Adds an argument, or replaces the one of that name. */
void put(const Call *call, Arguments *arguments, const char *name, const char *label, tfq_array array);
void put_number(const Call *call, Arguments *arguments, const char *name, int64_t number);
/* NULL if there is none. */
const tfq_array *argument_named(const Arguments *arguments, const char *name);
/* The main call, with all arguments. It sets call->result and call->report, and returns the status. */
int32_t call_library(Call *call, const char *function);
/* Raises the error of the report's status, if it has one, and notes what there is to warn of. */
void check_report(Call *call, tfq_report *report);
/* Calls a function on the subject alone, and makes these arrays of its result the subject. */
void replace_subject(Call *call, const char *function, const char *const *names);
/* An array of the main call's result; or as "function.array", of that function's result on the subject. */
bool find_array(Call *call, const char *source, tfq_array *array);
/* Copies such an array, whose shape the target must have. */
void copy_array(Call *call, const char *source, tfq_array target);
/* Frees the library's results. After an error, which does not come back to us, the next call does. */
void free_results(void);

/* ---- progress.c: Ctrl-C and the progress bar ---- */

void watch_progress(Call *call);
void end_bar(Call *call, bool complete);

/* ---- arrays.c: numbers, lists and text ---- */

/* Every index up to this is exact in a double. */
#define LARGEST_INDEX 9007199254740991.0

/* Column after column. */
tfq_array packed(int64_t type, const void *data, int64_t rows, int64_t columns);
/* As in "not a 2-by-3 complex double array". */
Text describe(const mxArray *array);
/* These return false unless the array is real, full and of that kind. view_any also takes a logical array, and one of
 * more dimensions, whose later ones count as columns. */
bool view_any(const mxArray *array, tfq_array *view);
bool view_matrix(const mxArray *array, tfq_array *view);
bool view_vector(const mxArray *array, tfq_array *column);
bool view_scalar(const mxArray *array, double *value);
bool view_text(const mxArray *array, Text *text);
/* Matlab's "text", which Name=value also passes, as characters. Any other array stays as it is. */
const mxArray *as_characters(const mxArray *array);
/* Whether an optional argument is absent, or is []. */
bool is_left_out(const mxArray *array);
double number_at(const tfq_array *view, int64_t index);
bool is_whole(double value, double low, double high);
/* Ignores case and underscores. */
bool same_name(const char *one, const char *other);
void push(const Call *call, Integers *integers, int64_t value);
Lists new_lists(const Call *call);
/* Makes a list of the items that were pushed since the last one. */
void end_list(const Call *call, Lists *lists);
tfq_array as_column(const Integers *integers);

/* ---- options.c: name-value pairs ---- */

/* Takes all remaining arguments. */
void take_options(Call *call);
Reader read_choice, read_switch, read_dimension, read_subset, read_fields;

/* ---- arguments.c: arrays, degrees, polygons and files ---- */

Reader read_array, read_point, read_degree, read_polygon, read_curves, read_path;
Reader read_text;

/* ---- grids.c: the planes or the mesh that a shape cuts ---- */

Reader read_grid, read_grid_values, read_background, read_whole;

/* ---- solids.c: vertices with faces or simplices, in every accepted form ---- */

/* The vertices of the subject, which set the call's dimension. */
tfq_array put_vertices(Call *call, const mxArray *array, const char *label);
/* Whether the subject's vertices have three columns, of which the last has only zeros. */
bool lies_in_the_plane(const Call *call);
/* Appends the rows of a matrix, less any NaN at their ends, or the vectors of a cell array. In a mesh, a list may be
 * empty, and a matrix may have one row. */
void append_lists(const Call *call, const mxArray *array, const char *label, double limit, bool in_mesh, Lists *lists);
void put_lists(Call *call, const char *offsets_name, const char *items_name, const Lists *lists);
/* Sets `parts` to an object's vertices and to its "faces", "tetrahedra" or "cells". */
void unpack_object(const Call *call, const mxArray *object, const char *wanted, const mxArray *parts[2]);
void put_simplices(Call *call, const mxArray *array);
Reader read_vertices, read_solid, read_simplices;

/* ---- meshes.c: meshes in every accepted form ---- */

/* Whether the next arguments are a mesh, and not a solid. */
bool mesh_is_next(const Call *call);
/* In a message on cells with faces of their own, counts each face within its cell, as cells{c}{f} does. */
void count_faces_by_cell(const Call *call, char message[TFQ_MESSAGE_SIZE]);
Reader read_mesh, read_separate_cells, read_mesh_vertices, read_cell_lists, read_owned_faces, read_parts;

/* ---- results.c: outputs ---- */

mxArray *new_matrix(int64_t rows, int64_t columns);
/* An array of the result as doubles, or as truth values. */
mxArray *matrix_of(Call *call, const char *source);
Converter as_matrix, as_struct, as_report, as_lists, as_lines, as_faces, as_neighbors, as_on_grid;

/* ---- steps.c and cubature.c: what a form does once its parameters are read ---- */

Step run_function, run_without_failures, run_mesh_moments, run_status_name, run_version;
Step run_cubature_free, run_cubature_tri;

END_HIDDEN

#endif
