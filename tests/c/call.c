/* tfq_call: arguments of any type and strides, results by name, and what it refuses. */
#include "call.h"
#include "mesh_call.h"
#include "solid_call.h"

/* Two unit cubes side by side. */
static const float VERTICES[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1,
                                 1, 1, 1, 0, 1, 1, 2, 0, 0, 2, 1, 0, 2, 0, 1, 2, 1, 1};
static const int16_t CELLS[] = {0, 1, 2, 3, 4, 5, 6, 7, 1, 8, 9, 2, 5, 10, 11, 6};
#define CUBES TFQ_ARRAY("vertices", TFQ_TYPE_FLOAT32, VERTICES, 12, 3), TFQ_ARRAY("cell_vertices", TFQ_TYPE_INT16, CELLS, 2, 8)
#define L_PRISM \
    REALS("vertices", L_VERTICES, L_VERTEX_COUNT, 3), INDICES("face_offsets", L_OFFSETS), INDICES("face_vertices", L_CORNERS)

static void a_rule_has_the_bits_of_the_typed_call(void) {
    double nodes[3 * 20], weights[20];
    int64_t count, rows;
    CHECK_STATUS(tfq_rule(L_VERTICES, L_VERTEX_COUNT, L_OFFSETS, L_CORNERS, L_FACE_COUNT, 3, NULL, nodes, weights, 20, &count, NULL),
                 TFQ_OK);
    tfq_result *rule = CALL("rule", NULL, L_PRISM, NUMBER("degree", 3));
    CHECK(same_doubles(tfq_result_data(rule, "nodes", &rows), nodes, 3 * count) && rows == count);
    CHECK(same_doubles(reals(rule, "weights"), weights, count));
    CHECK(strcmp(tfq_result_name(rule, 1), "weights") == 0 && !tfq_result_name(rule, 2) && !tfq_result_name(rule, -1));
    CHECK(!tfq_result_data(rule, "normals", NULL) && !tfq_result_data(NULL, "nodes", NULL));
    tfq_result_free(rule);
}

static void faces_may_be_a_padded_matrix_with_any_strides(void) {
    /* A pyramid, from 1. The vertices are stored backwards, with a gap after each. */
    const double stored[] = {0, 0, 1, 9, 0, 1, 0, 9, 1, 1, 0, 9, 1, 0, 0, 9, 0, 0, 0, 9};
    double faces[] = {1, 1, 2, 3, 4, 2, 2, 3, 4, 1, 3, 5, 5, 5, 5, 4, NAN, NAN, NAN, NAN};
    const tfq_array vertices = {sizeof vertices, "vertices", TFQ_TYPE_FLOAT64, stored + 16, 5, 3, -4, 1, "V"};
    const tfq_array matrix = {sizeof matrix, "face_vertices", TFQ_TYPE_FLOAT64, faces, 5, 4, 0, 0, "F"};
    const tfq_options options = options_with(1, TFQ_COLUMN_MAJOR);
    tfq_result *found = CALL("validate", &options, vertices, matrix);
    CHECK_CLOSE(*reals(found, "volume"), 1.0 / 3);
    CHECK_CLOSE(reals(found, "centroid")[2], 0.25);
    tfq_result_free(found);
    faces[6] = 1.5;
    REFUSED(TFQ_BAD_INDEX, "F(2, 2) is 1.5; an index must be a whole number from 1 to 5", "validate", &options, vertices, matrix);
}

static void a_mesh_in_any_form_gets_rules_with_owners(void) {
    const uint8_t mask[] = {0, 7};
    const double parts[] = {0, 0};
    tfq_result *rules = CALL("mesh_rules", NULL, CUBES, NUMBER("degree", 2), TFQ_ARRAY("cells", TFQ_TYPE_BOOL, mask, 1, 2));
    CHECK_CLOSE(integral(rules, 2, 0, 0), 7.0 / 3);
    CHECK(indices(rules, "owners")[0] == 1 && indices(rules, "offsets")[1] == rows_of(rules, "nodes"));
    tfq_result *again = CALL("mesh_refit_rules", NULL, CUBES, NUMBER("degree", 2), TFQ_ARRAY("cells", TFQ_TYPE_BOOL, mask, 1, 2),
                             array_of(rules, "nodes"), array_of(rules, "weights"), array_of(rules, "owners"));
    CHECK_CLOSE(integral(again, 1, 1, 0), 0.75);
    REFUSED(TFQ_BAD_ARGUMENT, "not both", "mesh_refit_rules", NULL, CUBES, NUMBER("degree", 2), array_of(rules, "nodes"),
            array_of(rules, "weights"), array_of(rules, "owners"), array_of(rules, "offsets"));
    tfq_result *united = CALL("validate_mesh", NULL, CUBES, REALS("parts", parts, 2, 1));
    CHECK(rows_of(united, "cell_volume") == 1);
    CHECK_CLOSE(*reals(united, "area"), 10);
    CHECK_CLOSE(*reals(united, "centroid"), 1);
    tfq_result_free(rules), tfq_result_free(again), tfq_result_free(united);
}

