/* Isoparametric cells and Bezier sides, through tfq_call and in a tfq_mesh. */
#include "call.h"

/* A triangle with a parabola for its lowest side, which adds 0.4 to its area of 2. */
static const double TRIANGLE[] = {0, 0, 0, 2, 0, 0, 0, 2, 0, 1, -0.3, 0, 1, 1, 0, 0, 1, 0};
static const int64_t NODES[] = {0, 1, 2, 3, 4, 5}, OFFSETS[] = {0, 6};
#define ELEMENT REALS("vertices", TRIANGLE, 6, 3), INDICES("cell_offsets", OFFSETS), INDICES("cell_vertices", NODES)

/* The same parabola as a curve. */
static const double PARABOLA[] = {2, 0, 1, 1, -0.6, 1, 0, 0, 1};
static const int64_t THREE[] = {0, 3};
#define CURVE INDICES("curve_offsets", THREE), REALS("curve_points", PARABOLA, 3, 3)

/* The area of the first cell of a result, by the call with the caller's buffers. */
static double typed_area(const tfq_result *made) {
#define FIELD(name) .name = tfq_result_data(made, #name, NULL)
    tfq_mesh mesh = {.size = sizeof mesh, .vertex_count = 6, .face_count = 3, .cell_count = 1, .dimension = 2,
                     FIELD(vertices), FIELD(face_offsets), FIELD(face_vertices), FIELD(cell_offsets), FIELD(cell_faces),
                     FIELD(element_offsets), FIELD(element_nodes), FIELD(element_orders), FIELD(cell_elements),
                     FIELD(face_elements), FIELD(face_curve_offsets), FIELD(face_curve_points)};
    mesh.element_count = mesh.element_orders != NULL;
    double nodes[3 * 6], weights[6], area = 0;
    int64_t offsets[2];
    CHECK_STATUS(tfq_mesh_rules(&mesh, NULL, TFQ_KIND_COMPACT, 2, NULL, NULL, nodes, weights, 6, offsets, NULL, NULL), TFQ_OK);
    for (int64_t node = 0; node < offsets[1]; node++) area += weights[node];
    return area;
}

int main(void) {
    tfq_result *element = CALL("mesh_from_cells", NULL, ELEMENT, NUMBER("order", 2));
    CHECK_CLOSE(typed_area(element), 2.4);
    REFUSED(TFQ_BAD_ARGUMENT, "cell 0: it has 6 nodes", "mesh_from_cells", NULL, ELEMENT, NUMBER("order", 3));

    tfq_result *polygons = CALL("mesh_from_polygons", NULL, REALS("vertices", TRIANGLE, 6, 3), INDICES("cell_offsets", THREE),
                                INDICES("cell_vertices", NODES), CURVE);
    CHECK_CLOSE(typed_area(polygons), 2.4);

    const double corners[] = {0, 0, 2, 0, 0, 2};
    tfq_result *rule = CALL("polygon_rule", NULL, REALS("vertices", corners, 3, 2), CURVE, NUMBER("degree", 1));
    CHECK_CLOSE(integral(rule, 1, 0, 0), 4.0 / 3 + 0.4);
    tfq_result_free(element), tfq_result_free(polygons), tfq_result_free(rule);
    return 0;
}
