/* The options fill, open_patch and normal_degree, and groups of faces. */
#include "call.h"

/* A tetrahedron of volume 36, and one of volume 4.5 that has a corner of volume 1/6 beyond the first's face x = 0. */
static const double VERTICES[] = {0, 0, 0, 6, 0, 0, 0, 6, 0, 0, 0, 6, 2, 0, 0, -1, 0, 0, 2, 3, 0, 2, 0, 3};
static const int64_t OFFSETS[] = {0, 3, 6, 9, 12, 15, 18, 21, 24};
static const int64_t CORNERS[] = {0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2, 4, 5, 6, 4, 7, 5, 5, 7, 6, 4, 6, 7};
#define FACES REALS("vertices", VERTICES, 8, 3), INDICES("face_offsets", OFFSETS), INDICES("face_vertices", CORNERS)

static void bodies_that_overlap_need_the_union(void) {
    tfq_options options = options_with(0, TFQ_ROW_MAJOR);
    tfq_report report = new_report();
    REFUSED(TFQ_SELF_INTERSECTION, "set fill to union", "validate", &options, FACES);
    options.fill = TFQ_FILL_UNION;
    CHECK_STATUS(tfq_validate(VERTICES, 8, OFFSETS, CORNERS, 8, &options, NULL, &report), TFQ_OK);
    CHECK_CLOSE(report.volume, 36 + 1.0 / 6);
    options.fill = 2;
    REFUSED(TFQ_BAD_OPTION, "fill is 2", "validate", &options, FACES);
}

static void a_group_of_faces_gets_one_rule(void) {
    const int64_t groups[] = {5, 5, 5, 5, 0, 0, 0, 0}, too_few[] = {1};
    tfq_options options = options_with(0, TFQ_ROW_MAJOR);
    options.normal_degree = 2;
    tfq_result *rules = CALL("face_rules", &options, FACES, INDICES("groups", groups), NUMBER("degree", 2));
    double sum = 0;
    for (int64_t node = 0; node < rows_of(rules, "weights"); node++)
        sum += reals(rules, "weights")[node] * reals(rules, "normals")[3 * node] * reals(rules, "normals")[3 * node + 1];
    CHECK_CLOSE(sum, 6 * sqrt(3));
    CHECK(rows_of(rules, "numbers") == 1 && indices(rules, "numbers")[0] == 5 && indices(rules, "owners")[0] == 5);
    tfq_result_free(rules);
    REFUSED(TFQ_BAD_ARGUMENT, "each face needs one", "face_rules", NULL, FACES, INDICES("groups", too_few), NUMBER("degree", 2));
    options.normal_degree = 3;
    REFUSED(TFQ_BAD_OPTION, "normal_degree is 3", "validate", &options, FACES);
}

static void an_open_patch_has_surface_rules(void) {
    const double planes[] = {-1, 2, 7};
    tfq_options options = options_with(0, TFQ_ROW_MAJOR);
    options.open_patch = 1;
    tfq_result *grid = CALL("cut_grid", &options, REALS("vertices", VERTICES, 8, 3),
                            TFQ_ARRAY("face_vertices", TFQ_TYPE_INT64, CORNERS, 2, 3), REALS("x", planes, 3, 1),
                            REALS("y", planes, 3, 1), REALS("z", planes, 3, 1));
    tfq_result *rules = CALL("grid_surface_rules", NULL, array_of(grid, "grid"), NUMBER("degree", 1));
    CHECK_CLOSE(integral(rules, 1, 0, 0), 72);
    tfq_result_free(grid), tfq_result_free(rules);
}

int main(void) {
    an_open_patch_has_surface_rules();
    bodies_that_overlap_need_the_union();
    a_group_of_faces_gets_one_rule();
    return 0;
}
