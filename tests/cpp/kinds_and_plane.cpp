// Every call that makes rules takes a kind, and every call on a solid takes a polygon.
#include "support.hpp"

namespace {

using tfq::Kind;
using tfq::Point2;

// The base of the prism.
const tfq::Polygon letter = tfq::Polygon::from_lists({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}},
                                                     {{0, 1}, {2, 1}, {2, 3}, {3, 4}, {5, 4}, {5, 0}});
const double letter_xxy = prism_xxyz / 4.5;
double xxy(const Point2 &p) { return p[0] * p[0] * p[1]; }
double one(const Point &) { return 1; }

void kinds() {
    CHECK(tfq::rule(prism(), Kind::Dense, 4).nodes == tfq::dense_rule(prism(), 4).nodes);
    const tfq::Polyhedron solid = prism();
    const tfq::Mesh mesh{solid.vertices, solid.face_offsets, solid.face_vertices, {0, 8}, {0, 1, 2, 3, 4, 5, 6, 7}};
    const tfq::CutGrid grid = tfq::cut_grid(solid, {{{0, 0.7, 3}, {0, 1.5, 2}, {-1, 4}}});
    const auto all = tfq::Subset::all();
    for (const Kind kind : {Kind::Default, Kind::Compact, Kind::Dense}) {
        CHECK(near(tfq::rule(solid, kind, 4).integrate(xxyz), prism_xxyz));
        CHECK(near(tfq::mesh_rules(mesh, all, kind, 4).integrate(xxyz), prism_xxyz));
        CHECK(near(tfq::grid_rules(grid, all, kind, 4).integrate(xxyz), prism_xxyz));
        CHECK(near(tfq::face_rules(mesh, all, kind, 2).integrate(one), 30));
        CHECK(near(tfq::grid_surface_rules(grid, all, kind, 2).integrate(one), 30));
        CHECK(near(tfq::polygon_rule(letter.vertices, kind, 3).integrate(xxy), letter_xxy));
        CHECK(near(tfq::polygon_rule_with_holes({letter.vertices}, kind, 3).integrate(xxy), letter_xxy));
    }
    CHECK(tfq::polygon_rule(letter.vertices, Kind::Compact, 6).weights.size() <= 15);
}

void rules_in_the_plane() {
    const tfq::Rule2 star = tfq::star_rule(letter, 3), compact = tfq::compact_rule(letter, 3);
    const tfq::Rule2 composite = tfq::composite_rule(letter.vertices, {{0, 1, 2}, {0, 2, 3}, {0, 3, 4}, {0, 4, 5}}, 3);
    const tfq::Compressed2 compressed = tfq::compress_rule(star.nodes, star.weights, 3);
    for (const tfq::Rule2 &rule :
         {tfq::rule(letter, 3), compact, tfq::dense_rule(letter, 3), star, composite, tfq::Rule2(compressed)}) {
        CHECK(near(rule.integrate(xxy), letter_xxy));
    }
    tfq::Polygon taller = letter;
    for (Point2 &vertex : taller.vertices) vertex[1] *= 1.001;
    CHECK(near(tfq::refit_rule(taller, 3, compact.nodes, compact.weights).integrate(xxy), letter_xxy * 1.001 * 1.001));
}

void questions_in_the_plane() {
    CHECK(tfq::space_size<2>(2) == 6 && tfq::exponents<2>(2).at(4) == std::array<std::int32_t, 2>{1, 1});
    CHECK(near(tfq::monomial_moments(letter, 2, {0, 0}, {1, 1}).at(4), 1.75));
    const tfq::ChebyshevMoments2 chebyshev = tfq::chebyshev_moments(letter, 1);
    CHECK(near(chebyshev.values.at(1), -0.5) && chebyshev.high == Point2{2, 2});
    const tfq::Properties2 found = tfq::validate(letter);
    CHECK(near(found.volume, 3) && near(found.area, 8) && near(found.centroid[1], 5.0 / 6));
    CHECK(tfq::contains(letter, {{0.5, 1.5}, {1.5, 1.5}}) == std::vector<bool>{true, false});
    CHECK(near(tfq::validate(tfq::clip(letter, {{-1, -1, -2}})).volume, 1));

    const tfq::OwnedMesh flat = tfq::mesh_from_cells({{0, 0, 0}, {2, 0, 0}, {0, 3, 0}}, {0, 3}, {0, 1, 2});
    CHECK(flat.dimension == 2 && near(tfq::mesh_rules(flat, 1).integrate(one), 3));
}

// A tetrahedron of volume 36, and one of volume 1/6 at a place. Both turn outward.
tfq::Polyhedron two_bodies(double x) {
    return tfq::Polyhedron::from_lists(
        {{0, 0, 0}, {6, 0, 0}, {0, 6, 0}, {0, 0, 6}, {x, 1, 1}, {x + 1, 1, 1}, {x, 2, 1}, {x, 1, 2}},
        {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}, {4, 6, 5}, {4, 5, 7}, {5, 6, 7}, {4, 7, 6}});
}

void what_is_assumed() {
    tfq::Report report;
    CHECK(near(tfq::validate(two_bodies(1), {}, &report).volume, 36 - 1.0 / 6) && report.assumed_cavities == 1);
    const tfq::Polyhedron pricked = two_bodies(-1 + std::sqrt(1e-7));
    tfq::Options options;
    options.uncertainty = 0;
    CHECK_THROWS(SelfIntersection, "", tfq::validate(pricked, options));
    options.uncertainty = 1e-3;
    CHECK(std::abs(tfq::validate(pricked, options, &report).volume - 36 - 1.0 / 6) < 1e-6);
}

void unions_and_groups() {
    tfq::Options options;
    options.fill = tfq::Fill::Union;
    CHECK(near(tfq::rule(two_bodies(-0.5), 2, options).integrate(one), 36 + 7.0 / 48));

    const tfq::OwnedMesh square = tfq::mesh_from_cells({{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}}, {0, 4}, {0, 1, 2, 3});
    options.normal_degree = 2;
    const tfq::GroupRules rules = tfq::face_group_rules(square, {9, 0, -9, 9}, 2, options);
    CHECK(rules.numbers == std::vector<tfq::Index>{9} && near(rules.integrate(one), 6));
}

} // namespace

int main() {
    kinds();
    rules_in_the_plane();
    questions_in_the_plane();
    what_is_assumed();
    unions_and_groups();
    return summary();
}
