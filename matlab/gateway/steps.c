/* What a form does once its parameters are read. Most only call the library, and convert its result. */
#include "gateway.h"

static void call_and_convert(Call *call) {
    if (call->prepare) call->prepare(call);
    call_library(call, call->form->function);
    check_report(call, &call->report);
    for (int i = 0; i < call->output_count && i < call->form->output_count; i++) {
        const Output *output = &call->form->outputs[i];
        call->outputs[i] = output->convert(call, output);
        if (!call->outputs[i]) call->outputs[i] = new_matrix(0, 0);
    }
}

void run_function(Call *call) {
    take_options(call);
    call_and_convert(call);
}

/* An integral that lacks some cells would be wrong. */
void run_without_failures(Call *call) {
    run_function(call);
    if (call->failure[0]) fail(call, "someFailed", "%s", call->failure);
}

/* The faces are done only for the last output, and in a tensor-product space only on request. */
void run_mesh_moments(Call *call) {
    take_options(call);
    bool is_tensor = call->options.space == TFQ_SPACE_TENSOR;
    if (call->output_count < call->form->output_count || (is_tensor && !argument_named(&call->others, "faces"))) {
        put(call, &call->others, "faces", NULL, packed(TFQ_TYPE_INT64, NULL, 0, 1));
        call->mesh.merges_faces = false;
    }
    call_and_convert(call);
}

void run_status_name(Call *call) {
    const mxArray *array = take(call, "the status");
    expect_no_more(call);
    tfq_array statuses;
    if (!view_matrix(array, &statuses)) {
        fail(call, "badArgument", "the statuses must be a real, full vector or matrix, not %s", describe(array).text);
    }
    const int64_t count = statuses.rows * statuses.columns;
    if (count != 1) call->outputs[0] = mxCreateCellMatrix((mwSize)statuses.rows, (mwSize)statuses.columns);
    for (int64_t i = 0; i < count; i++) {
        double status = number_at(&statuses, i);
        if (!is_whole(status, 0, INT32_MAX)) {
            fail(call, "badArgument", "a status must be a whole number, from 0 up, not %.15g", status);
        }
        mxArray *name = mxCreateString(tfq_status_name((int32_t)status));
        if (count == 1) {
            call->outputs[0] = name;
        } else {
            mxSetCell(call->outputs[0], (mwIndex)i, name);
        }
    }
}

void run_version(Call *call) {
    expect_no_more(call);
    call->outputs[0] = mxCreateString(tfq_version());
}
