/* The functions on one solid, in the plane: the vertices have two columns, and the faces are edges. */
#include "call.h"

/* The L of [0,2]x[0,2] without [1,2]x[1,2]. Its edges come in any order and turn both ways. */
static const double VERTICES[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};
static const int32_t EDGES[] = {0, 1, 3, 2, 1, 2, 5, 0, 3, 4, 5, 4}, TRIANGLES[] = {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5};
#define CORNERS REALS("vertices", VERTICES, 6, 2)
#define SIDES TFQ_ARRAY("face_vertices", TFQ_TYPE_INT32, EDGES, 6, 2)

static double exact(int32_t i, int32_t j) {
    return (pow(2, i + j + 2) - (pow(2, i + 1) - 1) * (pow(2, j + 1) - 1)) / ((i + 1) * (j + 1));
}

/* Checks a rule of degree 4, frees it, and returns its number of nodes. */
static int64_t checked_size(tfq_result *rule) {
    const int64_t count = rows_of(rule, "nodes");
    CHECK(array_of(rule, "nodes").columns == 2);
    for (int64_t node = 0; node < count; node++) CHECK(reals(rule, "weights")[node] > 0);
    for (int32_t i = 0; i <= 4; i++)
        for (int32_t j = 0; i + j <= 4; j++) CHECK_CLOSE(integral(rule, i, j, 0), exact(i, j));
    tfq_result_free(rule);
    return count;
}

static void every_rule_is_exact(void) {
    const tfq_array degree = NUMBER("degree", 4);
    CHECK(checked_size(CALL("rule", NULL, CORNERS, SIDES, degree)) <= 15);
    CHECK(checked_size(CALL("compact_rule", NULL, CORNERS, SIDES, degree)) <= 8);
    CHECK(checked_size(CALL("polygon_rule", NULL, CORNERS, degree, NUMBER("kind", TFQ_KIND_COMPACT))) <= 8);
    checked_size(CALL("star_rule", NULL, CORNERS, SIDES, degree));
    checked_size(CALL("composite_rule", NULL, CORNERS, TFQ_ARRAY("simplices", TFQ_TYPE_INT32, TRIANGLES, 4, 3), degree));
    tfq_result *dense = CALL("dense_rule", NULL, CORNERS, SIDES, degree);
    tfq_result *small = CALL("compress_rule", NULL, array_of(dense, "nodes"), array_of(dense, "weights"), degree);
    tfq_result *again = CALL("refit_rule", NULL, CORNERS, SIDES, degree, array_of(small, "nodes"), array_of(small, "weights"));
    checked_size(dense);
    CHECK(checked_size(again) == checked_size(small));
}

static void queries_have_two_columns(void) {
    const double points[] = {0.5, 1.5, 1.5, 1.5}, half_plane[] = {0, 1, 1.5};
    tfq_result *found = CALL("validate", NULL, CORNERS, SIDES);
    CHECK_CLOSE(*reals(found, "volume"), 3);
    CHECK_CLOSE(*reals(found, "area"), 8);
    CHECK_CLOSE(reals(found, "centroid")[1], 5.0 / 6);
    tfq_result *moments = CALL("monomial_moments", NULL, CORNERS, SIDES, NUMBER("degree", 2));
    CHECK(rows_of(moments, "moments") == 6 && array_of(moments, "exponents").columns == 2);
    CHECK_CLOSE(reals(moments, "moments")[4], exact(1, 1));
    tfq_result *tested = CALL("contains", NULL, CORNERS, SIDES, REALS("points", points, 2, 2));
    CHECK(memcmp(tfq_result_data(tested, "inside", NULL), "\1\0", 2) == 0);
    tfq_result *clipped = CALL("clip", NULL, CORNERS, SIDES, REALS("planes", half_plane, 1, 3));
    tfq_result *left = CALL("validate", NULL, array_of(clipped, "vertices"), array_of(clipped, "face_offsets"),
                            array_of(clipped, "face_vertices"));
    CHECK_CLOSE(*reals(left, "volume"), 2.5);
    tfq_result *results[] = {found, moments, tested, clipped, left};
    for (int i = 0; i < LENGTH(results); i++) tfq_result_free(results[i]);
}

int main(void) {
    every_rule_is_exact();
    queries_have_two_columns();
    return 0;
}
