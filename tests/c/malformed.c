/* Seeded damage to the arrays never crashes a call, and a call that fails writes nothing. The first argument
 * is the number of trials. */
#include "mesh_call.h"
#include "solid_call.h"

static uint64_t state = 2024;

static void damage_number(int64_t *array, int64_t count) {
    static const int64_t extremes[] = {-1,        INT64_MIN,        INT64_MAX,
                                       INT32_MAX, (int64_t)1 << 32, ((int64_t)1 << 61) + 1};
    const int64_t wild = extremes[random_below(&state, LENGTH(extremes))], near = random_below(&state, 40);
    const int64_t values[] = {wild, near, array[random_below(&state, count)]};
    array[random_below(&state, count)] = values[random_below(&state, LENGTH(values))];
}

static void damage_coordinate(double *array, int64_t count) {
    const double values[] = {NAN, INFINITY, 1e308, -1e140, 1e17, 5e-324, -0.0, 0.5, -3, 1 + 1e-15, 1e-9, 2};
    array[random_below(&state, count)] = values[random_below(&state, LENGTH(values))];
}

/* The last offset is spared: it is the only statement of an array's length, so no library could check it. */
static void damage_faces(double *vertices, int64_t vertex_count, int64_t *offsets, int64_t face_count,
                         int64_t *corners, int64_t corner_count) {
    switch (random_below(&state, 4)) {
    case 0: damage_number(offsets, face_count); break;
    case 1: damage_number(corners, corner_count); break;
    default: damage_coordinate(vertices, 3 * vertex_count);
    }
}

static tfq_options random_convention(void) {
    const int32_t convention = (int32_t)random_below(&state, 4);
    return options_with(convention / 2, convention % 2);
}

static int32_t try_solid(int function) {
    const int32_t degree = (int32_t)random_below(&state, 3);
    solid_call call = l_prism_call(random_convention(), degree, capacity_for(function, degree));
    for (int64_t blows = 1 + random_below(&state, 3); blows > 0; blows--)
        damage_faces(call.vertices, L_VERTEX_COUNT, call.face_offsets, L_FACE_COUNT, call.face_vertices,
                     LENGTH(L_CORNERS));
    const int32_t status = invoke(function, &call);
    CHECK(status != TFQ_CAPACITY_TOO_SMALL && outputs_are_blank(&call) == (status != TFQ_OK));
    if (status == TFQ_OK && function <= STAR_RULE)
        for (int64_t node = 0; node < *call.node_count; node++)
            CHECK(isfinite(call.weights[node]) && (function == BOX_RULE || call.weights[node] > 0));
    release(&call);
    return status;
}

static void try_mesh(int function) {
    enum { CELLS = 3 };
    mesh_call call = stack_call(random_convention(), CELLS);
    call.degree = 1;
    damage_faces(call.vertices, call.mesh.vertex_count, call.face_offsets, call.mesh.face_count,
                 call.face_vertices, 4 * call.mesh.face_count);
    if (random_below(&state, 2)) damage_number(call.cell_faces, 6 * CELLS);
    if (random_below(&state, 4) == 0) damage_number(call.cell_offsets, CELLS);
    const int32_t status = invoke_mesh(function, &call);
    if (status == TFQ_OK || status == TFQ_SOME_FAILED) {
        int64_t failed = 0, flat_or_empty = 0;
        for (int64_t position = 0; position < call.count; position++) {
            const int32_t own = call.statuses[position];
            CHECK(own >= TFQ_OK && own < TFQ_CANCELLED);
            /* Of all that fail, only a warped face that folds keeps nodes, for its fluxes. */
            const int may_have_nodes = own == TFQ_OK || (function == FACE_RULES && own == TFQ_SELF_INTERSECTION);
            CHECK(function == FACE_SIGNS ||
                  (may_have_nodes ? nodes_of(&call, position) >= 0 : nodes_of(&call, position) == 0));
            failed += own != TFQ_OK;
            flat_or_empty += own == TFQ_NO_VOLUME;
        }
        CHECK(failed - flat_or_empty <= call.report.failed_count && call.report.failed_count <= failed);
        CHECK((call.report.failed_count > 0) == (status == TFQ_SOME_FAILED));
    } else {
        CHECK(function == FACE_SIGNS && status == TFQ_BAD_INDEX && mesh_outputs_are_blank(&call));
    }
    release_mesh(&call);
}

int main(int argument_count, char **arguments) {
    const int trials = argument_count > 1 ? atoi(arguments[1]) : 1200;
    int seen[TFQ_INTERNAL + 1] = {0};
    for (int trial = 0; trial < trials; trial++) {
        seen[try_solid(trial % FUNCTION_COUNT)]++;
        if (trial % 4 == 0) try_mesh(trial % MESH_FUNCTION_COUNT);
    }
    CHECK(seen[TFQ_OK] && seen[TFQ_BAD_INDEX] && seen[TFQ_NOT_FINITE] && seen[TFQ_TOO_LARGE]);
    CHECK(seen[TFQ_OPEN_SURFACE] && seen[TFQ_SELF_INTERSECTION]);
    return 0;
}
