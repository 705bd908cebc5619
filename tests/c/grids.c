/* Cut grids, level sets and clipping, in both index bases and layouts. */
#include "call.h"

/* x + y + z <= 1 in the first octant. */
static const double VERTICES[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
static const int64_t OFFSETS[] = {0, 3, 6, 9, 12}, CORNERS[] = {0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3};
/* Of the six cells, the first is inside and the third outside. */
static const double X[] = {0, 0.25, 1, 2}, Y[] = {0, 0.25, 1}, Z[] = {0, 0.5};
enum { CELL_COUNT = 6 };

static tfq_polyhedron tetrahedron(const tfq_options *options) {
    return (tfq_polyhedron){sizeof(tfq_polyhedron),       laid_out(options, VERTICES, 4, 3), 4,
                            rebased(options, OFFSETS, 5), rebased(options, CORNERS, 12),     4};
}

#define SOLID(s) (s).vertices, (s).vertex_count, (s).face_offsets, (s).face_vertices, (s).face_count

static void test_states(const tfq_grid *grid, const tfq_options *options) {
    const int8_t states[] = {TFQ_CELL_STATE_INSIDE, TFQ_CELL_STATE_CUT, TFQ_CELL_STATE_OUTSIDE,
                             TFQ_CELL_STATE_CUT,    TFQ_CELL_STATE_CUT, TFQ_CELL_STATE_OUTSIDE};
    tfq_grid_cells view = {.size = sizeof view};
    CHECK_STATUS(tfq_grid_view(grid, &view), TFQ_OK);
    CHECK(view.shape[0] == 3 && view.shape[1] == 2 && view.shape[2] == 1 && view.cell_count == CELL_COUNT);
    CHECK(memcmp(view.states, states, sizeof states) == 0 && view.inside_count == 1);
    CHECK(view.cut_count == 3 && view.cut_cells[1] == 3 + options->index_base);
    CHECK(view.surface_count == 4 && view.surface_cells[0] == options->index_base);
    double fractions[CELL_COUNT];
    CHECK_STATUS(tfq_grid_fractions(grid, NULL, options, fractions, NULL), TFQ_OK);
    CHECK(fractions[0] == 1 && fractions[2] == 0);
    CHECK_CLOSE(fractions[4], 1.0 / 48 / (0.75 * 0.75 * 0.5));
}

static void test_rules(const tfq_grid *grid, const tfq_options *options) {
    const int32_t one[] = {0, 0, 0}, z[] = {0, 0, 1};
    const int64_t base = options->index_base;
    int64_t offsets[CELL_COUNT + 1],
        capacity = tfq_grid_rules_capacity(grid, NULL, TFQ_KIND_COMPACT, 2, NULL, 1, options);
    int32_t statuses[CELL_COUNT];
    CHECK(capacity == 8 + 3 * 27 &&
          tfq_grid_rules_capacity(grid, NULL, TFQ_KIND_COMPACT, 2, NULL, 0, options) == 3 * 27);
    const int64_t room = tfq_grid_surface_rules_capacity(grid, NULL, 1, NULL, options);
    CHECK(room == 4 * 4 * 8);
    double *nodes = blank(3 * room, sizeof(double)), *weights = blank(room, sizeof(double));
    double *normals = blank(3 * room, sizeof(double));

    tfq_report report = new_report();
    CHECK_STATUS(tfq_grid_rules(grid, NULL, TFQ_KIND_COMPACT, 2, NULL, 1, options, nodes, weights, capacity - 1,
                                offsets, statuses, &report),
                 TFQ_CAPACITY_TOO_SMALL);
    CHECK(report.needed_capacity == capacity && is_blank(nodes, 3 * room, sizeof(double)));
    CHECK_STATUS(tfq_grid_rules(grid, NULL, TFQ_KIND_COMPACT, 2, NULL, 1, options, nodes, weights, capacity, offsets,
                                statuses, &report),
                 TFQ_OK);
    CHECK(offsets[0] == base && offsets[1] == base + 8 && offsets[3] == offsets[2] && statuses[2] == TFQ_OK);
    CHECK_CLOSE(report.volume, 7.0 / 48);
    CHECK_CLOSE(rule_sum(options, nodes, weights, capacity, offsets[CELL_COUNT] - base, 3, z), 11.0 / 384);

    const int64_t list[] = {base + 4, base};
    const int32_t degrees[] = {0, 1};
    const tfq_subset cells = {sizeof cells, list, 0, 2};
    CHECK_STATUS(
        tfq_grid_surface_rules(grid, &cells, 9, degrees, options, nodes, weights, normals, room, offsets, NULL, NULL),
        TFQ_OK);
    CHECK_CLOSE(rule_sum(options, nodes, weights, room, offsets[2] - base, 3, one), (1 + sqrt(3)) / 8 + 5.0 / 16);
    double flux = 0;
    for (int64_t node = offsets[1] - base; node < offsets[2] - base; node++)
        flux += weights[node] * normals[place(options, room, 3, node, 2)];
    CHECK_CLOSE(flux, -1.0 / 16);

    const tfq_subset beyond = {sizeof beyond, NULL, base + 1, CELL_COUNT};
    CHECK(tfq_grid_surface_rules_capacity(grid, &beyond, 1, NULL, options) == -1);
    CHECK_STATUS(tfq_grid_rules(grid, &beyond, 0, 1, NULL, 1, options, nodes, weights, room, offsets, NULL, NULL),
                 TFQ_BAD_INDEX);
    CHECK_STATUS(tfq_grid_rules(grid, NULL, 0, 1, NULL, 2, options, nodes, weights, room, offsets, NULL, NULL),
                 TFQ_BAD_ARGUMENT);
    CHECK_STATUS(tfq_grid_rules(NULL, NULL, 0, 1, NULL, 1, options, nodes, weights, room, offsets, NULL, NULL),
                 TFQ_NULL_POINTER);
    free(nodes), free(weights), free(normals);
}

static void test_negligible_cell(tfq_polyhedron solid, const tfq_options *options) {
    const double x[] = {0.25, 1}, z[] = {0.5 - 1e-16, 1};
    tfq_grid *grid = NULL;
    CHECK_STATUS(tfq_cut_grid(SOLID(solid), x, 2, x, 2, z, 2, options, &grid, NULL), TFQ_OK);
    double nodes[3 * 8], weights[8];
    int64_t offsets[2];
    int32_t status;
    tfq_report report = new_report();
    CHECK_STATUS(tfq_grid_rules(grid, NULL, 0, 1, NULL, 1, options, nodes, weights, 8, offsets, &status, &report),
                 TFQ_OK);
    CHECK(status == TFQ_NO_VOLUME && offsets[1] == offsets[0] && report.failed_count == 0);
    tfq_grid_free(grid);
}

/* Frees the solid. */
static double volume_of(tfq_solid *solid, const tfq_options *options) {
    tfq_polyhedron view = {.size = sizeof view};
    tfq_properties properties = {.size = sizeof properties};
    CHECK_STATUS(tfq_solid_view(solid, &view), TFQ_OK);
    if (view.face_count > 0) CHECK_STATUS(tfq_validate(SOLID(view), options, &properties, NULL), TFQ_OK);
    tfq_solid_free(solid);
    return properties.volume;
}

static void test_solids(tfq_polyhedron solid, const tfq_options *options) {
    const double rows[] = {0, 0, 1, 0.5, -1, 0, 0, -0.5}, nothing[] = {1, 0, 0, 0};
    double *planes = laid_out(options, rows, 2, 4), values[4 * 3 * 2];
    tfq_solid *made = NULL;
    CHECK_STATUS(tfq_clip(SOLID(solid), planes, -1, options, &made, NULL), TFQ_BAD_ARGUMENT);
    CHECK(made == NULL);
    CHECK_STATUS(tfq_clip(SOLID(solid), planes, 2, options, &made, NULL), TFQ_OK);
    const double corner = volume_of(made, options);
    CHECK_CLOSE(corner, 1.0 / 48);
    CHECK_STATUS(tfq_clip(SOLID(solid), nothing, 1, options, &made, NULL), TFQ_OK);
    CHECK(volume_of(made, options) == 0);
    free(planes);

    for (int vertex = 0; vertex < LENGTH(values); vertex++) values[vertex] = X[vertex % 4] - Y[vertex / 4 % 3];
    CHECK_STATUS(tfq_level_set_solid(values, X, 4, Y, 3, Z, 2, options, &made, NULL), TFQ_OK);
    const double wedge = volume_of(made, options);
    CHECK_CLOSE(wedge, 0.25);
    CHECK_STATUS(tfq_level_set_solid(NULL, X, 4, Y, 3, Z, 2, options, &made, NULL), TFQ_NULL_POINTER);
}

/* The tetrahedron cuts a mesh of one cell, which is twice as tall. */
static void test_a_mesh(void) {
    const double tall[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2};
    const int64_t cell_offsets[] = {0, 4}, cell_vertices[] = {0, 1, 2, 3}, labels[] = {1, 1, 1, 2};
    tfq_options options = options_with(0, TFQ_ROW_MAJOR);
    tfq_result *background = CALL("background_of_mesh", &options, REALS("vertices", tall, 4, 3),
                                  INDICES("cell_offsets", cell_offsets), INDICES("cell_vertices", cell_vertices));
    tfq_result *grid = CALL("cut_grid", &options, REALS("vertices", VERTICES, 4, 3), INDICES("face_offsets", OFFSETS),
                            INDICES("face_vertices", CORNERS), array_of(background, "grid"));
    tfq_result_free(background);
    tfq_result *surface =
        CALL("grid_surface_rules", &options, array_of(grid, "grid"), NUMBER("degree", 0), INDICES("labels", labels));
    const int64_t last = rows_of(surface, "weights") - 1;
    CHECK(indices(surface, "labels")[last] == 2);
    CHECK_CLOSE(reals(surface, "weights")[last], sqrt(0.75));
    options.side = TFQ_SIDE_OUTSIDE;
    tfq_result *walls = CALL("grid_wall_rules", &options, array_of(grid, "grid"), NUMBER("degree", 1));
    CHECK_CLOSE(integral(walls, 0, 0, 0), 2.5);
    CHECK(indices(walls, "cells")[0] == 0 && indices(walls, "cells")[1] == -1);
    REFUSED(TFQ_BAD_OPTION, "one surface", "grid_surface_rules", &options, array_of(grid, "grid"), NUMBER("degree", 0));
    tfq_result_free(walls), tfq_result_free(surface), tfq_result_free(grid);
}

int main(void) {
    test_a_mesh();
    for (int32_t variant = 0; variant < 4; variant++) {
        tfq_options options = options_with(variant % 2, variant / 2 ? TFQ_COLUMN_MAJOR : TFQ_ROW_MAJOR);
        options.space = TFQ_SPACE_TENSOR;
        options.threads = 1 + variant % 2;
        const tfq_polyhedron solid = tetrahedron(&options);
        const double falling[] = {1, 0};
        tfq_grid *grid = NULL;
        tfq_report report = new_report();
        CHECK_STATUS(tfq_cut_grid(SOLID(solid), X, 4, Y, 3, falling, 2, &options, &grid, &report), TFQ_BAD_ARGUMENT);
        CHECK(grid == NULL && strstr(report.message, "along z must increase"));
        CHECK_STATUS(tfq_cut_grid(SOLID(solid), X, 4, Y, 3, Z, 2, &options, &grid, &report), TFQ_OK);
        test_states(grid, &options);
        test_rules(grid, &options);
        tfq_grid_free(grid);
        test_negligible_cell(solid, &options);
        test_solids(solid, &options);
        free((void *)solid.vertices), free((void *)solid.face_offsets), free((void *)solid.face_vertices);
    }
    tfq_grid_free(NULL);
    return 0;
}
