// Files, in C++. They are written beside the program.
#include <fstream>
#include <iterator>

#include "support.hpp"

static bool has(const std::string &path, const char *words) {
    std::ifstream file(path);
    return std::string(std::istreambuf_iterator<char>(file), {}).find(words) != std::string::npos;
}

int main(int, char **argv) {
    const std::string solid = argv[0] + std::string(".obj"), grid = argv[0] + std::string(".vtu");
    for (const int base : {0, 1}) {
        tfq::Options options;
        options.index_base = base;
        std::ofstream(solid) << "v 0 0 0\nv 2 0 0\nv 0 3 0\nv 0 0 5\nf 1 3 2\nf 1 2 4\nf 1 4 3\ng lid\nf 2 3 4\n";
        const tfq::Polyhedron read = tfq::read_solid(solid, options);
        CHECK(read.labels == std::vector<Index>{base, base, base, base + 1});
        CHECK(read.names == std::vector<std::string>{"", "lid"});
        const tfq::Rule rule = tfq::rule(tfq::read_solid(solid, options), 1, options);
        CHECK(near(rule.integrate([](const Point &p) { return p[0]; }), 2.5));

        tfq::write_mesh(grid, three_cells(base), {{"p", {1, 2, 3}}}, {{"u", std::vector<double>(10), 2}}, options);
        CHECK(has(grid, "<CellData Scalars=\"p\">") && has(grid, "\"u\" NumberOfComponents=\"2\""));
        const tfq::OwnedMesh mesh = tfq::read_mesh(grid, options);
        CHECK(mesh.cell_numbers == std::vector<Index>{base, base + 1, base + 2} && mesh.face_count() == 7);
        const tfq::MeshRules last = tfq::mesh_rules(mesh, tfq::Subset::list({base + 2}), tfq::Kind::Default, 0, options);
        CHECK(near(last.weights.at(0), 2.0 / 6));

        CHECK(tfq::read_mesh(grid, "p", options).cell_labels == std::vector<Index>{1, 2, 3});

        std::ofstream(grid) << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n"
                               "2\n2 5 \"base\"\n3 9 \"mild steel\"\n$EndPhysicalNames\n"
                               "$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 0 3 0\n4 0 0 5\n$EndNodes\n"
                               "$Elements\n2\n1 2 1 5 1 2 3\n2 4 1 9 1 2 3 4\n$EndElements\n";
        const tfq::OwnedMesh labeled = tfq::read_mesh(grid, options);
        CHECK(labeled.face_labels == std::vector<Index>{0, 0, 0, 5} && labeled.cell_label_values.at(0) == 9);
        CHECK(labeled.cell_label_names == std::vector<std::string>{"mild steel"});

        tfq::write_rule(grid, rule.nodes, rule.weights, {{"again", rule.weights}});
        CHECK(has(grid, "Name=\"weight\"") && has(grid, "Name=\"again\""));
    }
    CHECK_THROWS(BadFile, "use read_solid", tfq::read_mesh(solid));
    CHECK_THROWS(CannotAccessFile, "absent", tfq::read_solid(solid + " absent"));
    CHECK_THROWS(BadArgument, "zero byte", tfq::read_solid(solid + '\0'));
    CHECK_THROWS(BadArgument, "each of 3 cells", tfq::write_mesh(grid, three_cells(0), {{"p", {1, 2}}}));
    CHECK_THROWS(BadArgument, "1 weights for 2 nodes", tfq::write_rule(grid, std::vector<tfq::Point2>(2), {1}));
    return summary();
}
