// Every function of the C++ wrapper, against closed forms.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>

#include "tetrafreeq.hpp"

namespace {

using tfq::Index;
using tfq::Point;
using tfq::Status;

int passed = 0, failed = 0;

void check(bool holds, const char *text, int line) {
    ++(holds ? passed : failed);
    if (!holds) std::fprintf(stderr, "%s:%d: %s\n", __FILE__, line, text);
}
#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __LINE__)

template <class Call> bool throws(Status status, const char *words, Call call) {
    try {
        call();
    } catch (const tfq::Error &error) {
        if (error.status() == status && std::string(error.what()).find(words) != std::string::npos) return true;
        std::fprintf(stderr, "%s: %s\n", tfq::status_name(error.status()).c_str(), error.what());
    }
    return false;
}
#define CHECK_THROWS(status, words, ...) CHECK(throws(Status::status, words, [&] { __VA_ARGS__; }))

bool near(double value, double exact) { return std::abs(value - exact) <= 1e-13 * std::max(1.0, std::abs(exact)); }
double xxyz(const Point &p) { return p[0] * p[0] * p[1] * p[2]; }
double sum(const std::vector<double> &values, Index from, Index to) {
    return std::accumulate(values.begin() + from, values.begin() + to, 0.0);
}

// [0, 2] x [0, 2] x [0, 3] without x > 1, y > 1.
const double prism_xxyz = (8.0 / 3 * 2 - 7.0 / 3 * 1.5) * 4.5;
tfq::Polyhedron prism(int base = 0) {
    std::vector<Point> vertices;
    for (const double z : {0, 3}) {
        vertices.insert(vertices.end(), {{0, 0, z}, {2, 0, z}, {2, 1, z}, {1, 1, z}, {1, 2, z}, {0, 2, z}});
    }
    std::vector<std::vector<Index>> faces(2);
    for (Index i = 0; i < 6; ++i) {
        const Index a = base + i, b = base + (i + 1) % 6;
        faces[0].push_back(a);
        faces[1].push_back(a + 6);
        faces.push_back({a, b, b + 6, a + 6});
    }
    return tfq::Polyhedron::from_lists(vertices, faces, base);
}

// Tetrahedra of volumes 1/6 and 2/6 above and below face 0, with an open cell between them.
tfq::Mesh three_cells(int base) {
    std::vector<std::vector<Index>> faces = {{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}, {0, 1, 4}, {1, 2, 4}, {2, 0, 4}};
    std::vector<std::vector<Index>> cells = {{0, 1, 2, 3}, {1, 2, 3}, {0, 4, 5, 6}};
    for (auto *lists : {&faces, &cells}) {
        for (auto &list : *lists) std::for_each(list.begin(), list.end(), [&](Index &number) { number += base; });
    }
    return tfq::Mesh::from_lists({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, -2}}, faces, cells, base);
}

void library() {
    CHECK(tfq::version_number() == TFQ_VERSION_NUMBER && tfq::version() == tfq_version());
    CHECK(tfq::status_name(Status::OpenSurface) == "open_surface");
    CHECK(tfq::rule_size(4) == 35 && tfq::polygon_rule_size(4) == 15 && tfq::tetrahedron_rule_size(2) == 4);
    CHECK_THROWS(BadDegree, "-1", tfq::rule_size(-1));
}

void rules_on_a_solid() {
    tfq::Report report;
    const tfq::Rule rule = tfq::rule(prism(), 4, {}, &report), compact = tfq::compact_rule(prism(), 4);
    const tfq::Rule box = tfq::box_rule(prism(), 4), star = tfq::star_rule(prism(), 4);
    for (const auto *each : {&rule, &compact, &box, &star}) {
        CHECK(each->nodes.size() == each->weights.size() && near(each->integrate(xxyz), prism_xxyz));
    }
    CHECK(compact.nodes.size() < rule.nodes.size() && rule.nodes.size() <= 35);
    CHECK(Index(box.nodes.size()) == tfq::box_rule_size(4));
    CHECK(report.status == Status::Ok && near(report.volume, 9) && !report.rounds.empty() && report.message.empty());

    tfq::Options from_one;
    from_one.index_base = 1;
    CHECK(tfq::rule(prism(1), 4, from_one).weights == rule.weights);

    const tfq::Compressed compressed = tfq::compress_rule(star.nodes, star.weights, 4);
    CHECK(compressed.indices.size() <= 35 && near(compressed.integrate(xxyz), prism_xxyz));
    CHECK(star.nodes.at(compressed.indices.back()) == compressed.nodes.back());
}

