/* Level sets of any order, through tfq_call. */
#include "call.h"

static const double PI = 3.14159265358979323846, PLANES[] = {0, 0.5, 1.5};

int main(void) {
    tfq_result *background = CALL("background_of_planes", NULL, REALS("x", PLANES, 3, 1), REALS("y", PLANES, 3, 1));
    tfq_result *found = CALL("level_set_nodes", NULL, array_of(background, "grid"), NUMBER("order", 2));
    CHECK(rows_of(found, "nodes") == 36 && indices(found, "offsets")[1] == 9);

    /* An eighth of the unit disc. */
    double values[2][36];
    for (int i = 0; i < 36; i++) {
        const double x = reals(found, "nodes")[2 * i], y = reals(found, "nodes")[2 * i + 1];
        values[0][i] = x * x + y * y - 1;
        values[1][i] = y - x;
    }
    tfq_result *cut = CALL("cut_grid", NULL, array_of(background, "grid"), REALS("values", values, 72, 1),
                           NUMBER("count", 2), NUMBER("order", 2));
    tfq_result *rules = CALL("grid_rules", NULL, array_of(cut, "grid"), NUMBER("degree", 2));
    CHECK_CLOSE(integral(rules, 0, 0, 0), PI / 8);
    CHECK_CLOSE(integral(rules, 1, 1, 0), 1.0 / 16);

    REFUSED(TFQ_BAD_ARGUMENT, "has 72 values", "cut_grid", NULL, array_of(background, "grid"),
            REALS("values", values, 72, 1), NUMBER("order", 2));
    REFUSED(TFQ_BAD_ARGUMENT, "give one shape", "cut_grid", NULL, array_of(background, "grid"),
            REALS("vertices", values, 3, 2), NUMBER("order", 2));
    tfq_result *results[] = {background, found, cut, rules};
    for (int i = 0; i < LENGTH(results); i++) tfq_result_free(results[i]);
    return 0;
}
