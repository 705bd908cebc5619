// The inputs, the basic results and the exceptions of the C++ interface. Include tetrafreeq.hpp, not this file.
#ifndef TETRAFREEQ_TYPES_HPP
#define TETRAFREEQ_TYPES_HPP

#include <array>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "options.hpp"

namespace tfq {

using Index = std::int64_t;
using Point = std::array<double, 3>;
using Point2 = std::array<double, 2>;
using HalfSpace = std::array<double, 4>; ///< a, b, c and d of a x + b y + c z <= d
using Tetrahedron = std::array<Index, 4>;
using Exponents = std::array<std::int32_t, 3>;
using GridPlanes = std::array<std::vector<double>, 3>; ///< increasing coordinates; in the plane, z is empty

/// In face_neighbors, a side of a face of which it is not known which cell lies there, if any.
inline constexpr Index unknown_cell = TFQ_UNKNOWN_CELL;

namespace detail {

class Call;

template <class T> Index count(const std::vector<T> &items) { return static_cast<Index>(items.size()); }
inline Index list_count(const std::vector<Index> &offsets) { return offsets.empty() ? 0 : count(offsets) - 1; }

inline void flatten(const std::vector<std::vector<Index>> &lists, Index base, std::vector<Index> &offsets,
                    std::vector<Index> &entries) {
    offsets.push_back(base);
    for (const auto &list : lists) {
        entries.insert(entries.end(), list.begin(), list.end());
        offsets.push_back(base + count(entries));
    }
}

} // namespace detail

/// A failed call. what() names the cause and the place.
class Error : public std::runtime_error {
  public:
    Error(Status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    Status status() const noexcept { return status_; }

  private:
    Status status_;
};

/// Memory to reuse from call to call, by one thread at a time: `options.workspace = workspace.get()`.
class Workspace {
  public:
    Workspace() : handle_(tfq_workspace_new(), tfq_workspace_free) {
        if (!handle_) throw std::bad_alloc();
    }
    tfq_workspace *get() const noexcept { return handle_.get(); }

  private:
    std::unique_ptr<tfq_workspace, void (*)(tfq_workspace *)> handle_;
};

/// Face f is face_vertices[face_offsets[f] .. face_offsets[f + 1]). In the plane, the faces are edges.
template <std::size_t D> struct Polytope {
    std::vector<std::array<double, D>> vertices;
    std::vector<Index> face_offsets, face_vertices;
    /// From read_solid: each face's place in names, counted from the index base.
    std::vector<Index> labels{};
    std::vector<std::string> names{};

    /// From a list of vertex numbers for each face.
    static Polytope from_lists(std::vector<std::array<double, D>> vertices,
                               const std::vector<std::vector<Index>> &faces, int index_base = 0) {
        Polytope solid{std::move(vertices), {}, {}};
        detail::flatten(faces, index_base, solid.face_offsets, solid.face_vertices);
        return solid;
    }

    Index face_count() const { return detail::list_count(face_offsets); }
};

using Polyhedron = Polytope<3>;
using Polygon = Polytope<2>;

/// Faces as in a Polyhedron, each stored once. Cell c is cell_faces[cell_offsets[c] .. cell_offsets[c + 1]).
struct Mesh {
    std::vector<Point> vertices;
    std::vector<Index> face_offsets, face_vertices, cell_offsets, cell_faces;
    /// 2 for polygons in the plane z = 0, whose faces are edges.
    int dimension = 3;
    /// Those of tfq_mesh, which make it curved. They are empty in a flat mesh.
    std::vector<Index> element_offsets{}, element_nodes{}, element_orders{}, cell_elements{}, face_elements{};
    std::vector<Index> face_curve_offsets{};
    std::vector<Point> face_curve_points{};

    /// From a list of vertex numbers for each face, and a list of face numbers for each cell.
    static Mesh from_lists(std::vector<Point> vertices, const std::vector<std::vector<Index>> &faces,
                           const std::vector<std::vector<Index>> &cells, int index_base = 0) {
        Mesh mesh{std::move(vertices), {}, {}, {}, {}};
        detail::flatten(faces, index_base, mesh.face_offsets, mesh.face_vertices);
        detail::flatten(cells, index_base, mesh.cell_offsets, mesh.cell_faces);
        return mesh;
    }

    Index face_count() const { return detail::list_count(face_offsets); }
    Index cell_count() const { return detail::list_count(cell_offsets); }
};

/// The cells or faces that a call works on. Results follow this order.
class Subset {
  public:
    static Subset all() { return Subset(); }