void other_rules() {
    const tfq::Rule composite = tfq::composite_rule(three_cells(0).vertices, {{0, 1, 2, 3}, {0, 1, 2, 4}}, 4);
    CHECK(near(composite.integrate(xxyz), (1 - 4) * 2.0 / 5040));
    const tfq::Rule2 polygon = tfq::polygon_rule({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}, 3);
    CHECK(near(polygon.integrate([](const tfq::Point2 &p) { return p[0] * p[0] * p[1]; }), prism_xxyz / 4.5));
}

void moments_and_queries() {
    CHECK(tfq::exponents(1) == std::vector<tfq::Exponents>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    const auto monomials = tfq::monomial_moments(prism(), 1, {1, 0, 1}, {2, 1, 3});
    CHECK(monomials.size() == 4 && near(monomials[1], -0.75) && near(monomials[2], 7.5) && near(monomials[3], 1.5));
    const auto chebyshev = tfq::chebyshev_moments(prism(), 1);
    CHECK(chebyshev.values.size() == 4 && near(chebyshev.values[1], -1.5));
    CHECK(chebyshev.low == Point{0, 0, 0} && chebyshev.high == Point{2, 2, 3});

    const tfq::Properties found = tfq::validate(prism());
    CHECK(near(found.volume, 9) && near(found.area, 30) && near(found.diameter, std::sqrt(17.0)));
    CHECK(near(found.centroid[0], 5.0 / 6) && near(found.centroid[2], 1.5) && found.high == Point{2, 2, 3});
    CHECK(near(found.inertia[0][1], 1) && near(found.inertia[2][2], 5.5));
    CHECK(tfq::contains(prism(), {{0.5, 1.5, 1}, {1.5, 1.5, 1}}) == std::vector<bool>{true, false});
    CHECK(tfq::contains(prism(), {}).empty());
}

void refusals() {
    const std::vector<tfq::Tetrahedron> many(100000, {0, 1, 2, 3});
    CHECK_THROWS(TooLarge, "over the limit", tfq::composite_rule(three_cells(0).vertices, many, 100));
    tfq::Polyhedron open = prism(), cut_short = prism();
    open.face_offsets.pop_back();
    cut_short.face_vertices.pop_back();
    tfq::Report report;
    CHECK_THROWS(OpenSurface, "", tfq::rule(open, 2, {}, &report));
    CHECK(report.status == Status::OpenSurface && !report.message.empty());
    CHECK_THROWS(BadIndex, "face_vertices has 35", tfq::rule(cut_short, 2, {}, &report));
    CHECK(report.status == Status::BadIndex);
    CHECK_THROWS(BadIndex, "face_vertices has 35", tfq::validate(cut_short));
    CHECK_THROWS(NoVolume, "", tfq::rule({}, 2));
    CHECK_THROWS(BadDegree, "21", tfq::rule(prism(), 21));
    CHECK_THROWS(BadDegree, "-1", tfq::star_rule(prism(), -1));
    CHECK_THROWS(BadDegree, "-2", tfq::exponents(-2));
    CHECK_THROWS(BadArgument, "2 weights", tfq::compress_rule({{0, 0, 0}}, {1, 1}, 1));
    tfq::Options options;
    options.flatness = 1;
    CHECK_THROWS(BadOption, "flatness", tfq::rule(prism(), 2, options));
    options.growth = 1;
    CHECK_THROWS(BadOption, "growth", tfq::rule(prism(), 2, options));
}

void callbacks() {
    tfq::Options options;
    std::vector<Point> candidates;
    options.candidates = tfq::Candidates::Halton;
    options.initial_points = 400;
    options.receive_candidates = [&](std::vector<Point> points) { candidates = std::move(points); };
    tfq::Report report;
    const tfq::Rule rule = tfq::rule(prism(), 3, options, &report);
    CHECK(report.rounds.at(0).points_tried == 400 && report.rounds.back().points_inside == Index(candidates.size()));
    CHECK(std::count(candidates.begin(), candidates.end(), rule.nodes.back()) == 1);

    options.progress = [](double) { return true; };
    CHECK_THROWS(Cancelled, "", tfq::rule(prism(), 6, options));

    options.progress = [](double) -> bool { throw tfq::Error(Status::Internal, "from progress"); };
    CHECK_THROWS(Internal, "from progress", tfq::rule(prism(), 6, options, &report));
    CHECK(report.status == Status::Cancelled);
    options.threads = 2;
    CHECK_THROWS(Internal, "from progress", tfq::mesh_rules(three_cells(0), 6, options));

    options.progress = nullptr;
    options.receive_candidates = [](std::vector<Point>) { throw tfq::Error(Status::Internal, "from candidates"); };
    CHECK_THROWS(Internal, "from candidates", tfq::rule(prism(), 3, options));
}

void meshes(int base) {
    const tfq::Mesh mesh = three_cells(base);
    tfq::Options options;
    options.index_base = base;
    options.threads = 2;
    const auto good = tfq::Subset::list({base + 2, base});

    const tfq::MeshRules rules = tfq::mesh_rules(mesh, good, tfq::Kind::Compact, {1, 4}, options);
    CHECK(rules.offsets == std::vector<Index>{base, base + 1, base + Index(rules.nodes.size())});
    CHECK(near(rules.weights[0], 2.0 / 6) && near(sum(rules.weights, 1, rules.weights.size()), 1.0 / 6));

    tfq::Report report;
    try {
        tfq::mesh_rules(mesh, 2, options, &report);
    } catch (const tfq::SomeFailed<tfq::MeshRules> &error) {
        const tfq::MeshRules &rest = error.result();
        CHECK(rest.statuses == std::vector<Status>{Status::Ok, Status::OpenSurface, Status::Ok});
        CHECK(rest.offsets[1] == rest.offsets[2] && near(sum(rest.weights, 0, rest.weights.size()), 0.5));
    }
    CHECK(report.status == Status::SomeFailed && report.failed_count == 1 && report.first_failed == base + 1);
    CHECK_THROWS(SomeFailed, "", tfq::mesh_rules(mesh, 2, options));
    CHECK_THROWS(SomeFailed, "", tfq::face_signs(mesh, tfq::Subset::all(), options));

    const tfq::FaceRules faces = tfq::face_rules(mesh, tfq::Subset::range(base, 2), 2, options);
    CHECK(faces.normals.size() == faces.nodes.size() && near(sum(faces.weights, 0, faces.offsets[1] - base), 0.5));
    CHECK(near(faces.normals.front()[2], 1) && near(faces.normals.back()[1], -1));
    CHECK(tfq::face_rules(mesh, 2, options).statuses.size() == 7);
    CHECK(tfq::face_signs(mesh, good, options).signs == std::vector<std::int32_t>{1, -1, -1, -1, -1, 1, 1, 1});

    const auto none = tfq::Subset::list({});
    CHECK(tfq::mesh_rules(mesh, none, tfq::Kind::Box, 2, options).offsets == std::vector<Index>{base});
    CHECK(tfq::face_signs(mesh, none, options).signs.empty() && tfq::mesh_rules({}, 2, options).nodes.empty());
    CHECK_THROWS(BadArgument, "2 degrees", tfq::mesh_rules(mesh, {1, 2}, options));
    CHECK_THROWS(BadDegree, "21", tfq::mesh_rules(mesh, good, tfq::Kind::Default, {1, 21}, options));
    CHECK_THROWS(BadIndex, "range", tfq::face_rules(mesh, tfq::Subset::range(base, INT64_MAX), 2, options));
    CHECK_THROWS(BadIndex, "9", tfq::face_signs(mesh, tfq::Subset::list({9}), options));
}

} // namespace

int main() {
    library();
    rules_on_a_solid();
    other_rules();
    moments_and_queries();
    refusals();
    callbacks();
    meshes(0);
    meshes(1);
    std::printf("C++: %d passed, %d failed\n", passed, failed);
    return failed != 0;
}
