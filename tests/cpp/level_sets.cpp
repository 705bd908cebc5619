// Level sets of any order.
#include "support.hpp"

int main() {
    const double pi = 3.14159265358979323846;
    const tfq::CutGrid background = tfq::background_of_planes({{{0, 0.5, 1.5}, {0, 1}, {0, 1}}});
    const auto found = tfq::level_set_nodes(background, 2);
    CHECK(found.offsets == std::vector<Index>{0, 27, 54});

    std::vector<double> values;
    for (const Point &p : found.nodes) values.push_back(p[0] * p[0] + p[1] * p[1] + p[2] * p[2] - 1);
    const tfq::CutGrid grid = tfq::cut_by_level_set(values, 1, 2, background);
    CHECK(near(tfq::grid_rules(grid, 1).integrate([](const Point &p) { return p[2]; }), pi / 16));
    CHECK(near(tfq::grid_surface_rules(grid, 0).integrate([](const Point &) { return 1.0; }), pi / 2));
    CHECK_THROWS(BadArgument, "has 54 values", tfq::cut_by_level_set(values, 1, 3, background));
    return summary();
}
