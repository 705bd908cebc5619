// Assembles the mass matrices of a polyhedral mesh, and projects a function onto the polynomials of degree p on
// each cell. The error in L2 falls as h^(p+1).
#include <cmath>
#include <cstdio>

#include "tetrafreeq.hpp"

namespace {

using tfq::Index;
using tfq::Point;
using Vector = std::vector<double>;

double target(const Point &x) { return std::sin(2 * x[0] + x[1]) * std::exp(x[2]); }

// A warped grid on the unit cube. Each block of 2 x 2 x 2 of its boxes is cut into two interlocking cells: the
// box at one corner with its three neighbours, and the rest. Each is nonconvex, with 18 faces.
tfq::Mesh make_mesh(Index blocks) {
    const Index side = 2 * blocks, step[3] = {1, side + 1, (side + 1) * (side + 1)};
    const auto cell_of = [&](const std::array<Index, 3> &box) -> Index {
        for (const Index at : box) {
            if (at < 0 || at >= side) return -1;
        }
        const Index block = box[0] / 2 + blocks * (box[1] / 2 + blocks * (box[2] / 2));
        return 2 * block + (box[0] % 2 + box[1] % 2 + box[2] % 2) / 2;
    };

    std::vector<Point> vertices;
    std::vector<std::vector<Index>> faces, cells(2 * blocks * blocks * blocks);
    for (Index v = 0; v < step[2] * (side + 1); ++v) {
        const std::array<Index, 3> at = {v % step[1], v % step[2] / step[1], v / step[2]};
        const double x = double(at[0]) / side, y = double(at[1]) / side, z = double(at[2]) / side;
        const double bump = x * (1 - x) * y * (1 - y) * z * (1 - z);
        vertices.push_back({x + bump, y + 2 * bump, z + 3 * bump});
        for (int axis = 0; axis < 3; ++axis) {
            auto behind = at;
            --behind[axis];
            if (cell_of(at) == cell_of(behind)) continue;
            for (const Index cell : {cell_of(at), cell_of(behind)}) {
                if (cell >= 0) cells[cell].push_back(faces.size());
            }
            const Index a = step[(axis + 1) % 3], b = step[(axis + 2) % 3];
            faces.push_back({v, v + a, v + a + b, v + b});
        }
    }
    return tfq::Mesh::from_lists(std::move(vertices), faces, cells);
}

// The monomials of (x - center) / h.
Vector basis(const std::vector<tfq::Exponents> &exponents, const Point &x, const Point &center, double h) {
    Vector values(exponents.size(), 1);
    for (std::size_t i = 0; i < values.size(); ++i) {
        for (int axis = 0; axis < 3; ++axis) {
            for (int power = 0; power < exponents[i][axis]; ++power) values[i] *= (x[axis] - center[axis]) / h;
        }
    }
    return values;
}

// Gaussian elimination. Positive weights make a mass matrix positive definite, so it needs no pivoting.
Vector solve(std::vector<Vector> matrix, Vector right) {
    const std::size_t n = right.size();
    for (std::size_t pivot = 0; pivot < n; ++pivot) {
        for (std::size_t row = 0; row < n; ++row) {
            if (row == pivot) continue;
            const double factor = matrix[row][pivot] / matrix[pivot][pivot];
            for (std::size_t column = pivot; column < n; ++column) matrix[row][column] -= factor * matrix[pivot][column];
            right[row] -= factor * right[pivot];
        }
    }
    for (std::size_t row = 0; row < n; ++row) right[row] /= matrix[row][row];
    return right;
}

double squared_error(const tfq::MeshRules &rules, Index cell, const std::vector<tfq::Exponents> &exponents, double h) {
    const Index first = rules.offsets[cell], end = rules.offsets[cell + 1];
    const std::size_t n = exponents.size();
    std::vector<Vector> values, mass(n, Vector(n));
    Vector load(n);
    for (Index q = first; q < end; ++q) {
        const Vector &phi = values.emplace_back(basis(exponents, rules.nodes[q], rules.nodes[first], h));
        const double f = target(rules.nodes[q]);
        for (std::size_t i = 0; i < n; ++i) {
            load[i] += rules.weights[q] * phi[i] * f;
            for (std::size_t j = 0; j < n; ++j) mass[i][j] += rules.weights[q] * phi[i] * phi[j];
        }
    }
    const Vector coefficients = solve(mass, load);

    double sum = 0;
    for (Index q = first; q < end; ++q) {
        double difference = target(rules.nodes[q]);
        for (std::size_t i = 0; i < n; ++i) difference -= coefficients[i] * values[q - first][i];
        sum += rules.weights[q] * difference * difference;
    }
    return sum;
}

double projection_error(const tfq::Mesh &mesh, int p, double h) {
    tfq::Options options;
    options.threads = 0; // one for each core
    // The mass matrix needs degree 2p. Two more also measure the leading term of the error exactly.
    const tfq::MeshRules rules = tfq::mesh_rules(mesh, 2 * p + 2, options);
    const auto exponents = tfq::exponents(p);
    double sum = 0;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) sum += squared_error(rules, cell, exponents, h);
    return std::sqrt(sum);
}

} // namespace

int main() try {
    std::printf("%2s %6s %13s %6s\n", "p", "cells", "L2 error", "order");
    for (int p = 1; p <= 3; ++p) {
        double coarser = 0;
        for (const Index blocks : {1, 2, 4}) {
            const tfq::Mesh mesh = make_mesh(blocks);
            const double error = projection_error(mesh, p, 1.0 / blocks);
            std::printf("%2d %6d %13.6E", p, int(mesh.cell_count()), error);
            if (coarser > 0) std::printf(" %6.2f", std::log2(coarser / error));
            std::printf("\n");
            coarser = error;
        }
    }
} catch (const tfq::Error &error) {
    std::fprintf(stderr, "%s (%s)\n", error.what(), tfq::status_name(error.status()).c_str());
    return 1;
}
