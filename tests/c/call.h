/* Short forms for the tests of tfq_call. */
#ifndef CALL_H
#define CALL_H

#include "support.h"

#define REALS(name, data, rows, columns) TFQ_ARRAY(name, TFQ_TYPE_FLOAT64, data, rows, columns)
#define INDICES(name, array) TFQ_ARRAY(name, TFQ_TYPE_INT64, array, LENGTH(array), 1)
#define NUMBER(name, value) TFQ_ARRAY(name, TFQ_TYPE_INT32, &(int32_t){value}, 1, 1)
#define ARGUMENTS(...) (tfq_array[]){__VA_ARGS__}, LENGTH(((tfq_array[]){__VA_ARGS__}))

/* The result of a call that must succeed. */
#define CALL(function, options, ...) expect_call(__FILE__, __LINE__, TFQ_OK, "", function, options, ARGUMENTS(__VA_ARGS__))

/* A call that must fail with this status, give no result, and have these words in its message. */
#define REFUSED(status, words, function, options, ...) \
    CHECK(!expect_call(__FILE__, __LINE__, status, words, function, options, ARGUMENTS(__VA_ARGS__)))

static inline tfq_result *expect_call(const char *file, int line, int32_t status, const char *words, const char *function,
                                      const tfq_options *options, const tfq_array *arguments, int64_t count) {
    tfq_report report = new_report();
    tfq_result *result = NULL;
    if (tfq_call(function, arguments, count, options, &result, &report) != status || !strstr(report.message, words))
        fail(file, line, "the message", report.message);
    return result;
}

static inline tfq_array array_of(const tfq_result *result, const char *name) {
    tfq_array view = {.size = sizeof view};
    CHECK_STATUS(tfq_result_view(result, name, &view), TFQ_OK);
    return view;
}

static inline int64_t rows_of(const tfq_result *result, const char *name) {
    return array_of(result, name).rows;
}

static inline const double *reals(const tfq_result *result, const char *name) {
    CHECK(array_of(result, name).type == TFQ_TYPE_FLOAT64);
    return array_of(result, name).data;
}

static inline const int64_t *indices(const tfq_result *result, const char *name) {
    CHECK(array_of(result, name).type == TFQ_TYPE_INT64);
    return array_of(result, name).data;
}

/* The sum that the rules of a result give x^i y^j z^k. */
static inline double integral(const tfq_result *result, int32_t i, int32_t j, int32_t k) {
    const tfq_options options = options_with(0, TFQ_ROW_MAJOR);
    const tfq_array nodes = array_of(result, "nodes");
    return rule_sum(&options, nodes.data, reals(result, "weights"), nodes.rows, nodes.rows, (int)nodes.columns, (int32_t[]){i, j, k});
}

#endif
