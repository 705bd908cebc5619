/* The functions on meshes, in both layouts and from both index bases. */
#include "mesh_call.h"

enum { CELLS = 6 };

static void each_kind_has_the_bits_of_the_single_call(tfq_options options) {
    mesh_call call = stack_call(options, CELLS), alone = stack_call(options_with(0, TFQ_ROW_MAJOR), CELLS);
    call.options.threads = 2;
    for (int32_t kind = TFQ_KIND_DEFAULT; kind <= TFQ_KIND_BOX; kind++) {
        call.kind = alone.kind = kind;
        CHECK_STATUS(invoke_mesh(CELL_RULES, &call), TFQ_OK);
        CHECK_CLOSE(call.report.volume, CELLS);
        CHECK(call.report.failed_count == 0 && call.report.first_failed == -1 && first_node(&call, 0) == 0);
        allocate_outputs(CELL_RULES, &alone);
        alone.node_offsets[0] = 0;
        for (int cell = 0; cell < CELLS; cell++) {
            int32_t status = (kind == TFQ_KIND_BOX       ? tfq_box_rule
                              : kind == TFQ_KIND_COMPACT ? tfq_compact_rule
                                                         : tfq_rule)(
                alone.vertices, alone.mesh.vertex_count, alone.face_offsets, alone.face_vertices + 20 * cell,
                6, call.degree, NULL, alone.nodes, alone.weights, alone.capacity, alone.node_offsets + 1,
                NULL);
            CHECK(status == TFQ_OK && call.statuses[cell] == TFQ_OK && same_rule(&call, cell, &alone, 0));
        }
    }
    release_mesh(&call);
    release_mesh(&alone);
}

static void subsets_follow_their_order(int function, tfq_options options) {
    mesh_call all = stack_call(options, CELLS), some = stack_call(options, CELLS);
    CHECK_STATUS(invoke_mesh(function, &all), TFQ_OK);

    const int64_t base = options.index_base, list[] = {base + 5, base, base + 5};
    const int32_t degrees[] = {2, 2, 0};
    tfq_subset subset = {sizeof subset, NULL, base + 2, 4};
    some.subset = &subset;
    CHECK_STATUS(invoke_mesh(function, &some), TFQ_OK);
    for (int position = 0; position < 4; position++) CHECK(same_rule(&some, position, &all, position + 2));

    subset = (tfq_subset){sizeof subset, list, -9, LENGTH(list)};
    some.degree = -1;
    some.degrees = degrees;
    CHECK_STATUS(invoke_mesh(function, &some), TFQ_OK);
    CHECK(same_rule(&some, 0, &all, 5) && same_rule(&some, 1, &all, 0) &&
          nodes_of(&some, 2) < nodes_of(&some, 0));

    subset = (tfq_subset){sizeof subset, NULL, 0, 0};
    CHECK_STATUS(invoke_mesh(function, &some), TFQ_OK);
    CHECK(first_node(&some, 0) == 0);
    release_mesh(&all);
    release_mesh(&some);
}

/* The flux of (x, y, z) / 3 out of a cell is its volume. */
static void fluxes_are_volumes(tfq_options options) {
    mesh_call cells = stack_call(options, CELLS), faces = stack_call(options, CELLS),
              signs = stack_call(options, CELLS);
    faces.mesh.size = offsetof(tfq_mesh, cell_offsets);
    CHECK_STATUS(invoke_mesh(CELL_RULES, &cells), TFQ_OK);
    CHECK_STATUS(invoke_mesh(FACE_RULES, &faces), TFQ_OK);
    CHECK_STATUS(invoke_mesh(FACE_SIGNS, &signs), TFQ_OK);
    for (int cell = 0; cell < CELLS; cell++) {
        double volume = 0, flux = 0;
        for (int64_t node = first_node(&cells, cell); node < first_node(&cells, cell + 1); node++)
            volume += cells.weights[node];
        for (int side = 0; side < 6; side++) {
            const int32_t sign = signs.signs[6 * cell + side], face = 5 * cell + side;
            CHECK(sign == (side ? 1 : -1));
            for (int64_t node = first_node(&faces, face); node < first_node(&faces, face + 1); node++)
                for (int axis = 0; axis < 3; axis++) {
                    const int64_t at = place(&options, faces.capacity, 3, node, axis);
                    flux += sign * faces.weights[node] * faces.normals[at] * faces.nodes[at] / 3;
                }
        }
        CHECK_CLOSE(flux, volume);
    }
    CHECK_STATUS(tfq_face_rules(&faces.mesh, NULL, 2, NULL, &options, faces.nodes, faces.weights, NULL,
                                faces.capacity, faces.node_offsets, NULL, NULL),
                 TFQ_OK);
    release_mesh(&cells);
    release_mesh(&faces);
    release_mesh(&signs);
}

