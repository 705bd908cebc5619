/* Name-value pairs. The types are checked here, and the ranges by the library. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "gateway.h"

enum { LIST_SIZE = 384, MOST_OWN_OPTIONS = 16 };

static void append_name(char list[LIST_SIZE], const char *name) {
    size_t length = strlen(list);
    snprintf(list + length, LIST_SIZE - length, "%s'%s'", length > 0 ? ", " : "", name);
}

static int32_t choice_of(const Call *call, const char *name, const mxArray *value, const Choice *choices) {
    Text given;
    bool is_text = view_text(value, &given);
    char list[LIST_SIZE] = "";
    for (const Choice *choice = choices; choice->name; choice++) {
        if (is_text && same_name(given.text, choice->name)) return choice->value;
        append_name(list, choice->name);
    }
    if (is_text) fail(call, "badOption", "%s must be one of %s, not '%s'", name, list, given.text);
    fail(call, "badOption", "%s must be one of %s, not %s", name, list, describe(value).text);
}

static double real_of(const Call *call, const char *name, const mxArray *value) {
    double number;
    if (!view_scalar(value, &number)) {
        fail(call, "badOption", "%s must be one real number, not %s", name, describe(value).text);
    }
    return number;
}

static int64_t whole_of(const Call *call, const char *name, const mxArray *value, double limit) {
    if (mxIsLogicalScalar(value) && !mxIsSparse(value)) return mxIsLogicalScalarTrue(value);
    double number = real_of(call, name, value);
    if (!is_whole(number, 0, limit)) {
        fail(call, "badOption", "%s is %.15g; it must be a whole number, %s", name, number,
             number > limit ? "and far smaller" : "and not negative");
    }
    return (int64_t)number;
}

static bool truth_of(const Call *call, const char *name, const mxArray *value) {
    double number;
    if (mxIsLogicalScalar(value) && !mxIsSparse(value)) return mxIsLogicalScalarTrue(value);
    if (!view_scalar(value, &number) || !is_whole(number, 0, 1)) {
        fail(call, "badOption", "%s must be true or false", name);
    }
    return number == 1;
}

/* The library takes a z that is not a number for none, which only the plane allows. */
static void set_point(const Call *call, const char *name, const mxArray *value, double point[3]) {
    tfq_array given;
    if (!view_vector(value, &given) || given.rows < 2 || given.rows > 3) {
        fail(call, "badOption", "%s must be one point, of two or three numbers, not %s", name, describe(value).text);
    }
    point[2] = NAN;
    for (int64_t axis = 0; axis < given.rows; axis++) {
        point[axis] = number_at(&given, axis);
        if (isnan(point[axis])) fail(call, "badOption", "%s must be finite, but it has NaN", name);
    }
}

static void set_option(Call *call, const Option *option, const mxArray *value) {
    const char *name = option->name;
    void *field = (char *)&call->options + option->offset;
    switch (option->type) {
    case OPTION_CHOICE: *(int32_t *)field = choice_of(call, name, value, option->choices); break;
    case OPTION_INT32: *(int32_t *)field = (int32_t)whole_of(call, name, value, INT32_MAX); break;
    case OPTION_INT64: *(int64_t *)field = whole_of(call, name, value, LARGEST_INDEX); break;
    case OPTION_REAL: *(double *)field = real_of(call, name, value); break;
    case OPTION_POINT: set_point(call, name, value, field); break;
    case OPTION_PROGRESS: call->bar.mode = truth_of(call, name, value) ? BAR_AT_ONCE : BAR_NEVER; break;
    }
}

static const mxArray *take_value(Call *call, const char *name) {
    if (call->inputs_left == 0) fail(call, "badOption", "the option %s has no value", name);
    return take_optional(call);
}

/* Sets an option of every function, or keeps the value of one of the form's own. */
static void take_option(Call *call, const char *name, const mxArray *values[MOST_OWN_OPTIONS]) {
    const Parameter *own = call->form->options;
    for (size_t i = 0; own[i].name; i++) {
        if (same_name(name, own[i].label)) {
            values[i] = take_value(call, own[i].label);
            return;
        }
    }
    for (size_t i = 0; OPTIONS[i].name; i++) {
        if (same_name(name, OPTIONS[i].name)) {
            set_option(call, &OPTIONS[i], take_value(call, OPTIONS[i].name));
            return;
        }
    }
    char list[LIST_SIZE] = "";
    for (size_t i = 0; own[i].name; i++) append_name(list, own[i].label);
    for (size_t i = 0; OPTIONS[i].name; i++) append_name(list, OPTIONS[i].name);
    fail(call, "badOption", "there is no option '%s'; the options are %s", name, list);
}

void take_options(Call *call) {
    const mxArray *values[MOST_OWN_OPTIONS] = {NULL};
    bool has_source = false, has_power = false;
    while (call->inputs_left > 0) {
        const mxArray *argument = take_optional(call);
        Text name;
        if (!view_text(argument, &name)) {
            fail(call, "tooManyArguments", "expected the name of an option, not %s; see help %s",
                 describe(argument).text, call->form->title);
        }
        take_option(call, name.text, values);
        has_source = has_source || same_name(name.text, "Source");
        has_power = has_power || same_name(name.text, "Power");
    }
    if (call->options.side != TFQ_SIDE_INSIDE && strncmp(call->form->function, "grid_", strlen("grid_")) != 0) {
        fail(call, "badOption", "only the rules of a cut grid have a Side");
    }
    if (has_source != has_power) fail(call, "badOption", "Source and Power go together: give both, or neither");
    const Parameter *own = call->form->options;
    for (size_t i = 0; own[i].name; i++) {
        if (values[i]) own[i].read(call, &own[i], values[i]);
    }
}

/* ---- The readers of a form's own options ---- */

void read_choice(Call *call, const Parameter *option, const mxArray *value) {
    put_number(call, &call->others, option->name, choice_of(call, option->label, value, option->choices));
}

void read_switch(Call *call, const Parameter *option, const mxArray *value) {
    put_number(call, &call->others, option->name, truth_of(call, option->label, value));
}

void read_dimension(Call *call, const Parameter *option, const mxArray *value) {
    put_number(call, &call->others, option->name, whole_of(call, option->label, value, INT32_MAX));
}

void read_subset(Call *call, const Parameter *option, const mxArray *value) {
    tfq_array list;
    if (!(mxIsLogical(value) ? view_any(value, &list) : view_vector(value, &list))) {
        fail(call, "badOption", "%s must be a real, full vector of indices or a logical mask, not %s", option->label,
             describe(value).text);
    }
    put(call, &call->others, option->name, option->label, packed(list.type, list.data, list.rows * list.columns, 1));
    if (strcmp(option->name, "cells") == 0) call->mesh.picked = value;
}

void read_fields(Call *call, const Parameter *option, const mxArray *value) {
    if (is_left_out(value)) return;
    if (!mxIsStruct(value) || mxGetNumberOfElements(value) != 1) {
        fail(call, "badOption", "%s must be one struct, as in struct('u', u), not %s", option->label,
             describe(value).text);
    }
    for (int i = 0; i < mxGetNumberOfFields(value); i++) {
        const char *field = mxGetFieldNameByNumber(value, i), *label = joined(call, option->label, ".", field);
        const mxArray *array = mxGetFieldByNumber(value, 0, i);
        tfq_array values;
        if (!view_any(array, &values) || mxGetNumberOfDimensions(array) != 2) {
            fail(call, "badOption", "%s must be a real, full matrix, not %s", label, describe(array).text);
        }
        put(call, &call->others, joined(call, option->name, ".", field), label, values);
    }
}