    static Subset range(Index first, Index count) {
        Subset subset;
        subset.all_ = false;
        subset.first_ = first;
        subset.count_ = count;
        return subset;
    }

    static Subset list(std::vector<Index> numbers) {
        Subset subset = range(0, detail::count(numbers));
        subset.list_ = std::move(numbers);
        return subset;
    }

  private:
    friend class detail::Call;
    explicit Subset() = default;

    bool all_ = true;
    Index first_ = 0, count_ = 0;
    std::vector<Index> list_;
};

/// One degree for all, or one for each cell or face of the subset.
class Degrees {
  public:
    Degrees(int degree) : common_(degree) {}
    Degrees(std::vector<std::int32_t> degrees) : vary_(true), each_(std::move(degrees)) {}
    Degrees(std::initializer_list<std::int32_t> degrees) : vary_(true), each_(degrees) {}

  private:
    friend class detail::Call;

    bool vary_ = false;
    int common_ = 0;
    std::vector<std::int32_t> each_;
};

/// A grid or a mesh that is prepared for the rules of one shape. Cells are numbered from the index base of that
/// call, and in a grid with x running fastest. It never changes, so copies share it, and so may threads.
class CutGrid {
  public:
    /// Takes charge of a handle from tfq_cut_grid.
    CutGrid(tfq_grid *handle, int index_base) : CutGrid(Handle(handle, tfq_grid_free), index_base) {}

    const tfq_grid *get() const noexcept { return handle_.get(); }
    std::array<Index, 3> shape() const noexcept { return {view_.shape[0], view_.shape[1], view_.shape[2]}; }
    Index cell_count() const noexcept { return view_.cell_count; }
    Index inside_count() const noexcept { return view_.inside_count; }
    std::vector<Index> cut_cells() const { return {view_.cut_cells, view_.cut_cells + view_.cut_count}; }

    /// The cut cells, and those inside that have a face of the solid in a wall.
    std::vector<Index> surface_cells() const {
        return {view_.surface_cells, view_.surface_cells + view_.surface_count};
    }

    CellState state(Index cell) const {
        if (cell < base_ || cell - base_ >= cell_count()) {
            throw Error(Status::BadIndex, "the grid has no cell " + std::to_string(cell));
        }
        return static_cast<CellState>(view_.states[cell - base_]);
    }

  private:
    using Handle = std::shared_ptr<const tfq_grid>;
    friend class detail::Call;

    CutGrid(Handle handle, int index_base) : handle_(std::move(handle)), base_(index_base) {
        view_.size = sizeof view_;
        if (tfq_grid_view(get(), &view_) != TFQ_OK) throw Error(Status::NullPointer, "grid is a null pointer");
    }

    Handle handle_;
    Index base_;
    tfq_grid_cells view_{};
};

/// Values under a name: `components` for the first cell, vertex or node, then as many for the next, and so on.
struct Field {
    std::string name;
    std::vector<double> values;
    Index components = 1;
};

template <class Node> struct BasicRule {
    std::vector<Node> nodes;
    std::vector<double> weights;

    /// The sum of weight * f(node).
    template <class Function> auto integrate(Function &&f) const {
        decltype(weights[0] * f(nodes[0])) sum{};
        for (std::size_t i = 0; i < weights.size(); ++i) sum += weights[i] * f(nodes[i]);
        return sum;
    }
};

template <std::size_t D> using RuleIn = BasicRule<std::array<double, D>>;
using Rule = RuleIn<3>;
using Rule2 = RuleIn<2>;

using Round = tfq_round;

/// The fields of tfq_report.
struct Report {
    Status status = Status::Ok;
    double residual = 0, volume = 0;
    Index failed_count = 0, first_failed = -1;
    std::vector<Round> rounds;
    std::string message;
    double mended = 0;
    Index assumed_cavities = 0;
};

/// Some cells or faces failed. result() is complete for all the others, and its statuses tell which.
template <class Result> class SomeFailed : public Error {
  public:
    SomeFailed(const std::string &message, Result result)
        : Error(Status::SomeFailed, message), result_(std::make_shared<Result>(std::move(result))) {}
    Result &result() const noexcept { return *result_; }

  private:
    std::shared_ptr<Result> result_; // copying an exception must not throw
};

inline std::string version() { return tfq_version(); }
inline int version_number() { return tfq_version_number(); }
inline std::string status_name(Status status) { return tfq_status_name(static_cast<std::int32_t>(status)); }

} // namespace tfq

#endif
