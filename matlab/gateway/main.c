/* The entry point. The first argument names the function of the toolbox, and the rest are the user's. */
#include <string.h>

#include "gateway.h"

static const struct {
    const char *title;
    Command *run;
    int output_count;
} COMMANDS[] = {
    {"tfq.rule", run_rule, 3},
    {"tfq.compact_rule", run_compact_rule, 3},
    {"tfq.box_rule", run_box_rule, 3},
    {"tfq.star_rule", run_star_rule, 3},
    {"tfq.composite_rule", run_composite_rule, 3},
    {"tfq.compress_rule", run_compress_rule, 4},
    {"tfq.polygon_rule", run_polygon_rule, 3},
    {"tfq.chebyshev_moments", run_chebyshev_moments, 3},
    {"tfq.monomial_moments", run_monomial_moments, 2},
    {"tfq.validate", run_validate, 1},
    {"tfq.contains", run_contains, 1},
    {"tfq.integrate", run_rule, 3},
    {"tfq.plot", run_outline, 3},
    {"tfq.mesh_rules", run_mesh_rules, 4},
    {"tfq.face_rules", run_face_rules, 5},
    {"tfq.status_name", run_status_name, 1},
    {"tfq.version", run_version, 1},
    {"cubature_polyhedron_free", run_cubature_free, 4},
    {"cubature_polyhedron_tri", run_cubature_tri, 2},
};

static size_t take_command(Call *call) {
    const mxArray *argument = take_optional(call);
    Text title;
    if (read_text(argument, &title)) {
        for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
            if (strcmp(title.text, COMMANDS[i].title) == 0) return i;
        }
    }
    fail(call, "badArgument", "this function is private to the toolbox; see help tfq.rule");
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    /* Rust's runtime cannot be unloaded safely. */
    static bool locked = false;
    if (!locked) mexLock();
    locked = true;

    Call call = {.name = "gateway", .title = "tfq_gateway", .inputs = prhs, .inputs_left = nrhs};
    size_t command = take_command(&call);
    call.title = COMMANDS[command].title;
    const char *dot = strchr(call.title, '.');
    call.name = dot ? dot + 1 : call.title;
    call.output_count = nlhs > 1 ? nlhs : 1;
    if (nlhs > COMMANDS[command].output_count) {
        fail(&call, "tooManyOutputs", "%d outputs were asked for, and the most is %d", nlhs,
             COMMANDS[command].output_count);
    }

    tfq_options_init(&call.options, sizeof call.options);
    tfq_report_init(&call.report, sizeof call.report);
    call.options.index_base = 1;
    call.options.layout = TFQ_COLUMN_MAJOR;
    call.options.threads = 0;
    watch_progress(&call);

    COMMANDS[command].run(&call);
    for (int i = 0; i < call.output_count; i++) plhs[i] = call.outputs[i];
}