static void bad_cells_are_named(tfq_options options) {
    mesh_call good = stack_call(options, CELLS), call = stack_call(options, CELLS);
    const int base = options.index_base;
    call.cell_faces[6 * 1 + 2] = 1000;
    call.cell_faces[6 * 4 + 2] = call.cell_faces[6 * 4 + 3];
    CHECK_STATUS(invoke_mesh(CELL_RULES, &good), TFQ_OK);
    CHECK_STATUS(invoke_mesh(CELL_RULES, &call), TFQ_SOME_FAILED);
    for (int cell = 0; cell < CELLS; cell++) {
        CHECK_STATUS(call.statuses[cell], cell == 1 ? TFQ_BAD_INDEX : cell == 4 ? TFQ_OPEN_SURFACE : TFQ_OK);
        CHECK(call.statuses[cell] ? nodes_of(&call, cell) == 0 : same_rule(&call, cell, &good, cell));
    }
    CHECK(call.report.failed_count == 2 && call.report.first_failed == base + 1);
    CHECK(strstr(call.report.message,
                 base ? "2 of 6 cells failed; cell 2: " : "2 of 6 cells failed; cell 1: "));
    CHECK(strstr(call.report.message, "face 1000") &&
          strstr(call.report.message, base ? "also 5" : "also 4"));

    CHECK_STATUS(invoke_mesh(FACE_SIGNS, &call), TFQ_SOME_FAILED);
    for (int entry = 0; entry < 6 * CELLS; entry++)
        CHECK((call.signs[entry] == 0) == (entry / 6 == 1 || entry / 6 == 4));
    release_mesh(&good);
    release_mesh(&call);
}

static void a_message_lists_the_failures_that_fit(void) {
    mesh_call call = stack_call(options_with(0, TFQ_ROW_MAJOR), 600);
    memset(call.cell_offsets, 0, 601 * sizeof(int64_t));
    CHECK_STATUS(invoke_mesh(CELL_RULES, &call), TFQ_SOME_FAILED);
    const size_t length = strlen(call.report.message);
    CHECK(call.report.failed_count == 600 && call.statuses[599] == TFQ_NO_VOLUME &&
          first_node(&call, 600) == 0);
    CHECK(length > TFQ_MESSAGE_SIZE - 8 && strcmp(call.report.message + length - 4, " ...") == 0);
    CHECK(strstr(call.report.message, "also 1, 2, 3,"));
    release_mesh(&call);
}

#define REFUSES(field, value, status)                                      \
    do {                                                                   \
        mesh_call changed = call;                                          \
        changed.field = value;                                             \
        CHECK_STATUS(dispatch_mesh(function, &changed), status);           \
        CHECK(changed.report.message[0] && mesh_outputs_are_blank(&call)); \
    } while (0)

