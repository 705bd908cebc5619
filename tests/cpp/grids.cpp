// Cut grids, level sets and clipping.
#include "support.hpp"

namespace {

const tfq::GridPlanes planes = {{{0, 1, 1.5, 3}, {0, 1, 2}, {-1, 3}}};

void test_grid(int base) {
    tfq::Options options;
    options.index_base = base;
    options.space = tfq::Space::Tensor;
    const tfq::CutGrid grid = tfq::cut_grid(prism(base), planes, options);
    CHECK(grid.shape() == std::array<Index, 3>{3, 2, 1} && grid.cell_count() == 6 && grid.inside_count() == 0);
    CHECK(grid.state(base) == tfq::CellState::Cut && grid.state(base + 4) == tfq::CellState::Outside);
    CHECK(grid.cut_cells() == std::vector<Index>{base, base + 1, base + 2, base + 3});
    CHECK(grid.surface_cells() == grid.cut_cells());
    CHECK(near(tfq::grid_fractions(grid, tfq::Subset::list({base + 2}), options).at(0), 0.25));
    CHECK(near(tfq::grid_rules(grid, 2, options).integrate(xxyz), prism_xxyz));

    const auto some =
        tfq::grid_rules(grid, tfq::Subset::range(base + 3, 2), tfq::Kind::Compact, {1, 2}, false, options);
    CHECK(some.offsets[2] == some.offsets[1] && some.statuses[1] == Status::Ok);
    CHECK(near(some.integrate([](const Point &p) { return p[1]; }), 4.5));

    const auto surface = tfq::grid_surface_rules(grid, 1, options);
    double flux = 0;
    for (std::size_t i = 0; i < surface.nodes.size(); ++i) {
        flux += surface.weights[i] * surface.nodes[i][0] * surface.normals[i][0];
    }
    CHECK(near(flux, 9) && near(surface.integrate([](const Point &) { return 1.0; }), 30));

    CHECK_THROWS(BadIndex, "no cell", grid.state(base + 6));
    CHECK_THROWS(BadIndex, "the grid has 6 cells", tfq::grid_surface_rules(grid, tfq::Subset::list({9}), 1, options));
    CHECK_THROWS(BadArgument, "must increase", tfq::cut_grid(prism(base), {{{0, 1}, {1, 1}, {0, 1}}}, options));

    tfq::Options open;
    open.open_patch = true;
    const auto patch = tfq::Polyhedron::from_lists({{0, 0, 1}, {3, 0, 1}, {0, 2, 1}}, {{0, 1, 2}});
    CHECK(near(tfq::grid_surface_rules(tfq::cut_grid(patch, planes, open), 1).integrate([](const Point &p) { return p[0]; }), 3));
}

double sum(const std::vector<double> &weights) {
    double total = 0;
    for (double weight : weights) total += weight;
    return total;
}

// The unit square is the left half of one of two cells, and has its right side in the wall between them.
void test_the_plane() {
    const auto square = tfq::Polygon::from_lists({{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}});
    tfq::Options options;
    options.beyond = 1;
    const tfq::CutGrid grid = tfq::cut_grid(square, {{{-1, 1, 2}, {0, 1}, {}}});
    const auto surface = tfq::grid_surface_rules(grid, tfq::Subset::all(), tfq::Kind::Default, {5, 6, 5, 7}, 1, options);
    CHECK(surface.labels == std::vector<Index>{5, 5, 6, 7} && surface.beyond == std::vector<Index>{-1, -1, 1, 0});
    options.side = tfq::Side::Outside;
    CHECK(near(sum(tfq::grid_rules(grid, 1, options).weights), 2));
    const tfq::WallRules walls = tfq::grid_wall_rules(grid, tfq::Subset::range(1, 2), 1, options);
    CHECK(near(sum(walls.weights), 1) && walls.cells.at(0) == std::array<Index, 2>{1, -1} && walls.normals[0][0] == 1);
    CHECK_THROWS(BadArgument, "1 labels for 4 faces",
                 tfq::grid_surface_rules(grid, tfq::Subset::all(), tfq::Kind::Default, {5}, 1));
}

void test_a_mesh() {
    const auto mesh = tfq::mesh_from_cells({{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 6}}, {0, 4}, {0, 1, 2, 3});
    const tfq::CutGrid grid = tfq::cut_background(prism(), tfq::background_of_mesh(mesh));
    CHECK(grid.cell_count() == 1 && near(sum(tfq::grid_rules(grid, 2).weights), 3.5));
}

void test_solids() {
    CHECK(near(tfq::validate(tfq::clip(prism(), {{0, 0, 1, 1}, {-1, -1, 0, -2}})).volume, 1));
    CHECK(tfq::clip(prism(), {{1, 0, 0, 0}}).face_count() == 0);
    std::vector<double> values;
    for (int vertex = 0; vertex < 24; ++vertex) values.push_back(planes[0][vertex % 4] - 1.25);
    CHECK(near(tfq::validate(tfq::level_set_solid(values, planes)).volume, 10));
    CHECK_THROWS(BadArgument, "2 values for the 4 by 3 by 2", tfq::level_set_solid({1, 2}, planes));
}

} // namespace

int main() {
    test_grid(0);
    test_grid(1);
    test_the_plane();
    test_a_mesh();
    test_solids();
    return summary();
}
