// The enumerations and the options of the C++ interface. Written by tools/bindings.py. Do not edit.
#ifndef TETRAFREEQ_OPTIONS_HPP
#define TETRAFREEQ_OPTIONS_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "../tetrafreeq.h"

namespace tfq {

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
    CannotAccessFile = TFQ_CANNOT_ACCESS_FILE,
    BadFile = TFQ_BAD_FILE,
    MovedTooFar = TFQ_MOVED_TOO_FAR,
};

enum class Space : std::int32_t {
    Total = TFQ_SPACE_TOTAL,
    Tensor = TFQ_SPACE_TENSOR,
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

enum class Kind : std::int32_t {
    Default = TFQ_KIND_DEFAULT,
    Compact = TFQ_KIND_COMPACT,
    Box = TFQ_KIND_BOX,
};

enum class EdgeKind : std::int32_t {
    Gauss = TFQ_EDGE_KIND_GAUSS,
    Lobatto = TFQ_EDGE_KIND_LOBATTO,
};

enum class CellState : std::int32_t {
    Outside = TFQ_CELL_STATE_OUTSIDE,
    Inside = TFQ_CELL_STATE_INSIDE,
    Cut = TFQ_CELL_STATE_CUT,
};

enum class Type : std::int32_t {
    Float64 = TFQ_TYPE_FLOAT64,
    Float32 = TFQ_TYPE_FLOAT32,
    Int8 = TFQ_TYPE_INT8,
    Uint8 = TFQ_TYPE_UINT8,
    Int16 = TFQ_TYPE_INT16,
    Uint16 = TFQ_TYPE_UINT16,
    Int32 = TFQ_TYPE_INT32,
    Uint32 = TFQ_TYPE_UINT32,
    Int64 = TFQ_TYPE_INT64,
    Uint64 = TFQ_TYPE_UINT64,
    Bool = TFQ_TYPE_BOOL,
    Text = TFQ_TYPE_TEXT,
    Grid = TFQ_TYPE_GRID,
};

/// The fields of tfq_options, with the library's defaults.
struct Options {
    int index_base = 0;
    Candidates candidates = Candidates::Chords;
    Extraction extraction = Extraction::DeviationMaximization;
    int max_rounds = TFQ_MAX_ROUNDS;
    int effort = 3;
    int threads = 1;
    InstructionSet instruction_set = InstructionSet::Best;
    std::int64_t initial_points = 0;
    std::int64_t seed = 0;
    double growth = 4;
    double tolerance = 1e-14;
    double flatness = 0;
    /// Hears the share of the work done, and returns true to cancel. If a callback throws, the call is
    /// cancelled, and the exception is thrown again once the library has returned.
    std::function<bool(double done)> progress{};
    std::function<void(std::vector<std::array<double, 3>> points)> receive_candidates{};
    double mend = 5e-3;
    Space space = Space::Total;
    std::array<int, 3> axis_degrees = {-1, -1, -1};
    tfq_workspace *workspace = nullptr;
    double uncertainty = -1;
};

namespace detail {

// All but the callbacks.
inline tfq_options c_options(const Options &options) {
    tfq_options c{};
    tfq_options_init(&c, sizeof c);
    c.index_base = options.index_base;
    c.candidates = static_cast<std::int32_t>(options.candidates);
    c.extraction = static_cast<std::int32_t>(options.extraction);
    c.max_rounds = options.max_rounds;
    c.effort = options.effort;
    c.threads = options.threads;
    c.instruction_set = static_cast<std::int32_t>(options.instruction_set);
    c.initial_points = options.initial_points;
    c.seed = options.seed;
    c.growth = options.growth;
    c.tolerance = options.tolerance;
    c.flatness = options.flatness;
    c.mend = options.mend;
    c.space = static_cast<std::int32_t>(options.space);
    for (std::size_t i = 0; i < 3; ++i) c.axis_degrees[i] = options.axis_degrees[i];
    c.workspace = options.workspace;
    c.uncertainty = options.uncertainty;
    return c;
}

} // namespace detail
} // namespace tfq

#endif
