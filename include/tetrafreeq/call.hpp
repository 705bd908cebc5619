// How the C++ interface uses tfq_call: vectors become arrays, and statuses become exceptions. Nothing here is public.
#ifndef TETRAFREEQ_CALL_HPP
#define TETRAFREEQ_CALL_HPP

#include <algorithm>
#include <exception>
#include <forward_list>
#include <type_traits>

#include "types.hpp"

namespace tfq::detail {

inline Index size(Index size_or_failure, int degree) {
    if (size_or_failure < 0) throw Error(Status::BadDegree, "this rule has no degree " + std::to_string(degree));
    return size_or_failure;
}

// What tfq_array says of a number, or of nested std::arrays of numbers.
template <class T> struct Items {
    static constexpr Index type = std::is_same_v<T, double> ? TFQ_TYPE_FLOAT64
                                  : sizeof(T) == 8          ? TFQ_TYPE_INT64
                                  : sizeof(T) == 4          ? TFQ_TYPE_INT32
                                                            : TFQ_TYPE_BOOL;
    static constexpr Index count = 1;
};

template <class T, std::size_t N> struct Items<std::array<T, N>> {
    static_assert(sizeof(std::array<T, N>) == N * sizeof(T), "rows must have no padding");
    static constexpr Index type = Items<T>::type, count = Items<T>::count * Index{N};
};

// One call: put each argument, run the function, get each array of its result. The arguments must outlive the run.
class Call {
  public:
    Call(const Options &options, Report *report) : options_(options), report_(report) {}
    Call(const Call &) = delete;
    Call &operator=(const Call &) = delete;

    template <class T, class = std::enable_if_t<std::is_integral_v<T> || std::is_enum_v<T>>>
    void put(const char *name, T number) {
        const auto &kept = numbers_.emplace_front(std::array<Index, 2>{static_cast<Index>(number)});
        add(name, TFQ_TYPE_INT64, kept.data(), 1, 1);
    }

    template <class Row> void put(const char *name, const std::vector<Row> &rows) {
        add(name, Items<Row>::type, rows.data(), count(rows), Items<Row>::count);
    }

    template <std::size_t D> void put(const char *name, const std::array<double, D> &point) {
        add(name, TFQ_TYPE_FLOAT64, point.data(), D, 1);
    }

    void put(const char *name, const std::string &text) {
        add(name, TFQ_TYPE_TEXT, text.c_str(), static_cast<Index>(text.size()), 1);
    }

    template <std::size_t D> void put(const char *, const Polytope<D> &solid) {
        put("vertices", solid.vertices);
        put("face_offsets", solid.face_offsets);
        put("face_vertices", solid.face_vertices);
    }

    void put(const char *, const std::vector<std::vector<Point2>> &rings) {
        ring_offsets_ = {options_.index_base};
        for (const std::vector<Point2> &ring : rings) {
            ring_vertices_.insert(ring_vertices_.end(), ring.begin(), ring.end());
            ring_offsets_.push_back(ring_offsets_.back() + count(ring));
        }
        put("vertices", ring_vertices_);
        put("ring_offsets", ring_offsets_);
    }

    void put(const char *, const Mesh &mesh) {
        put("vertices", mesh.vertices);
        put("face_offsets", mesh.face_offsets);
        put("face_vertices", mesh.face_vertices);
        put("cell_offsets", mesh.cell_offsets);
        put("cell_faces", mesh.cell_faces);
        put("dimension", mesh.dimension);
        put("element_offsets", mesh.element_offsets);
        put("element_nodes", mesh.element_nodes);
        put("element_orders", mesh.element_orders);
        put("cell_elements", mesh.cell_elements);
        put("face_elements", mesh.face_elements);
        put("face_curve_offsets", mesh.face_curve_offsets);
        put("face_curve_points", mesh.face_curve_points);
    }

    void put(const char *name, const Subset &subset) {
        if (subset.all_) return;
        if (!subset.list_.empty() || subset.count_ == 0) return put(name, subset.list_);
        const auto &range = numbers_.emplace_front(std::array<Index, 2>{subset.first_, subset.count_});
        std::string &range_name = names_.emplace_front(name);
        range_name.replace(range_name.size() - 1, 1, "_range"); // as cell_range for cells
        add(range_name.c_str(), TFQ_TYPE_INT64, range.data(), 2, 1);
    }

    void put(const char *name, const Degrees &degrees) {
        degrees.vary_ ? put("degrees", degrees.each_) : put(name, degrees.common_);
    }

    void put(const char *, const GridPlanes &planes) {
        put("x", planes[0]);
        put("y", planes[1]);
        put("z", planes[2]);
    }

    void put(const char *name, const CutGrid &grid) { add(name, TFQ_TYPE_GRID, grid.get(), 1, 1); }

    void put(const char *name, const std::vector<Field> &fields) {
        for (const Field &field : fields) {
            // C would stop at a zero, and take another name.
            if (field.name.find('\0') != std::string::npos) refuse("the name of a field holds a zero byte");
            if (field.components < 1 || count(field.values) % field.components != 0) {
                refuse("the field " + field.name + " has " + std::to_string(field.values.size()) + " values for " +
                       std::to_string(field.components) + " components");
            }
            add(names_.emplace_front(name + ("." + field.name)).c_str(), TFQ_TYPE_FLOAT64, field.values.data(),
                count(field.values) / field.components, field.components);
        }
    }

