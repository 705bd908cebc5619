// The options source and power, in C++.
#include "support.hpp"

int main() {
    tfq::Options options;
    options.source = {1, 0, 0};
    options.power = -1;
    const std::vector<tfq::Point2> square = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    CHECK(near(tfq::polygon_rule(square, 3, options).integrate([](const tfq::Point2 &) { return 1.0; }), 2 * std::asinh(1.0)));

    options.power = -2;
    const auto squared = [](const Point &p) { return (p[0] - 1) * (p[0] - 1) + p[1] * p[1] + p[2] * p[2]; };
    CHECK(near(tfq::rule(prism(), 2, options).integrate(squared), 9));
    CHECK_THROWS(BadOption, "cannot be integrated", tfq::polygon_rule(square, 3, options));
    return summary();
}
