/* Calls at the same time, calls from a callback, and cancelling. */
#include <pthread.h>

#include "mesh_call.h"
#include "solid_call.h"

enum { DEGREE = 3, THREADS = 4, CELLS = 40 };

static solid_call references[STAR_RULE + 1];

static void repeat_reference(int function) {
    const solid_call *reference = references + function;
    solid_call call = l_prism_call(reference->options, DEGREE, reference->capacity);
    CHECK_STATUS(invoke(function, &call), TFQ_OK);
    CHECK(same_doubles(call.nodes, reference->nodes, 3 * call.capacity));
    CHECK(same_doubles(call.weights, reference->weights, call.capacity));
    release(&call);
}

/* Each thread also makes an error of its own, and must read its own message. */
static void *call_repeatedly(void *argument) {
    const int thread = *(const int *)argument;
    solid_call bad = l_prism_call(options_with(0, TFQ_ROW_MAJOR), -1 - thread, 1);
    char own_degree[16];
    snprintf(own_degree, sizeof own_degree, "%d", bad.degree);
    for (int turn = 0; turn < 8; turn++) {
        repeat_reference((turn + thread) % LENGTH(references));
        CHECK_STATUS(invoke(RULE, &bad), TFQ_BAD_DEGREE);
        CHECK(strstr(bad.report.message, own_degree));
    }
    release(&bad);
    return NULL;
}

static void threads_get_the_same_bits(void) {
    pthread_t threads[THREADS];
    int numbers[THREADS];
    for (int i = 0; i < THREADS; i++) {
        numbers[i] = i;
        CHECK(pthread_create(threads + i, NULL, call_repeatedly, numbers + i) == 0);
    }
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

static int32_t call_again(double done, void *user_data) {
    repeat_reference(RULE);
    return listen_to_progress(done, user_data);
}

static void a_callback_may_call_the_library(void) {
    listener heard = {0};
    solid_call call = l_prism_call(references[RULE].options, DEGREE, references[RULE].capacity);
    call.options.progress = call_again;
    call.options.user_data = &heard;
    CHECK_STATUS(invoke(RULE, &call), TFQ_OK);
    CHECK(heard.calls > 0 && same_doubles(call.weights, references[RULE].weights, call.capacity));
    release(&call);
}

static void a_solid_can_be_cancelled_at_every_callback(int function) {
    listener heard = {0};
    solid_call call = l_prism_call(references[function].options, DEGREE, references[function].capacity);
    call.options.progress = listen_to_progress;
    call.options.user_data = &heard;
    CHECK_STATUS(invoke(function, &call), TFQ_OK);
    CHECK(heard.calls > 0);
    blank_outputs(&call);
    for (int turn = heard.calls; turn > 0; turn--) {
        heard = (listener){.cancel_at = turn};
        CHECK_STATUS(invoke(function, &call), TFQ_CANCELLED);
        CHECK(outputs_are_blank(&call));
    }
    release(&call);
}

static pthread_t calling_thread;

static int32_t cancel_halfway(double done, void *user_data) {
    CHECK(pthread_equal(pthread_self(), calling_thread));
    return listen_to_progress(done, user_data) || done >= 0.5;
}

static void a_cancelled_mesh_keeps_its_first_cells(int function, int32_t threads) {
    listener heard = {0};
    mesh_call whole = stack_call(options_with(1, TFQ_COLUMN_MAJOR), CELLS),
              call = stack_call(whole.options, CELLS);
    call.options.threads = threads;
    call.options.progress = cancel_halfway;
    call.options.user_data = &heard;
    calling_thread = pthread_self();
    CHECK_STATUS(invoke_mesh(function, &whole), TFQ_OK);
    CHECK_STATUS(invoke_mesh(function, &call), TFQ_CANCELLED);
    int64_t finished = 0;
    while (finished < call.count && call.statuses[finished] == TFQ_OK) finished++;
    CHECK(threads > 1 || (finished > 0 && finished < call.count));
    for (int64_t position = finished; position < call.count; position++)
        CHECK_STATUS(call.statuses[position], TFQ_CANCELLED);
    if (function == FACE_SIGNS)
        for (int64_t entry = 0; entry < call.room; entry++)
            CHECK(call.signs[entry] == (entry < 6 * finished ? whole.signs[entry] : 0));
    else
        for (int64_t position = 0; position < call.count; position++)
            CHECK(position < finished ? same_rule(&call, position, &whole, position)
                                      : nodes_of(&call, position) == 0);
    release_mesh(&whole);
    release_mesh(&call);
}

int main(void) {
    for (int function = RULE; function <= STAR_RULE; function++) {
        references[function] =
            l_prism_call(options_with(0, TFQ_ROW_MAJOR), DEGREE, capacity_for(function, DEGREE));
        CHECK_STATUS(invoke(function, references + function), TFQ_OK);
        a_solid_can_be_cancelled_at_every_callback(function);
    }
    threads_get_the_same_bits();
    a_callback_may_call_the_library();
    for (int function = 0; function < MESH_FUNCTION_COUNT; function++) {
        a_cancelled_mesh_keeps_its_first_cells(function, 1);
        a_cancelled_mesh_keeps_its_first_cells(function, 3);
    }
    for (int function = RULE; function <= STAR_RULE; function++) release(references + function);
    return 0;
}