    void run(const char *function) {
        tfq_options c = c_options(options_);
        c.progress = options_.progress ? progress : nullptr;
        c.receive_candidates = options_.receive_candidates ? receive_candidates : nullptr;
        c.user_data = this;
        tfq_report_init(&record_, sizeof record_);
        tfq_result *result = nullptr;
        const auto status = Status{tfq_call(function, arguments_.data(), count(arguments_), &c, &result, &record_)};
        result_.reset(result);
        if (report_) {
            *report_ = {status,
                        record_.residual,
                        record_.volume,
                        record_.failed_count,
                        record_.first_failed,
                        {record_.rounds, record_.rounds + record_.round_count},
                        record_.message,
                        record_.mended,
                        record_.assumed_cavities};
        }
        if (thrown_) std::rethrow_exception(thrown_);
        if (status != Status::Ok && status != Status::SomeFailed) throw Error(status, record_.message);
    }

    // A number, a point or a small matrix.
    template <class T> void get(const char *name, T &value) const { copy(view(name), Items<T>::type, &value, 0); }

    // Rows that are longer than the array's end with zeros. A vector of numbers takes a whole matrix.
    template <class Row> void get(const char *name, std::vector<Row> &rows) const {
        const tfq_array array = view(name);
        constexpr Index width = Items<Row>::count;
        rows.resize(static_cast<std::size_t>(width > 1 ? array.rows : array.rows * array.columns));
        if (!rows.empty()) copy(array, Items<Row>::type, rows.data(), width > 1 ? width : 0);
    }

    void get(const char *name, std::vector<bool> &truths) const {
        std::vector<std::uint8_t> bytes;
        get(name, bytes);
        truths.assign(bytes.begin(), bytes.end());
    }

    void get(const char *name, std::vector<std::string> &lines) const {
        const tfq_array array = view(name);
        const char *start = static_cast<const char *>(array.data), *const end = start + array.rows;
        for (; start < end; start += lines.back().size() + 1) lines.emplace_back(start, std::find(start, end, '\n'));
    }

    // The grid lives as long as the result, and so takes charge of it.
    CutGrid take_grid(const char *name) {
        const auto *grid = static_cast<const tfq_grid *>(view(name).data);
        return {CutGrid::Handle(std::shared_ptr<tfq_result>(std::move(result_)), grid), options_.index_base};
    }

    template <class Result> Result finish(Result result) const {
        if (record_.status == TFQ_SOME_FAILED) throw SomeFailed<Result>(record_.message, std::move(result));
        return result;
    }

  private:
    void add(const char *name, Index type, const void *data, Index rows, Index columns) {
        arguments_.push_back({sizeof(tfq_array), name, type, data, rows, columns, 0, 0, nullptr});
    }

    // It has no items if the result has no such array.
    tfq_array view(const char *name) const {
        tfq_array array{sizeof array, name, 0, nullptr, 0, 0, 0, 0, nullptr};
        tfq_result_view(result_.get(), name, &array);
        return array;
    }

    // A stride of 0 packs the rows.
    void copy(const tfq_array &array, Index type, void *data, Index row_stride) const {
        const tfq_array target{sizeof target, array.name, type,           data,   array.rows,
                               array.columns, row_stride, row_stride > 0, nullptr};
        const auto status = Status{tfq_result_copy(result_.get(), &target)};
        if (status != Status::Ok) throw Error(status, std::string("cannot copy the array ") + array.name);
    }

    [[noreturn]] void refuse(const std::string &message) const {
        if (report_) {
            *report_ = {};
            report_->status = Status::BadArgument;
            report_->message = message;
        }
        throw Error(Status::BadArgument, message);
    }

    // No exception may cross the library's frames.
    static std::int32_t progress(double done, void *user_data) noexcept {
        Call &call = *static_cast<Call *>(user_data);
        try {
            return call.thrown_ || call.options_.progress(done);
        } catch (...) {
            call.thrown_ = std::current_exception();
            return 1;
        }
    }

    static void receive_candidates(const double *coordinates, Index count, void *user_data) noexcept {
        Call &call = *static_cast<Call *>(user_data);
        if (call.thrown_) return;
        try {
            std::vector<Point> points(static_cast<std::size_t>(count));
            for (std::size_t i = 0; i < 3 * points.size(); ++i) points[i / 3][i % 3] = coordinates[i];
            call.options_.receive_candidates(std::move(points));
        } catch (...) {
            call.thrown_ = std::current_exception();
        }
    }

    const Options &options_;
    Report *report_;
    std::vector<tfq_array> arguments_;
    // What the arguments point to, where the caller has no such array.
    std::forward_list<std::array<Index, 2>> numbers_;
    std::forward_list<std::string> names_;
    std::vector<Point2> ring_vertices_;
    std::vector<Index> ring_offsets_;
    std::unique_ptr<tfq_result, void (*)(tfq_result *)> result_{nullptr, tfq_result_free};
    tfq_report record_{};
    std::exception_ptr thrown_;
};

} // namespace tfq::detail

#endif
