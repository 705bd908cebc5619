/* Composite, compressed and polygon rules, in both layouts and from both index bases. */
#include "support.h"

enum { DEGREE = 3, TETRAHEDRON_COUNT = 6 };

static const double CUBE[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
static const int64_t TETRAHEDRA[TETRAHEDRON_COUNT][4] = {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7},
                                                         {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}};

/* The integral of x z^2 over the cube is 1/6. */
static const int32_t POWERS[] = {1, 0, 2};

static void compression_keeps_nodes(const tfq_options *options, const double *input_nodes,
                                    const double *input_weights, int64_t input_count) {
    int64_t capacity = tfq_rule_size(DEGREE), count = -1;
    double *nodes = blank(3 * capacity, sizeof *nodes), *weights = blank(capacity, sizeof *weights);
    int64_t *indices = blank(capacity, sizeof *indices);
#define COMPRESS(weights_in, count_in, capacity)                                                             \
    tfq_compress_rule(input_nodes, weights_in, count_in, DEGREE, options, nodes, weights, indices, capacity, \
                      &count, NULL)
    CHECK_STATUS(COMPRESS(NULL, input_count, capacity), TFQ_NULL_POINTER);
    CHECK_STATUS(COMPRESS(input_weights, -1, capacity), TFQ_BAD_ARGUMENT);
    CHECK_STATUS(COMPRESS(input_weights, INT64_MAX, capacity), TFQ_TOO_LARGE);
    CHECK_STATUS(COMPRESS(input_weights, input_count, 2), TFQ_CAPACITY_TOO_SMALL);
    CHECK(count == -1 && is_blank(indices, capacity, sizeof *indices) &&
          is_blank(weights, capacity, sizeof *weights));

    CHECK_STATUS(COMPRESS(input_weights, input_count, capacity), TFQ_OK);
    CHECK_CLOSE(rule_sum(options, nodes, weights, capacity, count, 3, POWERS), 1.0 / 6);
    for (int64_t node = 0; node < count; node++)
        for (int axis = 0; axis < 3; axis++)
            CHECK(nodes[place(options, capacity, 3, node, axis)] ==
                  input_nodes[place(options, input_count, 3, indices[node] - options->index_base, axis)]);
    free(indices);
    indices = NULL;
    CHECK_STATUS(COMPRESS(input_weights, input_count, capacity), TFQ_OK);
    free(nodes);
    free(weights);
}

static void composite_rule_is_exact(const tfq_options *options) {
    int64_t capacity = TETRAHEDRON_COUNT * tfq_tetrahedron_rule_size(DEGREE), count = -1;
    double *vertices = laid_out(options, CUBE, 8, 3);
    double *nodes = blank(3 * capacity, sizeof *nodes), *weights = blank(capacity, sizeof *weights);
    int64_t *corners = blank(4 * TETRAHEDRON_COUNT, sizeof *corners);
    for (int row = 0; row < TETRAHEDRON_COUNT; row++)
        for (int corner = 0; corner < 4; corner++)
            corners[place(options, TETRAHEDRON_COUNT, 4, row, corner)] =
                TETRAHEDRA[row][corner] + options->index_base;
#define COMPOSITE(vertex_count, tetrahedra, tetrahedron_count, degree)                                \
    tfq_composite_rule(vertices, vertex_count, tetrahedra, tetrahedron_count, degree, options, nodes, \
                       weights, capacity, &count, NULL)
    CHECK_STATUS(COMPOSITE(7, corners, TETRAHEDRON_COUNT, DEGREE), TFQ_BAD_INDEX);
    CHECK_STATUS(COMPOSITE(8, NULL, TETRAHEDRON_COUNT, DEGREE), TFQ_NULL_POINTER);
    CHECK_STATUS(COMPOSITE(8, corners, INT64_MAX / 2, DEGREE), TFQ_TOO_LARGE);
    CHECK_STATUS(COMPOSITE(8, corners, TETRAHEDRON_COUNT, TFQ_MAX_COMPOSITE_DEGREE + 1), TFQ_BAD_DEGREE);
    CHECK_STATUS(COMPOSITE(8, corners, TETRAHEDRON_COUNT, DEGREE + 1), TFQ_CAPACITY_TOO_SMALL);
    CHECK(count == -1 && is_blank(nodes, 3 * capacity, sizeof *nodes));

    CHECK_STATUS(COMPOSITE(8, corners, TETRAHEDRON_COUNT, DEGREE), TFQ_OK);
    CHECK(count == capacity);
    CHECK_CLOSE(rule_sum(options, nodes, weights, capacity, count, 3, POWERS), 1.0 / 6);
    compression_keeps_nodes(options, nodes, weights, count);
    free(vertices);
    free(nodes);
    free(weights);
    free(corners);
}

static void polygon_rule_is_exact(const tfq_options *options) {
    const double l_shape[] = {0, 0, 0, 2, 1, 2, 1, 1, 3, 1, 3, 0};
    int64_t capacity = tfq_polygon_rule_size(DEGREE) + 1, count = -1;
    double *vertices = laid_out(options, l_shape, 6, 2);
    double *nodes = blank(2 * capacity, sizeof *nodes), *weights = blank(capacity, sizeof *weights);
#define POLYGON(vertex_count, degree) \
    tfq_polygon_rule(vertices, vertex_count, degree, options, nodes, weights, capacity, &count, NULL)
    CHECK_STATUS(POLYGON(-6, DEGREE), TFQ_BAD_ARGUMENT);
    CHECK_STATUS(POLYGON(6, -1), TFQ_BAD_DEGREE);
    CHECK_STATUS(POLYGON(2, DEGREE), TFQ_NO_VOLUME);
    CHECK(count == -1 && is_blank(nodes, 2 * capacity, sizeof *nodes));

    const int32_t xxy[] = {2, 1};
    CHECK_STATUS(POLYGON(6, DEGREE), TFQ_OK);
    CHECK(count < capacity);
    CHECK_CLOSE(rule_sum(options, nodes, weights, capacity, count, 2, xxy), 9 * 0.5 + 1.5 / 3);
    free(vertices);
    free(nodes);
    free(weights);
}

int main(void) {
    for (int convention = 0; convention < 4; convention++) {
        tfq_options options = options_with(convention / 2, convention % 2);
        composite_rule_is_exact(&options);
        polygon_rule_is_exact(&options);
    }
    return 0;
}
