/* The arguments of every function that takes a solid, so that one test can try them all. */
#ifndef SOLID_CALL_H
#define SOLID_CALL_H

#include "support.h"

enum { RULE, COMPACT_RULE, BOX_RULE, STAR_RULE, CHEBYSHEV, MONOMIALS, VALIDATE, CONTAINS, FUNCTION_COUNT };

/* The L-shaped prism [0,2]x[0,2]x[0,1] without [1,2]x[1,2]x[0,1]. Its faces turn both ways. */
static const double L_VERTICES[] = {0, 0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0,
                                    0, 0, 1, 2, 0, 1, 2, 1, 1, 1, 1, 1, 1, 2, 1, 0, 2, 1};
static const int64_t L_OFFSETS[] = {0, 6, 12, 16, 20, 24, 28, 32, 36};
static const int64_t L_CORNERS[] = {0, 1, 2, 3, 4, 5, 6, 7, 8,  9, 10, 11, 0,  1,  7, 6, 1, 2,
                                    8, 7, 2, 3, 9, 8, 3, 4, 10, 9, 4,  5,  11, 10, 5, 0, 6, 11};
enum { L_VERTEX_COUNT = 12, L_FACE_COUNT = 8 };

/* Inside, in the notch, on a face, inside. */
static const double PROBES[] = {0.5, 1.5, 0.5, 1.5, 1.5, 0.5, 0.5, 0.5, 1, 1.75, 0.25, 0.125};
enum { PROBE_COUNT = 4 };

/* The integral of (x - center)^power from low to high. */
static inline double segment_integral(double low, double high, double center, int32_t power) {
    return (pow(high - center, power + 1) - pow(low - center, power + 1)) / (power + 1);
}

static inline double l_integral(const double *center, const int32_t *powers) {
    double whole =
        segment_integral(0, 2, center[0], powers[0]) * segment_integral(0, 2, center[1], powers[1]);
    double notch =
        segment_integral(1, 2, center[0], powers[0]) * segment_integral(1, 2, center[1], powers[1]);
    return (whole - notch) * segment_integral(0, 1, center[2], powers[2]);
}

typedef struct {
    double *vertices;
    int64_t vertex_count, *face_offsets, *face_vertices, face_count;
    int32_t degree;
    tfq_options options;
    double *probes, center[3], scale[3];
    /* The moments go in weights. */
    double *nodes, *weights;
    int64_t capacity, *node_count;
    double *bounds;
    int32_t *inside;
    tfq_properties properties;
    tfq_report report;
} solid_call;

static inline void blank_outputs(solid_call *call) {
    memset(call->nodes, UNWRITTEN, 3 * (size_t)call->capacity * sizeof(double));
    memset(call->weights, UNWRITTEN, (size_t)call->capacity * sizeof(double));
    memset(call->node_count, UNWRITTEN, sizeof(int64_t));
    memset(call->bounds, UNWRITTEN, 6 * sizeof(double));
    memset(call->inside, UNWRITTEN, PROBE_COUNT * sizeof(int32_t));
    memset(&call->properties, UNWRITTEN, sizeof call->properties);
    call->properties.size = sizeof call->properties;
}

static inline int outputs_are_blank(const solid_call *call) {
    return is_blank(call->nodes, 3 * call->capacity, sizeof(double)) &&
           is_blank(call->weights, call->capacity, sizeof(double)) &&
           is_blank(call->node_count, 1, sizeof(int64_t)) && is_blank(call->bounds, 6, sizeof(double)) &&
           is_blank(call->inside, PROBE_COUNT, sizeof(int32_t)) &&
           is_blank(&call->properties.volume, 1, sizeof call->properties - sizeof call->properties.size);
}

static inline int64_t capacity_for(int function, int32_t degree) {
    if (function == BOX_RULE) return tfq_box_rule_size(degree);
    if (function == STAR_RULE) return tfq_star_rule_capacity(L_OFFSETS, L_FACE_COUNT, degree);
    return tfq_rule_size(degree);
}

static inline solid_call l_prism_call(tfq_options options, int32_t degree, int64_t capacity) {
    solid_call call = {
        .vertices = laid_out(&options, L_VERTICES, L_VERTEX_COUNT, 3),
        .vertex_count = L_VERTEX_COUNT,
        .face_offsets = rebased(&options, L_OFFSETS, LENGTH(L_OFFSETS)),
        .face_vertices = rebased(&options, L_CORNERS, LENGTH(L_CORNERS)),
        .face_count = L_FACE_COUNT,
        .degree = degree,
        .options = options,
        .probes = laid_out(&options, PROBES, PROBE_COUNT, 3),
        .center = {0.5, 0.25, -1},
        .scale = {2, 4, 0.5},
        .nodes = blank(3 * capacity, sizeof(double)),
        .weights = blank(capacity, sizeof(double)),
        .capacity = capacity,
        .node_count = blank(1, sizeof(int64_t)),
        .bounds = blank(6, sizeof(double)),
        .inside = blank(PROBE_COUNT, sizeof(int32_t)),
        .report = new_report(),
    };
    blank_outputs(&call);
    return call;
}

static inline void release(solid_call *call) {
    void *arrays[] = {call->vertices, call->face_offsets, call->face_vertices, call->probes, call->nodes,
                      call->weights,  call->node_count,   call->bounds,        call->inside};
    for (int i = 0; i < LENGTH(arrays); i++) free(arrays[i]);
}

#define SOLID(call) \
    (call)->vertices, (call)->vertex_count, (call)->face_offsets, (call)->face_vertices, (call)->face_count
#define RULE_OUTPUT(call) (call)->nodes, (call)->weights, (call)->capacity, (call)->node_count

static inline int32_t dispatch(int function, solid_call *c) {
    const tfq_options *options = &c->options;
    switch (function) {
    case RULE: return tfq_rule(SOLID(c), c->degree, options, RULE_OUTPUT(c), &c->report);
    case COMPACT_RULE: return tfq_compact_rule(SOLID(c), c->degree, options, RULE_OUTPUT(c), &c->report);
    case BOX_RULE: return tfq_box_rule(SOLID(c), c->degree, options, RULE_OUTPUT(c), &c->report);
    case STAR_RULE: return tfq_star_rule(SOLID(c), c->degree, options, RULE_OUTPUT(c), &c->report);
    case CHEBYSHEV:
        return tfq_chebyshev_moments(SOLID(c), c->degree, options, c->weights, c->capacity, c->bounds,
                                     &c->report);
    case MONOMIALS:
        return tfq_monomial_moments(SOLID(c), c->degree, c->center, c->scale, options, c->weights,
                                    c->capacity, &c->report);
    case VALIDATE: return tfq_validate(SOLID(c), options, &c->properties, &c->report);
    default: return tfq_contains(SOLID(c), c->probes, PROBE_COUNT, options, c->inside, &c->report);
    }
}

/* Makes the call, and checks that the report agrees with its status. */
static inline int32_t invoke(int function, solid_call *call) {
    int32_t status = dispatch(function, call);
    CHECK(call->report.status == status);
    CHECK((call->report.message[0] == 0) == (status == TFQ_OK));
    if (status == TFQ_INTERNAL) fail(__FILE__, __LINE__, "the message", call->report.message);
    return status;
}

#endif
