/* What the calls with the caller's arrays do with dense rules, flat cells and tangled ones. */
#include "call.h"
#include "mesh_call.h"

enum { CELLS = 6 };

static double sum_of(const mesh_call *call, int32_t power_of_z) {
    return rule_sum(&call->options, call->nodes, call->weights, call->capacity, first_node(call, CELLS), 3,
                    (int32_t[]){0, 0, power_of_z});
}

static void move_level(mesh_call *call, int64_t level, double z) {
    for (int64_t vertex = 4 * level; vertex < 4 * level + 4; vertex++)
        call->vertices[place(&call->options, call->mesh.vertex_count, 3, vertex, 2)] = z;
}

static void dense_rules_tell_their_capacity(tfq_options options) {
    mesh_call call = stack_call(options, CELLS);
    call.degree = 20;
    allocate_outputs(CELL_RULES, &call);
    call.kind = TFQ_KIND_DENSE, call.degree = 3;
    const int64_t needed = tfq_mesh_capacity(&call.mesh, NULL, TFQ_KIND_DENSE, 3, NULL, &options);
    call.capacity = needed - 1;
    CHECK_STATUS(dispatch_mesh(CELL_RULES, &call), TFQ_CAPACITY_TOO_SMALL);
    CHECK(call.report.needed_capacity == needed && nodes_of(&call, CELLS - 1) == 0);
    CHECK_STATUS(call.statuses[CELLS - 1], TFQ_CAPACITY_TOO_SMALL);
    call.capacity = needed;
    CHECK_STATUS(dispatch_mesh(CELL_RULES, &call), TFQ_OK);
    CHECK_CLOSE(sum_of(&call, 3), pow(CELLS, 4) / 4);
    release_mesh(&call);
}

static void a_flat_cell_is_no_failure(tfq_options options) {
    mesh_call call = stack_call(options, CELLS);
    move_level(&call, 2, 2.5), move_level(&call, 3, 2.5);
    CHECK_STATUS(invoke_mesh(CELL_RULES, &call), TFQ_OK);
    CHECK(call.statuses[2] == TFQ_NO_VOLUME && nodes_of(&call, 2) == 0 && call.report.failed_count == 0);
    CHECK_CLOSE(sum_of(&call, 2), pow(CELLS, 3) / 3);
    release_mesh(&call);
}

/* Cell 2 is inside out, and overlaps both its neighbours. Cells 0, 4 and 5 are sound, and fill z < 1 and z > 4. */
static void tangled_cells_lose_their_nodes(tfq_options options) {
    mesh_call call = stack_call(options, CELLS);
    move_level(&call, 1, 1), move_level(&call, 2, 3), move_level(&call, 3, 2), move_level(&call, 4, 4);
    CHECK_STATUS(invoke_mesh(CELL_RULES, &call), TFQ_SOME_FAILED);
    CHECK(call.report.failed_count == 3 && call.report.first_failed == 1 + options.index_base);
    for (int cell = 0; cell < CELLS; cell++) {
        CHECK_STATUS(call.statuses[cell], cell >= 1 && cell <= 3 ? TFQ_SELF_INTERSECTION : TFQ_OK);
        CHECK((nodes_of(&call, cell) > 0) == (call.statuses[cell] == TFQ_OK));
    }
    CHECK_CLOSE(call.report.volume, 3);
    CHECK_CLOSE(sum_of(&call, 2), (1 + 216 - 64) / 3.0);
    CHECK_STATUS(invoke_mesh(FACE_SIGNS, &call), TFQ_SOME_FAILED);
    CHECK(call.signs[5] == 1 && call.signs[6] == 0 && call.signs[23] == 0 && call.signs[24] == -1);
    release_mesh(&call);
}

static void faces_and_surfaces_take_a_kind(int32_t kind) {
    mesh_call stack = stack_call(options_with(0, TFQ_ROW_MAJOR), 1);
    const double planes[] = {-1, 0.25, 2};
    const tfq_array vertices = REALS("vertices", stack.vertices, 8, 3);
    const tfq_array faces = TFQ_ARRAY("face_vertices", TFQ_TYPE_INT64, stack.face_vertices, 6, 4);
    tfq_result *grid = CALL("cut_grid", NULL, vertices, faces, REALS("x", planes, 3, 1), REALS("y", planes, 3, 1),
                            REALS("z", planes, 3, 1));
    tfq_result *rules[] = {
        CALL("face_rules", NULL, vertices, faces, NUMBER("degree", 4), NUMBER("kind", kind)),
        CALL("grid_surface_rules", NULL, array_of(grid, "grid"), NUMBER("degree", 4), NUMBER("kind", kind)),
    };
    for (int i = 0; i < LENGTH(rules); i++) {
        CHECK_CLOSE(integral(rules[i], 0, 0, 4), 1 + 4 / 5.0);
        CHECK(rows_of(rules[i], "normals") == rows_of(rules[i], "nodes"));
        tfq_result_free(rules[i]);
    }
    REFUSED(TFQ_BAD_ARGUMENT, "no box rule", "face_rules", NULL, vertices, faces, NUMBER("degree", 4),
            NUMBER("kind", TFQ_KIND_BOX));
    tfq_result_free(grid);
    release_mesh(&stack);
}

int main(void) {
    for (int32_t choice = 0; choice < 4; choice++) {
        tfq_options options = options_with(choice % 2, choice / 2);
        options.threads = 1 + choice % 2;
        dense_rules_tell_their_capacity(options);
        a_flat_cell_is_no_failure(options);
        tangled_cells_lose_their_nodes(options);
    }
    faces_and_surfaces_take_a_kind(TFQ_KIND_DEFAULT);
    faces_and_surfaces_take_a_kind(TFQ_KIND_DENSE);
    return 0;
}
