/* The library's side of a call: the arguments of tfq_call, its statuses and its results. */
#include <ctype.h>
#include <string.h>

#include "gateway.h"

const tfq_array *argument_named(const Arguments *arguments, const char *name) {
    for (int64_t i = 0; i < arguments->count; i++) {
        if (strcmp(arguments->arrays[i].name, name) == 0) return &arguments->arrays[i];
    }
    return NULL;
}

void put(const Call *call, Arguments *arguments, const char *name, const char *label, tfq_array array) {
    const tfq_array *old = argument_named(arguments, name);
    int64_t place = old ? old - arguments->arrays : arguments->count++;
    arguments->arrays = make_room(call, arguments->arrays, place, &arguments->capacity, sizeof array);
    array.name = name;
    array.label = label;
    arguments->arrays[place] = array;
}

void put_number(const Call *call, Arguments *arguments, const char *name, int64_t number) {
    int64_t *kept = allocate(call, 1, sizeof number);
    *kept = number;
    put(call, arguments, name, NULL, packed(TFQ_TYPE_INT64, kept, 1, 1));
}

static Text camel_case(const char *snake) {
    Text camel = {{0}};
    for (size_t i = 0, length = 0; snake[i] && length + 1 < sizeof camel.text; i++) {
        if (snake[i] == '_') continue;
        camel.text[length++] = i > 0 && snake[i - 1] == '_' ? (char)toupper(snake[i]) : snake[i];
    }
    return camel;
}

void check_report(Call *call, tfq_report *report) {
    count_faces_by_cell(call, report->message);
    if (report->status != TFQ_OK && report->status != TFQ_SOME_FAILED) {
        bool may_be_a_mesh = report->status == TFQ_NO_VOLUME && lies_in_the_plane(call);
        fail(call, camel_case(tfq_status_name(report->status)).text, "%s%s", report->message,
             may_be_a_mesh ? "; every z is 0: for a polygon or a mesh of the plane, pass V(:, 1:2)" : "");
    }
    if (!call->failure[0]) strcpy(call->failure, report->message);
    if (report->mended > call->mended) call->mended = report->mended;
    if (report->assumed_cavities > call->assumed_cavities) call->assumed_cavities = report->assumed_cavities;
}

/* No form makes more calls: a coarse grid takes one for each of its parents. */
enum { MOST_RESULTS = 16 };

/* They are static so that the next call frees what an error left here. */
static struct {
    Text function;
    tfq_result *result;
} held[MOST_RESULTS];
static int held_count;

void free_results(void) {
    while (held_count > 0) tfq_result_free(held[--held_count].result);
}

static const tfq_result *run(Call *call, const char *function, const Arguments *arguments, tfq_report *report) {
    tfq_result *result = NULL;
    tfq_report_init(report, sizeof *report);
    tfq_call(function, arguments->arrays, arguments->count, &call->options, &result, report);
    if (!result) return NULL;
    strcpy(held[held_count].function.text, function);
    return held[held_count++].result = result;
}

int32_t call_library(Call *call, const char *function) {
    for (int64_t i = 0; i < call->subject.count; i++) {
        const tfq_array *array = &call->subject.arrays[i];
        put(call, &call->others, array->name, array->label, *array);
    }
    call->result = run(call, function, &call->others, &call->report);
    end_bar(call, call->result != NULL);
    return call->report.status;
}

/* It leaves the progress bar to the main call, which takes far longer. */
static const tfq_result *call_on_subject(Call *call, const char *function) {
    const Bar bar = call->bar;
    const double power = call->options.power;
    call->bar.mode = BAR_NEVER;
    call->options.power = 0; /* These calls are about the shape, which has no weight. */
    tfq_report report;
    const tfq_result *result = run(call, function, &call->subject, &report);
    call->bar = bar;
    call->options.power = power;
    check_report(call, &report);
    return result;
}

void replace_subject(Call *call, const char *function, const char *const *names) {
    const tfq_result *result = call_on_subject(call, function);
    call->subject.count = 0;
    for (; *names; names++) {
        tfq_array array = {.size = sizeof array};
        if (tfq_result_view(result, *names, &array) == TFQ_OK) put(call, &call->subject, *names, NULL, array);
    }
}

/* The result that has a source, and the array's name there. */
static const tfq_result *result_with(Call *call, const char *source, const char **name) {
    const char *dot = strchr(source, '.');
    *name = dot ? dot + 1 : source;
    if (!dot) return call->result;
    Text function = {{0}};
    memcpy(function.text, source, (size_t)(dot - source));
    for (int i = 0; i < held_count; i++) {
        if (strcmp(held[i].function.text, function.text) == 0) return held[i].result;
    }
    return call_on_subject(call, function.text);
}

bool find_array(Call *call, const char *source, tfq_array *array) {
    const char *name;
    const tfq_result *result = result_with(call, source, &name);
    array->size = sizeof *array;
    return tfq_result_view(result, name, array) == TFQ_OK;
}

void copy_array(Call *call, const char *source, tfq_array target) {
    const tfq_result *result = result_with(call, source, &target.name);
    if (tfq_result_copy(result, &target) != TFQ_OK) fail(call, "internal", "cannot copy the array %s", source);
}
