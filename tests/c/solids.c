/* Every function on a solid gives the closed forms, in both layouts and from both index bases. */
#include "solid_call.h"

enum { DEGREE = 3, SIZE = 20, SPARE = 3 };

static const double ORIGIN[3] = {0, 0, 0};
static int32_t exponents[SIZE][3];

static void exponents_are_graded(tfq_options options) {
    static const int32_t first[][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {2, 0, 0}, {1, 1, 0},
                                       {1, 0, 1}, {0, 2, 0}, {0, 1, 1}, {0, 0, 2}, {3, 0, 0}};
    int32_t *found = blank(3 * (SIZE + SPARE), sizeof *found);
    tfq_report report = new_report();
    CHECK_STATUS(tfq_exponents(DEGREE, &options, found, SIZE - 1, &report), TFQ_CAPACITY_TOO_SMALL);
    CHECK(report.needed_capacity == SIZE && is_blank(found, 3 * (SIZE + SPARE), sizeof *found));
    CHECK_STATUS(tfq_exponents(TFQ_MAX_DEGREE + 1, &options, found, SIZE, NULL), TFQ_BAD_DEGREE);
    CHECK_STATUS(tfq_exponents(DEGREE, &options, NULL, SIZE, NULL), TFQ_NULL_POINTER);
    CHECK_STATUS(tfq_exponents(DEGREE, &options, found, SIZE + SPARE, NULL), TFQ_OK);
    for (int row = 0; row < SIZE; row++)
        for (int axis = 0; axis < 3; axis++)
            exponents[row][axis] = found[place(&options, SIZE + SPARE, 3, row, axis)];
    CHECK(memcmp(exponents, first, sizeof first) == 0);
    free(found);
}

static void rule_is_exact(int function, tfq_options options) {
    solid_call call = l_prism_call(options, DEGREE, capacity_for(function, DEGREE) + SPARE);
    solid_call plain = l_prism_call(options_with(0, TFQ_ROW_MAJOR), DEGREE, call.capacity);
    CHECK_STATUS(invoke(function, &call), TFQ_OK);
    CHECK_STATUS(invoke(function, &plain), TFQ_OK);
    int64_t count = *call.node_count;
    CHECK(count == *plain.node_count && count <= call.capacity - SPARE);
    CHECK(same_doubles(call.weights, plain.weights, count));
    CHECK(is_blank(call.weights + count, call.capacity - count, sizeof(double)));
    CHECK(is_blank(plain.nodes + 3 * count, 3 * (call.capacity - count), sizeof(double)));
    CHECK_CLOSE(call.report.volume, 3);
    for (int i = 0; i < SIZE; i++)
        CHECK_CLOSE(rule_sum(&options, call.nodes, call.weights, call.capacity, count, 3, exponents[i]),
                    l_integral(ORIGIN, exponents[i]));
    for (int64_t node = 0; node < count && function != BOX_RULE; node++) {
        const double *p = plain.nodes + 3 * node;
        CHECK(plain.weights[node] > 0 && p[0] > 0 && p[1] > 0 && p[2] > 0);
        CHECK(p[0] < 2 && p[1] < 2 && p[2] < 1 && (p[0] < 1 || p[1] < 1));
    }
    release(&call);
    release(&plain);
}

static void moments_are_exact(tfq_options options) {
    solid_call call = l_prism_call(options, DEGREE, SIZE);
    CHECK_STATUS(invoke(MONOMIALS, &call), TFQ_OK);
    for (int i = 0; i < SIZE; i++) {
        double expected = l_integral(call.center, exponents[i]);
        for (int axis = 0; axis < 3; axis++) expected /= pow(call.scale[axis], exponents[i][axis]);
        CHECK_CLOSE(call.weights[i], expected);
    }

    const double bounds[] = {0, 0, 0, 2, 2, 1}, middle[] = {1, 1, 0.5};
    CHECK_STATUS(invoke(CHEBYSHEV, &call), TFQ_OK);
    CHECK(same_doubles(call.bounds, bounds, 6));
    CHECK_CLOSE(call.weights[0], 3);
    CHECK_CLOSE(call.weights[1], l_integral(middle, exponents[1]));
    CHECK_CLOSE(call.weights[4], 2 * l_integral(middle, exponents[4]) - 3);
    CHECK_CLOSE(call.weights[5], l_integral(middle, exponents[5]));
    CHECK_STATUS(tfq_chebyshev_moments(SOLID(&call), DEGREE, &options, call.weights, SIZE, NULL, NULL),
                 TFQ_OK);
    release(&call);
}

