/* The options source and power. */
#include "call.h"

static const double VERTICES[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1};
static const int64_t OFFSETS[] = {0, 4, 7, 10, 13, 16}, CORNERS[] = {0, 1, 2, 3, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
#define PYRAMID REALS("vertices", VERTICES, 5, 3), INDICES("face_offsets", OFFSETS), INDICES("face_vertices", CORNERS)

int main(void) {
    tfq_options options;
    CHECK_STATUS(tfq_options_init(&options, sizeof options), TFQ_OK);
    options.source[2] = 1;
    options.power = -1;

    /* Three such pyramids make the unit cube, with their tips at a corner. */
    double nodes[3 * 20], weights[20], sum = 0;
    int64_t count;
    CHECK_STATUS(tfq_rule(VERTICES, 5, OFFSETS, CORNERS, 5, 3, &options, nodes, weights, 20, &count, NULL), TFQ_OK);
    for (int64_t node = 0; node < count; node++) sum += weights[node];
    CHECK_CLOSE(3 * sum, 1.5 * log(2 + sqrt(3)) - atan(1));

    REFUSED(TFQ_BAD_OPTION, "cannot have a source", "star_rule", &options, PYRAMID, NUMBER("degree", 2));
    options.power = -3;
    REFUSED(TFQ_BAD_OPTION, "cannot be integrated", "rule", &options, PYRAMID, NUMBER("degree", 2));
    return 0;
}