static void a_failed_cell_has_a_status_and_a_message(void) {
    tfq_result *mesh = CALL("mesh", NULL, CUBES), *rules = NULL;
    const int32_t offsets[] = {0, 6, 11};
    const tfq_array arguments[] = {array_of(mesh, "vertices"),      array_of(mesh, "face_offsets"),
                                   array_of(mesh, "face_vertices"), array_of(mesh, "cell_faces"),
                                   NUMBER("degree", 1),             TFQ_ARRAY("cell_offsets", TFQ_TYPE_INT32, offsets, 3, 1)};
    tfq_report report = new_report();
    CHECK_STATUS(tfq_call("mesh_rules", arguments, LENGTH(arguments), NULL, &rules, &report), TFQ_SOME_FAILED);
    const int32_t *statuses = tfq_result_data(rules, "statuses", NULL);
    CHECK(statuses[0] == TFQ_OK && statuses[1] == TFQ_OPEN_SURFACE && report.first_failed == 1);
    CHECK(rows_of(rules, "failed") == 1 && strncmp(tfq_result_data(rules, "messages", NULL), "cell 1", 6) == 0);
    CHECK_CLOSE(integral(rules, 1, 0, 0), 0.5);
    tfq_result_free(mesh), tfq_result_free(rules);
}

static void a_result_is_copied_in_the_hosts_type_and_layout(void) {
    const tfq_options options = options_with(0, TFQ_COLUMN_MAJOR);
    tfq_result *found = CALL("exponents", &options, NUMBER("degree", 1));
    float columns[12];
    CHECK_STATUS(tfq_result_copy(found, &(tfq_array)TFQ_ARRAY("exponents", TFQ_TYPE_FLOAT32, columns, 4, 3)), TFQ_OK);
    for (int i = 0; i < 12; i++) CHECK(columns[i] == (i % 5 == 1));
    CHECK_STATUS(tfq_result_copy(found, &(tfq_array)TFQ_ARRAY("exponents", TFQ_TYPE_FLOAT32, columns, 3, 4)), TFQ_BAD_ARGUMENT);
    tfq_result *size = CALL("space_size", NULL, NUMBER("degree", 10));
    CHECK_STATUS(tfq_result_copy(size, &(tfq_array)TFQ_ARRAY("size", TFQ_TYPE_INT8, columns, 1, 1)), TFQ_TOO_LARGE);
    tfq_result_free(found), tfq_result_free(size);
}

static void a_grid_is_an_argument(void) {
    const double planes[] = {0, 1, 1.5, 2.5, 3};
    tfq_result *grid = CALL("cut_grid", NULL, L_PRISM, REALS("x", planes, 5, 1), REALS("y", planes, 5, 1), REALS("z", planes, 5, 1));
    tfq_result *inside = CALL("grid_rules", NULL, array_of(grid, "grid"), NUMBER("degree", 2), NUMBER("skip_empty", 1));
    tfq_result *surface = CALL("grid_surface_rules", NULL, array_of(grid, "grid"), NUMBER("degree", 1));
    CHECK(rows_of(inside, "numbers") == 5 && rows_of(surface, "numbers") == 64);
    CHECK_CLOSE(integral(inside, 1, 1, 0), l_integral((double[]){0, 0, 0}, (int32_t[]){1, 1, 0}));
    CHECK_CLOSE(integral(surface, 0, 0, 0), 14);
    tfq_result_free(grid), tfq_result_free(inside), tfq_result_free(surface);
}

static void rows_of_nan_separate_rings(void) {
    const double rings[] = {0, 0, 4, 0, 0, 4, NAN, NAN, 1, 1, 2, 1, 1, 2, NAN, NAN};
    tfq_result *rule = CALL("polygon_rule", NULL, REALS("vertices", rings, 8, 2), NUMBER("degree", 2));
    CHECK_CLOSE(integral(rule, 0, 0, 0), 7.5);
    tfq_result_free(rule);
}

