/* The entry point. The first argument names the function of the toolbox, and the rest are the user's. */
#include <stdio.h>
#include <string.h>

#include "gateway.h"

static const Form *find_form(const Call *call, const char *title) {
    for (const Form *form = FORMS; form->title; form++) {
        if (strcmp(title, form->title) == 0 && (!form->is_for_meshes || mesh_is_next(call))) return form;
    }
    fail(call, "badArgument", "this function is private to the toolbox; see help tfq.rule");
}

static void read_parameters(Call *call) {
    for (const Parameter *parameter = call->form->parameters; parameter->name; parameter++) {
        /* A point may be left out, so its reader looks for it. */
        parameter->read(call, parameter, parameter->read == read_point ? NULL : take(call, parameter->label));
    }
}

static void give_warnings(const Call *call) {
    char message[TFQ_MESSAGE_SIZE];
    if (call->failure[0]) give_warning(call, "someFailed", call->failure);
    if (call->mended > 0) {
        snprintf(message, sizeof message,
                 "slits, holes or folds were mended, which puts up to %.2g of a volume or an area in doubt; 'Mend', 0 "
                 "refuses them",
                 call->mended);
        give_warning(call, "mended", message);
    }
    if (call->assumed_cavities > 0) {
        snprintf(message, sizeof message,
                 "a body that lies in another and turns the same way was taken as a cavity (%.0f in all); turn its "
                 "faces the other way if it is one, and set 'Fill', 'union' if it is an inclusion",
                 (double)call->assumed_cavities);
        give_warning(call, "assumedCavity", message);
    }
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    /* Rust's runtime cannot be unloaded safely. */
    static bool locked = false;
    if (!locked) mexLock();
    locked = true;
    free_results();

    Call call = {.inputs = prhs, .inputs_left = nrhs, .output_count = nlhs > 1 ? nlhs : 1};
    Text title;
    if (!view_text(take_optional(&call), &title)) title = (Text){""};
    if (strcmp(title.text, "stamp") == 0) {
        plhs[0] = mxCreateString(STAMP);
        return;
    }
    call.form = find_form(&call, title.text);
    if (nlhs > call.form->output_count) {
        fail(&call, "tooManyOutputs", "%d outputs were asked for, and the most is %d", nlhs, call.form->output_count);
    }

    tfq_options_init(&call.options, sizeof call.options);
    call.options.index_base = 1;
    call.options.layout = TFQ_COLUMN_MAJOR;
    call.options.threads = 0;
    call.dimension = call.form->dimension;
    watch_progress(&call);

    read_parameters(&call);
    call.form->run(&call);
    free_results();
    give_warnings(&call);
    for (int i = 0; i < call.output_count; i++) plhs[i] = call.outputs[i];
}
