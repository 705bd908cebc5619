/* Outputs that overlap are refused before anything is written, and a rule can be compressed in place. */
#include "solid_call.h"

static void refuses(int function, solid_call changed, const solid_call *call, const char *names) {
    CHECK_STATUS(invoke(function, &changed), TFQ_BAD_ARGUMENT);
    CHECK(strstr(changed.report.message, names) && outputs_are_blank(call));
}

static void outputs_of_a_rule(int function) {
    const int64_t capacity = capacity_for(function, 2);
    solid_call call = l_prism_call(options_with(0, TFQ_ROW_MAJOR), 2, capacity), changed = call;
    changed.weights = call.nodes;
    refuses(function, changed, &call, "nodes and weights overlap");
    changed.weights = call.nodes + 3 * capacity - 1;
    refuses(function, changed, &call, "nodes and weights overlap");
    changed = call;
    changed.node_count = (int64_t *)call.weights + capacity - 1;
    refuses(function, changed, &call, "weights and node_count overlap");

    CHECK_STATUS(tfq_rule(SOLID(&call), 2, NULL, call.nodes, call.weights, capacity, &call.report.failed_count,
                          &call.report),
                 TFQ_BAD_ARGUMENT);
    CHECK(strstr(call.report.message, "report and node_count overlap") && outputs_are_blank(&call));

    /* Arrays that only touch are apart. */
    changed = call;
    changed.nodes = blank(4 * capacity, sizeof(double));
    changed.weights = changed.nodes + 3 * capacity;
    CHECK_STATUS(invoke(function, &changed), TFQ_OK);
    free(changed.nodes);
    release(&call);
}

static void outputs_of_moments(void) {
    solid_call call = l_prism_call(options_with(0, TFQ_ROW_MAJOR), 2, 10), changed = call;
    changed.bounds = call.weights + 4;
    refuses(CHEBYSHEV, changed, &call, "moments and bounds overlap");
    changed = call;
    changed.weights = call.vertices;
    CHECK_STATUS(invoke(CHEBYSHEV, &changed), TFQ_OK);
    CHECK_CLOSE(call.vertices[0], 3);
    release(&call);
}

static void compression_in_place(void) {
    solid_call call = l_prism_call(options_with(0, TFQ_ROW_MAJOR), 3, capacity_for(STAR_RULE, 3));
    CHECK_STATUS(invoke(STAR_RULE, &call), TFQ_OK);
    CHECK_STATUS(tfq_compress_rule(call.nodes, call.weights, *call.node_count, 3, NULL, call.nodes, call.weights, NULL,
                                   call.capacity, call.node_count, NULL),
                 TFQ_OK);
    const int32_t powers[] = {1, 1, 1};
    const double origin[] = {0, 0, 0};
    CHECK(*call.node_count <= tfq_rule_size(3));
    CHECK_CLOSE(rule_sum(&call.options, call.nodes, call.weights, call.capacity, *call.node_count, 3, powers),
                l_integral(origin, powers));
    release(&call);
}

static void a_mesh_is_not_overwritten_while_it_is_read(void) {
    solid_call call = l_prism_call(options_with(0, TFQ_ROW_MAJOR), 1, 4);
    int64_t cell_offsets[] = {0, L_FACE_COUNT}, node_offsets[2];
    const int64_t cell_faces[] = {0, 1, 2, 3, 4, 5, 6, 7};
    const tfq_mesh mesh = {sizeof mesh, SOLID(&call), cell_offsets, cell_faces, .cell_count = 1};
#define MESH_RULES(nodes, offsets, statuses) \
    tfq_mesh_rules(&mesh, NULL, TFQ_KIND_DEFAULT, 1, NULL, NULL, nodes, call.weights, 4, offsets, statuses, &call.report)
    CHECK_STATUS(MESH_RULES(call.vertices, node_offsets, NULL), TFQ_BAD_ARGUMENT);
    CHECK(strstr(call.report.message, "while it reads") && same_doubles(call.vertices, L_VERTICES, 36));
    CHECK_STATUS(MESH_RULES(call.nodes, cell_offsets, NULL), TFQ_BAD_ARGUMENT);
    CHECK_STATUS(MESH_RULES(call.nodes, node_offsets, (int32_t *)node_offsets), TFQ_BAD_ARGUMENT);
    CHECK(outputs_are_blank(&call) && cell_offsets[1] == L_FACE_COUNT);
    CHECK_STATUS(MESH_RULES(call.nodes, node_offsets, NULL), TFQ_OK);
    release(&call);
}

int main(void) {
    for (int function = RULE; function <= STAR_RULE; function++) outputs_of_a_rule(function);
    outputs_of_moments();
    compression_in_place();
    a_mesh_is_not_overwritten_while_it_is_read();
    return 0;
}