static void bad_arguments_are_named(void) {
    const tfq_options from_one = options_with(1, TFQ_ROW_MAJOR);
    const double triangles[] = {1, 2, 3, 1, 3, 4}, square[] = {0, 0, 1, 0, 1, 1, 0, 1}, from_zero[] = {0, 1};
    REFUSED(TFQ_BAD_ARGUMENT, "no function 'rules'", "rules", NULL, L_PRISM);
    REFUSED(TFQ_BAD_ARGUMENT, "'degree' is missing", "rule", NULL, L_PRISM);
    REFUSED(TFQ_BAD_ARGUMENT, "no argument 'order'", "rule", NULL, L_PRISM, NUMBER("order", 1));
    REFUSED(TFQ_BAD_ARGUMENT, "twice", "rule", NULL, L_PRISM, NUMBER("degree", 1), NUMBER("degree", 2));
    REFUSED(TFQ_BAD_ARGUMENT, "the cells need", "mesh_rules", NULL, L_PRISM, NUMBER("degree", 1));
    REFUSED(TFQ_BAD_DEGREE, "is -1", "rule", NULL, L_PRISM, NUMBER("degree", -1));
    REFUSED(TFQ_NULL_POINTER, "degree", "rule", NULL, L_PRISM, REALS("degree", NULL, 1, 1));
    REFUSED(TFQ_BAD_ARGUMENT, "type 99", "rule", NULL, L_PRISM, TFQ_ARRAY("degree", 99, square, 1, 1));
    REFUSED(TFQ_BAD_ARGUMENT, "negative", "rule", NULL, L_PRISM, REALS("degree", square, -1, 1));
    REFUSED(TFQ_BAD_INDEX, "ends at 36", "validate", NULL, REALS("vertices", L_VERTICES, 12, 3), INDICES("face_offsets", L_OFFSETS),
            TFQ_ARRAY("face_vertices", TFQ_TYPE_INT64, L_CORNERS, 35, 1));
    REFUSED(TFQ_BAD_INDEX, "METIS", "mesh", &from_one, REALS("vertices", square, 4, 2), REALS("cell_vertices", triangles, 2, 3),
            REALS("parts", from_zero, 2, 1));
}

static void shapes_and_strides_cannot_overflow(void) {
    const double one = 1;
    REFUSED(TFQ_TOO_LARGE, "shape", "space_size", NULL, REALS("degree", &one, INT64_C(1) << 32, INT64_C(1) << 32));
    tfq_array degree = REALS("degree", &one, 3, 1);
    degree.row_stride = INT64_MIN;
    REFUSED(TFQ_TOO_LARGE, "strides", "space_size", NULL, degree);
    REFUSED(TFQ_BAD_ARGUMENT, "aligned", "space_size", NULL, REALS("degree", (const char *)&one + 1, 1, 1));
    REFUSED(TFQ_BAD_ARGUMENT, "type", "grid_fractions", NULL, REALS("grid", &one, 1, 1));
    REFUSED(TFQ_NULL_POINTER, "grid", "grid_fractions", NULL, TFQ_ARRAY("grid", TFQ_TYPE_GRID, NULL, 1, 1));
}