static void queries_are_answered(tfq_options options) {
    const double centroid[] = {5.0 / 6, 5.0 / 6, 0.5}, high[] = {2, 2, 1};
    solid_call call = l_prism_call(options, 0, 0);
    CHECK_STATUS(tfq_validate(SOLID(&call), &options, NULL, NULL), TFQ_OK);
    CHECK_STATUS(invoke(VALIDATE, &call), TFQ_OK);
    const tfq_properties *found = &call.properties;
    CHECK_CLOSE(found->volume, 3);
    CHECK_CLOSE(found->area, 14);
    CHECK_CLOSE(found->diameter, 3);
    for (int axis = 0; axis < 3; axis++) CHECK_CLOSE(found->centroid[axis], centroid[axis]);
    CHECK_CLOSE(found->inertia[0], l_integral(centroid, exponents[7]) + l_integral(centroid, exponents[9]));
    CHECK_CLOSE(found->inertia[1], -l_integral(centroid, exponents[5]));
    CHECK(same_doubles(found->low, ORIGIN, 3) && same_doubles(found->high, high, 3));

    CHECK_STATUS(invoke(CONTAINS, &call), TFQ_OK);
    CHECK(call.inside[0] == 1 && call.inside[1] == 0 && call.inside[2] == 0 && call.inside[3] == 1);
    CHECK_STATUS(tfq_contains(SOLID(&call), NULL, 0, &options, NULL, NULL), TFQ_OK);
    release(&call);
}

static void count_candidates(const double *points, int64_t count, void *user_data) {
    for (int64_t i = 0; i < count; i++) CHECK(points[3 * i + 2] > 0 && points[3 * i + 2] < 1);
    *(int64_t *)user_data += count;
}

static void the_papers_options_reach_the_report(tfq_options options) {
    int64_t candidates = 0;
    options.candidates = TFQ_CANDIDATES_HALTON;
    options.extraction = TFQ_EXTRACTION_LAWSON_HANSON;
    options.instruction_set = TFQ_INSTRUCTION_SET_PORTABLE;
    options.initial_points = 12;
    options.growth = 3;
    options.receive_candidates = count_candidates;
    options.user_data = &candidates;
    solid_call call = l_prism_call(options, DEGREE, SIZE);
    CHECK_STATUS(invoke(RULE, &call), TFQ_OK);
    const tfq_round *rounds = call.report.rounds, *last = rounds + call.report.round_count - 1;
    CHECK(call.report.round_count > 1 && rounds[0].points_tried == 12 && rounds[1].points_tried == 36);
    CHECK(last->points_inside == candidates && last->iterations > 0 && last->residual <= options.tolerance);

    blank_outputs(&call);
    call.options.max_rounds = 1;
    CHECK_STATUS(invoke(RULE, &call), TFQ_NO_RULE);
    CHECK(call.report.round_count == 1 && outputs_are_blank(&call));
    release(&call);
}

int main(void) {
    for (int convention = 0; convention < 4; convention++) {
        tfq_options options = options_with(convention / 2, convention % 2);
        exponents_are_graded(options);
        for (int function = RULE; function <= STAR_RULE; function++) rule_is_exact(function, options);
        moments_are_exact(options);
        queries_are_answered(options);
        the_papers_options_reach_the_report(options);
    }
    return 0;
}
