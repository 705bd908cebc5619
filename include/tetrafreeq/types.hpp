// The inputs, options, results and exceptions of the C++ interface. Include tetrafreeq.hpp, not this file.
#ifndef TETRAFREEQ_TYPES_HPP
#define TETRAFREEQ_TYPES_HPP

#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "../tetrafreeq.h"

namespace tfq {

using Index = std::int64_t;
using Point = std::array<double, 3>;
using Point2 = std::array<double, 2>;
using Tetrahedron = std::array<Index, 4>;
using Exponents = std::array<std::int32_t, 3>;

enum class Status : std::int32_t {
    Ok = TFQ_OK,
    NullPointer = TFQ_NULL_POINTER,
    BadArgument = TFQ_BAD_ARGUMENT,
    BadOption = TFQ_BAD_OPTION,
    BadDegree = TFQ_BAD_DEGREE,
    BadIndex = TFQ_BAD_INDEX,
    NotFinite = TFQ_NOT_FINITE,
    CapacityTooSmall = TFQ_CAPACITY_TOO_SMALL,
    TooLarge = TFQ_TOO_LARGE,
    OpenSurface = TFQ_OPEN_SURFACE,
    NoVolume = TFQ_NO_VOLUME,
    SelfIntersection = TFQ_SELF_INTERSECTION,
    NotStarShaped = TFQ_NOT_STAR_SHAPED,
    NoRule = TFQ_NO_RULE,
    Cancelled = TFQ_CANCELLED,
    OutOfMemory = TFQ_OUT_OF_MEMORY,
    SomeFailed = TFQ_SOME_FAILED,
    Internal = TFQ_INTERNAL,
};

enum class Candidates : std::int32_t {
    Chords = TFQ_CANDIDATES_CHORDS,
    Halton = TFQ_CANDIDATES_HALTON,
    Grid = TFQ_CANDIDATES_GRID,
    Random = TFQ_CANDIDATES_RANDOM,
};

enum class Extraction : std::int32_t {
    DeviationMaximization = TFQ_EXTRACTION_DEVIATION_MAXIMIZATION,
    LawsonHanson = TFQ_EXTRACTION_LAWSON_HANSON,
    PivotedQr = TFQ_EXTRACTION_PIVOTED_QR,
};

enum class InstructionSet : std::int32_t {
    Best = TFQ_INSTRUCTION_SET_BEST,
    Portable = TFQ_INSTRUCTION_SET_PORTABLE,
    Avx2 = TFQ_INSTRUCTION_SET_AVX2,
    Avx512 = TFQ_INSTRUCTION_SET_AVX512,
    Neon = TFQ_INSTRUCTION_SET_NEON,
};

enum class Kind : std::int32_t { Default = TFQ_KIND_DEFAULT, Compact = TFQ_KIND_COMPACT, Box = TFQ_KIND_BOX };

namespace detail {

inline const tfq_options &defaults() {
    static const tfq_options options = [] {
        tfq_options result{};
        tfq_options_init(&result, sizeof result);
        return result;
    }();
    return options;
}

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

/// The fields of tfq_options, with the library's defaults.
struct Options {
    int index_base = detail::defaults().index_base;
    Candidates candidates = static_cast<Candidates>(detail::defaults().candidates);
    Extraction extraction = static_cast<Extraction>(detail::defaults().extraction);
    int max_rounds = detail::defaults().max_rounds;
    int effort = detail::defaults().effort;
    int threads = detail::defaults().threads;
    InstructionSet instruction_set = static_cast<InstructionSet>(detail::defaults().instruction_set);
    std::int64_t initial_points = detail::defaults().initial_points;
    std::int64_t seed = detail::defaults().seed;
    double growth = detail::defaults().growth;
    double tolerance = detail::defaults().tolerance;
    double flatness = detail::defaults().flatness;
    /// Hears the share of the work done, and returns true to cancel. If a callback throws, the call is
    /// cancelled, and the exception is thrown again once the library has returned.
    std::function<bool(double done)> progress;
    std::function<void(std::vector<Point> points)> receive_candidates;
};

/// Face f is face_vertices[face_offsets[f] .. face_offsets[f + 1]).
struct Polyhedron {
    std::vector<Point> vertices;
    std::vector<Index> face_offsets, face_vertices;

    /// From a list of vertex numbers for each face.
    static Polyhedron from_lists(std::vector<Point> vertices, const std::vector<std::vector<Index>> &faces,
                                 int index_base = 0) {
        Polyhedron solid{std::move(vertices), {}, {}};
        detail::flatten(faces, index_base, solid.face_offsets, solid.face_vertices);
        return solid;
    }

    Index face_count() const { return detail::list_count(face_offsets); }
};

/// Faces as in a Polyhedron, each stored once. Cell c is cell_faces[cell_offsets[c] .. cell_offsets[c + 1]).
struct Mesh {
    std::vector<Point> vertices;
    std::vector<Index> face_offsets, face_vertices, cell_offsets, cell_faces;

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

namespace detail {
class Call;
}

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

using Rule = BasicRule<Point>;
using Rule2 = BasicRule<Point2>;

struct Compressed : Rule {
    std::vector<Index> indices; ///< each node's place in the input
};

/// The nodes of the subset's i-th cell are those from offsets[i] up to offsets[i + 1].
struct MeshRules : Rule {
    std::vector<Index> offsets;
    std::vector<Status> statuses;
};

struct FaceRules : MeshRules {
    std::vector<Point> normals; ///< at each node, by the right-hand rule of the face as it is stored
};

struct FaceSigns {
    /// For each face of each cell in turn: 1 if its normal leaves the cell, -1 if it enters, 0 if it does not count.
    std::vector<std::int32_t> signs;
    std::vector<Status> statuses;
};

struct ChebyshevMoments {
    std::vector<double> values;
    Point low, high;
};

struct Properties {
    double volume, area, diameter;
    Point centroid;
    std::array<Point, 3> inertia; ///< about the centroid, at density 1
    Point low, high;
};

using Round = tfq_round;

/// The fields of tfq_report.
struct Report {
    Status status = Status::Ok;
    double residual = 0, volume = 0;
    Index failed_count = 0, first_failed = -1;
    std::vector<Round> rounds;
    std::string message;
};

/// A failed call. what() names the cause and the place.
class Error : public std::runtime_error {
  public:
    Error(Status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    Status status() const noexcept { return status_; }

  private:
    Status status_;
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

} // namespace tfq

#endif