static void faults_of_the_whole_call_write_nothing(int function) {
    mesh_call call = stack_call(options_with(1, TFQ_ROW_MAJOR), CELLS);
    allocate_outputs(function, &call);
    const int64_t list[] = {1, 0}, size = sizeof(tfq_subset);
    REFUSES(mesh.size, 0, TFQ_BAD_ARGUMENT);
    REFUSES(mesh.vertices, NULL, TFQ_NULL_POINTER);
    REFUSES(mesh.face_count, INT64_MAX, TFQ_TOO_LARGE);
    REFUSES(capacity, call.capacity - 1, TFQ_CAPACITY_TOO_SMALL);
    REFUSES(options.threads, -1, TFQ_BAD_OPTION);
    REFUSES(subset, (&(tfq_subset){1, NULL, 1, 1}), TFQ_BAD_ARGUMENT);
    REFUSES(subset, (&(tfq_subset){size, NULL, 1, -1}), TFQ_BAD_ARGUMENT);
    REFUSES(subset, (&(tfq_subset){size, list, 1, INT64_MAX}), TFQ_TOO_LARGE);
    REFUSES(subset, (&(tfq_subset){size, list, 1, 2}), TFQ_BAD_INDEX);
    REFUSES(subset, (&(tfq_subset){size, NULL, 2, call.count}), TFQ_BAD_INDEX);
    REFUSES(subset, (&(tfq_subset){size, NULL, INT64_MAX, 2}), TFQ_BAD_INDEX);
    if (function != FACE_RULES) {
        REFUSES(mesh.cell_count, -1, TFQ_BAD_ARGUMENT);
        REFUSES(mesh.cell_faces, NULL, TFQ_NULL_POINTER);
    }
    if (function != FACE_SIGNS) {
        REFUSES(degree, TFQ_MAX_DEGREE + 1, TFQ_BAD_DEGREE);
        REFUSES(degrees, ((int32_t[5 *CELLS + 1]){[CELLS - 1] = -1}), TFQ_BAD_DEGREE);
        REFUSES(degrees, ((int32_t[5 *CELLS + 1]){[CELLS - 1] = 21}), TFQ_BAD_DEGREE);
        REFUSES(node_offsets, NULL, TFQ_NULL_POINTER);
    }
    if (function == CELL_RULES) REFUSES(kind, 3, TFQ_BAD_ARGUMENT);
    call.capacity = 0;
    CHECK_STATUS(dispatch_mesh(function, &call), TFQ_CAPACITY_TOO_SMALL);
    CHECK(call.report.needed_capacity == call.room);
    release_mesh(&call);
}

/* An MPI rank may own no cells. */
static void nothing_to_do_is_no_failure(void) {
    const tfq_mesh empty = {.size = sizeof empty};
    int64_t offset = -1;
    CHECK_STATUS(
        tfq_mesh_rules(&empty, NULL, TFQ_KIND_DEFAULT, 2, NULL, NULL, NULL, NULL, 0, &offset, NULL, NULL),
        TFQ_OK);
    CHECK(offset == 0 && tfq_face_rules_capacity(&empty, NULL, 2, NULL, NULL) == 0);
    CHECK_STATUS(tfq_face_signs(&empty, NULL, NULL, NULL, 0, NULL, NULL), TFQ_OK);
    CHECK_STATUS(tfq_face_signs(NULL, NULL, NULL, NULL, 0, NULL, NULL), TFQ_NULL_POINTER);
}

static void capacities_refuse_bad_arguments(void) {
    CHECK(tfq_mesh_rules_capacity(3, TFQ_KIND_COMPACT, 9, (int32_t[]){0, 1, 2}) == 15);
    CHECK(tfq_mesh_rules_capacity(-1, TFQ_KIND_BOX, 2, NULL) == -1 &&
          tfq_mesh_rules_capacity(1, 3, 2, NULL) == -1);
    CHECK(tfq_mesh_rules_capacity(INT64_MAX, TFQ_KIND_BOX, 2, NULL) == -1);
    CHECK(tfq_mesh_rules_capacity(1, TFQ_KIND_BOX, 21, NULL) == -1);
    CHECK(tfq_face_rules_capacity(NULL, NULL, 2, NULL, NULL) == -1);
}

int main(void) {
    for (int convention = 0; convention < 4; convention++) {
        tfq_options options = options_with(convention / 2, convention % 2);
        each_kind_has_the_bits_of_the_single_call(options);
        subsets_follow_their_order(CELL_RULES, options);
        subsets_follow_their_order(FACE_RULES, options);
        fluxes_are_volumes(options);
        bad_cells_are_named(options);
    }
    for (int function = 0; function < MESH_FUNCTION_COUNT; function++)
        faults_of_the_whole_call_write_nothing(function);
    a_message_lists_the_failures_that_fit();
    nothing_to_do_is_no_failure();
    capacities_refuse_bad_arguments();
    return 0;
}
