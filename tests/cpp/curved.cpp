// Isoparametric cells and Bezier sides, in C++.
#include "support.hpp"

int main() {
    // A triangle with a parabola for its lowest side, which adds 0.4 to its area of 2.
    const std::vector<tfq::Point> nodes = {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {1, -0.3, 0}, {1, 1, 0}, {0, 1, 0}};
    const tfq::OwnedMesh element = tfq::mesh_from_cells_of_order(nodes, {0, 6}, {0, 1, 2, 3, 4, 5}, {2});
    CHECK(near(tfq::mesh_geometry(element).cell_volume[0], 2.4));
    CHECK(near(tfq::mesh_geometry(tfq::mesh_from_partition(element, {0})).cell_volume[0], 2.4));
    CHECK_THROWS(BadArgument, "curved", tfq::edge_rules(element, {{0, 1}}, 2));

    const std::vector<tfq::Point2> corners = {{0, 0}, {2, 0}, {0, 2}};
    const std::vector<tfq::Point> parabola = {{2, 0, 1}, {1, -0.6, 1}, {0, 0, 1}};
    const tfq::OwnedMesh polygon = tfq::mesh_with_curves(tfq::mesh_from_polygons(corners, {0, 3}, {0, 1, 2}), {0, 3}, parabola);
    CHECK(near(tfq::mesh_geometry(polygon).cell_volume[0], 2.4));
    const tfq::Rule2 rule = tfq::polygon_rule_with_curves({corners}, {0, 3}, parabola, tfq::Kind::Compact, 3);
    CHECK(near(rule.integrate([](const tfq::Point2 &p) { return p[0]; }), 4.0 / 3 + 0.4));
    return summary();
}
