/* The user's side of a call: its arguments, its errors and its memory. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gateway.h"

static const char *title(const Call *call) {
    return call->form ? call->form->title : "tfq_gateway";
}

static Text identifier(const Call *call, const char *reason) {
    const char *name = title(call);
    Text id;
    snprintf(id.text, sizeof id.text, "tfq:%s:%s", strncmp(name, "tfq", 3) == 0 ? name + strlen("tfq.") : name, reason);
    return id;
}

#ifdef HAVE_OCTAVE
/* Octave's mexErrMsgIdAndTxt would begin the message with the gateway's name, which users never type. */
static void tell_octave(const char *function, const Call *call, const char *reason, const char *message) {
    mxArray *arguments[] = {mxCreateString(identifier(call, reason).text), mxCreateString("%s: %s"),
                            mxCreateString(title(call)), mxCreateString(message)};
    mexCallMATLAB(0, NULL, COUNT_OF(arguments), arguments, function);
}
#endif

void fail(const Call *call, const char *reason, const char *format, ...) {
    char message[TFQ_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
#ifdef HAVE_OCTAVE
    tell_octave("error", call, reason, message);
#endif
    mexErrMsgIdAndTxt(identifier(call, reason).text, "%s: %s", title(call), message);
    abort(); /* Not reached, but mex.h does not say so. */
}

void give_warning(const Call *call, const char *reason, const char *message) {
#ifdef HAVE_OCTAVE
    tell_octave("warning", call, reason, message);
#else
    mexWarnMsgIdAndTxt(identifier(call, reason).text, "%s: %s", title(call), message);
#endif
}

const mxArray *take_optional(Call *call) {
    if (call->inputs_left == 0) return NULL;
    call->inputs_left--;
    return *call->inputs++;
}

const mxArray *take(Call *call, const char *name) {
    if (call->inputs_left == 0) fail(call, "tooFewArguments", "%s is missing; see help %s", name, title(call));
    return take_optional(call);
}

void expect_no_more(const Call *call) {
    if (call->inputs_left > 0) {
        fail(call, "tooManyArguments", "too many arguments, by %d; see help %s", call->inputs_left, title(call));
    }
}

/* The host's allocator raises an error of its own, without our identifier. So a large request is tried first. */
static bool can_allocate(size_t bytes) {
    if (bytes < (size_t)1 << 26) return true;
    void *volatile trial = malloc(bytes);
    bool succeeded = trial != NULL;
    free(trial);
    return succeeded;
}

static void *reallocate(const Call *call, void *memory, int64_t count, size_t size) {
    void *larger = NULL;
    if ((uint64_t)count < (uint64_t)PTRDIFF_MAX / size) {
        /* A request for no bytes may give NULL. */
        size_t bytes = (size_t)(count > 0 ? count : 1) * size;
        if (can_allocate(bytes)) larger = memory ? mxRealloc(memory, bytes) : mxMalloc(bytes);
    }
    if (!larger) fail(call, "outOfMemory", "cannot allocate %.3g GB", (double)count * (double)size * 1e-9);
    return larger;
}

void *allocate(const Call *call, int64_t count, size_t size) {
    return reallocate(call, NULL, count, size);
}

void *make_room(const Call *call, void *items, int64_t count, int64_t *capacity, size_t size) {
    /* The lists of most solids fit into the first 1,024 bytes. */
    if (count < *capacity) return items;
    *capacity = count > 0 ? 2 * count : (int64_t)(1024 / size);
    return reallocate(call, items, *capacity, size);
}

const char *joined(const Call *call, const char *first, const char *between, const char *second) {
    size_t size = strlen(first) + strlen(between) + strlen(second) + 1;
    char *whole = allocate(call, (int64_t)size, 1);
    snprintf(whole, size, "%s%s%s", first, between, second);
    return whole;
}
