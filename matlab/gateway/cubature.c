/* The calling forms of the paper's Matlab package. */
#include "gateway.h"

static mxArray *rounds_as_matrix(const tfq_report *report) {
    /* A first round that would draw too many points is not recorded. Callers read the last row, so it gets one,
     * with the residual that the library gives to a round without points. */
    static const tfq_round NOT_DRAWN = {.residual = 1};
    const tfq_round *rounds = report->round_count > 0 ? report->rounds : &NOT_DRAWN;
    int32_t count = report->round_count > 0 ? report->round_count : 1;
    mxArray *matrix = new_matrix(count, 5);
    double *target = mxGetPr(matrix);
    for (int32_t i = 0; i < count; i++) {
        const tfq_round *round = &rounds[i];
        target[i] = i;
        target[i + count] = (double)round->points_tried;
        target[i + 2 * count] = (double)round->points_inside;
        target[i + 3 * count] = round->residual;
        target[i + 4 * count] = (double)round->iterations;
    }
    return matrix;
}

/* The nodes of the result, with the weights as one more column. */
static mxArray *rule_as_matrix(Call *call) {
    tfq_array nodes;
    find_array(call, "nodes", &nodes);
    mxArray *matrix = new_matrix(nodes.rows, nodes.columns + 1);
    double *columns = mxGetPr(matrix);
    copy_array(call, "nodes", packed(TFQ_TYPE_FLOAT64, columns, nodes.rows, nodes.columns));
    copy_array(call, "weights", packed(TFQ_TYPE_FLOAT64, columns + nodes.rows * nodes.columns, nodes.rows, 1));
    return matrix;
}

/* An optional whole number from `lowest` to 3. It is 0 if it is absent or empty. */
static int take_type(Call *call, const char *name, int lowest) {
    const mxArray *array = take_optional(call);
    double type;
    if (is_left_out(array)) return 0;
    if (!view_scalar(array, &type) || !is_whole(type, lowest, 3)) {
        fail(call, "badOption", "%s must be [] or a whole number from %d to 3", name, lowest);
    }
    return (int)type;
}

void run_cubature_free(Call *call) {
    static const int32_t EXTRACTIONS[] = {TFQ_EXTRACTION_DEVIATION_MAXIMIZATION, TFQ_EXTRACTION_LAWSON_HANSON,
                                          TFQ_EXTRACTION_LAWSON_HANSON, TFQ_EXTRACTION_PIVOTED_QR};
    static const int32_t SETS[] = {TFQ_CANDIDATES_CHORDS, TFQ_CANDIDATES_GRID, TFQ_CANDIDATES_HALTON,
                                   TFQ_CANDIDATES_RANDOM};
    tfq_options *options = &call->options;
    options->extraction = EXTRACTIONS[take_type(call, "extraction_type", 0)];
    options->candidates = SETS[take_type(call, "set_type", 1)];
    expect_no_more(call);
    put_number(call, &call->others, "with_candidates", call->output_count > 3);

    bool matched = call_library(call, "rule") != TFQ_NO_RULE;
    if (call->output_count > 2) call->outputs[2] = rounds_as_matrix(&call->report);
    const char *message = joined(call, "returning a rule whose weights may be negative", ": ", call->report.message);
    if (!matched) {
        /* On chords, since the usual cause is that too few points of the box are inside. */
        options->candidates = TFQ_CANDIDATES_CHORDS;
        options->extraction = TFQ_EXTRACTION_PIVOTED_QR;
        call_library(call, "rule");
    }
    check_report(call, &call->report);
    call->outputs[0] = rule_as_matrix(call);
    call->outputs[1] = mxCreateDoubleScalar(matched);
    call->outputs[3] = matrix_of(call, "candidates");
    if (!matched) give_warning(call, "noRule", message);
}

void run_cubature_tri(Call *call) {
    put_simplices(call, take(call, "T"));
    expect_no_more(call);
    const tfq_array degree = *argument_named(&call->others, "degree");
    call_library(call, "composite_rule");
    check_report(call, &call->report);
    call->outputs[0] = rule_as_matrix(call);
    if (call->output_count < 2) return;

    call->subject.count = call->others.count = 0;
    put(call, &call->others, "degree", NULL, degree);
    for (const char *const *name = (const char *[]){"nodes", "weights", NULL}; *name; name++) {
        tfq_array array;
        find_array(call, *name, &array);
        put(call, &call->others, *name, NULL, array);
    }
    call_library(call, "compress_rule");
    check_report(call, &call->report);
    call->outputs[1] = rule_as_matrix(call);
}