static void no_argument_is_taken_for_what_it_is_not(void) {
    const double corner[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, loop[] = {0, 1, 2, 3}, ends[] = {0, 1};
    const tfq_array vertices = REALS("vertices", corner, 4, 3), cell = REALS("cell_vertices", loop, 1, 4);
    REFUSED(TFQ_BAD_ARGUMENT, "two columns", "mesh_from_polygons", NULL, vertices, cell);
    REFUSED(TFQ_BAD_ARGUMENT, "dimension is 2", "mesh_rules", NULL, vertices, cell, NUMBER("dimension", 2), NUMBER("degree", 1));
    REFUSED(TFQ_BAD_ARGUMENT, "'parts' is missing", "mesh_from_partition", NULL, vertices, cell);
    REFUSED(TFQ_BAD_ARGUMENT, "the cells need", "mesh_geometry", NULL, L_PRISM);
    REFUSED(TFQ_BAD_ARGUMENT, "not both", "mesh_rules", NULL, CUBES, REALS("degree", ends, 2, 1), REALS("degrees", ends, 2, 1));
    REFUSED(TFQ_BAD_ARGUMENT, "values must be a vector", "level_set_solid", NULL, REALS("values", corner, 4, 2),
            REALS("x", ends, 2, 1), REALS("y", ends, 2, 1), REALS("z", ends, 2, 1));
    const uint8_t truth = 255;
    tfq_result *faces = CALL("face_rules", NULL, L_PRISM, NUMBER("degree", 1));
    tfq_result *rule = CALL("rule", NULL, L_PRISM, NUMBER("degree", 1), TFQ_ARRAY("with_candidates", TFQ_TYPE_BOOL, &truth, 1, 1));
    CHECK_CLOSE(integral(faces, 0, 0, 0), 14);
    CHECK(tfq_result_data(rule, "candidates", NULL));
    tfq_result_free(faces), tfq_result_free(rule);
}

static void an_index_is_not_rounded_to_single_precision(void) {
    const int32_t face[] = {0, 1, (1 << 24) + 1};
    float copied[3];
    tfq_result *mesh = CALL("mesh", NULL, REALS("vertices", L_VERTICES, 3, 3), NUMBER("cell_faces", 0),
                            TFQ_ARRAY("face_vertices", TFQ_TYPE_INT32, face, 1, 3));
    CHECK_STATUS(tfq_result_copy(mesh, &(tfq_array)TFQ_ARRAY("face_vertices", TFQ_TYPE_FLOAT32, copied, 3, 1)), TFQ_TOO_LARGE);
    tfq_result_free(mesh);
}

/* To convert each of these lists would take 2e10 steps. */
static void offsets_that_go_back_and_forth_are_refused_in_linear_time(void) {
    enum { COUNT = 200000 };
    int32_t *offsets = blank(COUNT, sizeof *offsets), *corners = blank(COUNT, sizeof *corners);
    for (int i = 0; i < COUNT; i++) offsets[i] = i % 2 * COUNT, corners[i] = i % 3;
    REFUSED(TFQ_BAD_INDEX, "decrease", "validate", NULL, REALS("vertices", L_VERTICES, L_VERTEX_COUNT, 3),
            TFQ_ARRAY("face_offsets", TFQ_TYPE_INT32, offsets, COUNT, 1), TFQ_ARRAY("face_vertices", TFQ_TYPE_INT32, corners, COUNT, 1));
    free(offsets), free(corners);
}

/* The cost is that of the subset, so a bad entry far from it goes unseen. */
static void only_the_cells_of_a_small_subset_are_converted(void) {
    enum { COUNT = 700 };
    mesh_call stack = stack_call(options_with(1, TFQ_ROW_MAJOR), COUNT);
    double *cell_faces = blank(6 * COUNT, sizeof(double)), chosen[] = {COUNT, 3};
    for (int entry = 0; entry < 6 * COUNT; entry++) cell_faces[entry] = (double)llabs(stack.cell_faces[entry]);
    cell_faces[6 * 400] = NAN;
    tfq_array faces = TFQ_ARRAY("face_vertices", TFQ_TYPE_INT64, stack.face_vertices, 4 * stack.mesh.face_count, 1);
    faces.label = "F";
#define STACK \
    REALS("vertices", stack.vertices, stack.mesh.vertex_count, 3), faces, REALS("cell_faces", cell_faces, 6 * COUNT, 1), \
        TFQ_ARRAY("face_offsets", TFQ_TYPE_INT64, stack.face_offsets, stack.mesh.face_count + 1, 1), \
        TFQ_ARRAY("cell_offsets", TFQ_TYPE_INT64, stack.cell_offsets, COUNT + 1, 1), NUMBER("degree", 2)
    tfq_result *rules = CALL("mesh_rules", &stack.options, STACK, REALS("cells", chosen, 2, 1));
    stack.subset = &(tfq_subset){sizeof(tfq_subset), (int64_t[]){COUNT, 3}, 0, 2};
    CHECK_STATUS(invoke_mesh(CELL_RULES, &stack), TFQ_OK);
    CHECK(rows_of(rules, "weights") == first_node(&stack, 2));
    CHECK(same_doubles(reals(rules, "weights"), stack.weights, first_node(&stack, 2)));
    chosen[1] = 401;
    REFUSED(TFQ_BAD_INDEX, "cell_faces(2401) is NaN", "mesh_rules", &stack.options, STACK, REALS("cells", chosen, 2, 1));
    tfq_result_free(rules), free(cell_faces), release_mesh(&stack);
}

/* A sound call, with one argument left out, reshaped or given a wrong entry, ends with a status and a message. */
static void damage(const char *function, const tfq_array *sound, int64_t count, uint64_t *state) {
    static const double WRONG[] = {-1, 0, 1, 2, 3, 0.5, 5, 400, NAN, INFINITY, -1e300, 3e9};
    tfq_array arguments[12], *damaged = &arguments[random_below(state, count)];
    memcpy(arguments, sound, (size_t)count * sizeof *sound);
    double values[64];
    int32_t integers[64];
    const int64_t length = damaged->rows * damaged->columns, place = random_below(state, length);
    memcpy(values, damaged->data, (size_t)length * sizeof *values);
    damaged->data = values;
    switch (random_below(state, 5)) {
    case 0: *damaged = arguments[--count]; break;
    case 1: damaged->columns = 1 + place, damaged->rows = random_below(state, length / (1 + place) + 1); break;
    case 2: damaged->columns = 0; break;
    case 3: values[place] = WRONG[random_below(state, LENGTH(WRONG))]; break;
    default:
        for (int i = 0; i < length; i++) integers[i] = i == place ? (int32_t)random_below(state, 60) - 20 : (int32_t)values[i];
        damaged->type = TFQ_TYPE_INT32, damaged->data = integers;
        if (strstr(damaged->name, "degree")) integers[place] %= 4;
    }
    tfq_report report = new_report();
    const int32_t status = tfq_call(function, arguments, count, NULL, NULL, &report);
    if (status == TFQ_INTERNAL || (status != TFQ_OK) != (report.message[0] != 0)) fail(__FILE__, __LINE__, function, report.message);
}

static void damaged_arguments_do_no_harm(void) {
    const double points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1}, starts[] = {0, 3, 6, 9, 12, 15, 18, 21};
    const double corners[] = {0, 1, 2, 0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 1, 4, 1, 2, 4, 2, 0, 4}, both[] = {0, 1}, one = 1;
    const double ends[] = {0, 4, 8}, faces[] = {0, 1, 2, 3, 0, 4, 5, 6}, cells[] = {0, 1, 2, 3, 0, 1, 2, 4};
    const double nodes[] = {0.25, 0.25, 0.25, 0.25, 0.25, -0.25}, weights[] = {1.0 / 6, 1.0 / 6};
    const tfq_array vertices = REALS("vertices", points, 5, 3), degree = REALS("degree", &one, 1, 1);
    const tfq_array solid = REALS("face_vertices", corners, 4, 3), some = REALS("cells", both, 2, 1);
    const tfq_array shapes = REALS("cell_vertices", cells, 2, 4);
#define LISTS \
    vertices, REALS("face_offsets", starts, 8, 1), REALS("face_vertices", corners, 21, 1), REALS("cell_offsets", ends, 3, 1), \
        REALS("cell_faces", faces, 8, 1)
    uint64_t state = 1;
    for (int trial = 0; trial < 150; trial++) {
        damage("monomial_moments", ARGUMENTS(vertices, solid, degree, REALS("scale", &one, 1, 1)), &state);
        damage("contains", ARGUMENTS(vertices, solid, REALS("points", nodes, 2, 3)), &state);
        damage("composite_rule", ARGUMENTS(vertices, REALS("simplices", cells, 2, 4), degree), &state);
        damage("edge_rules", ARGUMENTS(vertices, REALS("edges", cells, 4, 2), degree), &state);
        damage("mesh_rules", ARGUMENTS(LISTS, some, REALS("degrees", both, 2, 1)), &state);
        damage("mesh_moments", ARGUMENTS(LISTS, degree, REALS("face_range", both, 2, 1)), &state);
        damage("mesh_geometry", ARGUMENTS(LISTS, REALS("parts", both, 2, 1)), &state);
        damage("validate_mesh", ARGUMENTS(vertices, shapes), &state);
        damage("mesh_refit_rules", ARGUMENTS(vertices, shapes, degree, REALS("nodes", nodes, 2, 3),
                                             REALS("weights", weights, 2, 1), REALS("owners", both, 2, 1)), &state);
    }
}

int main(void) {
    only_the_cells_of_a_small_subset_are_converted();
    damaged_arguments_do_no_harm();
    a_rule_has_the_bits_of_the_typed_call();
    faces_may_be_a_padded_matrix_with_any_strides();
    a_mesh_in_any_form_gets_rules_with_owners();
    a_failed_cell_has_a_status_and_a_message();
    a_result_is_copied_in_the_hosts_type_and_layout();
    a_grid_is_an_argument();
    rows_of_nan_separate_rings();
    bad_arguments_are_named();
    shapes_and_strides_cannot_overflow();
    no_argument_is_taken_for_what_it_is_not();
    an_index_is_not_rounded_to_single_precision();
    offsets_that_go_back_and_forth_are_refused_in_linear_time();
    return 0;
}
