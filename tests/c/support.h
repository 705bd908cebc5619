/* What the C tests share: a check, seeded random numbers, and arrays that show whether they were written. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tetrafreeq.h>

#define LENGTH(array) ((int64_t)(sizeof(array) / sizeof *(array)))

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition, "false"))

#define CHECK_STATUS(call, expected) check_status(__FILE__, __LINE__, #call, call, expected)

#define CHECK_CLOSE(value, expected) \
    CHECK(fabs((value) - (expected)) <= 1e-13 * (1 + fabs((double)(expected))))

static inline void fail(const char *file, int line, const char *text, const char *found) {
    fprintf(stderr, "%s:%d: %s is %s\n", file, line, text, found);
    exit(1);
}

static inline void check_status(const char *file, int line, const char *text, int32_t found,
                                int32_t expected) {
    if (found != expected) fail(file, line, text, tfq_status_name(found));
}

/* A number from 0 to bound - 1. */
static inline int64_t random_below(uint64_t *state, int64_t bound) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (int64_t)((*state >> 33) % (uint64_t)bound);
}

enum { UNWRITTEN = 0xA5 };

/* On the heap and of the exact size, so that valgrind sees a step outside. */
static inline void *blank(int64_t count, size_t item_size) {
    void *array = malloc(count ? (size_t)count * item_size : 1);
    CHECK(array);
    return memset(array, UNWRITTEN, (size_t)count * item_size);
}

static inline int is_blank(const void *array, int64_t count, size_t item_size) {
    for (size_t byte = 0; byte < (size_t)count * item_size; byte++)
        if (((const unsigned char *)array)[byte] != UNWRITTEN) return 0;
    return 1;
}

static inline int same_doubles(const double *a, const double *b, int64_t count) {
    return memcmp(a, b, (size_t)count * sizeof *a) == 0;
}

static inline tfq_options options_with(int32_t index_base, int32_t layout) {
    tfq_options options;
    CHECK_STATUS(tfq_options_init(&options, sizeof options), TFQ_OK);
    options.index_base = index_base;
    options.layout = layout;
    return options;
}

static inline tfq_report new_report(void) {
    tfq_report report;
    CHECK_STATUS(tfq_report_init(&report, sizeof report), TFQ_OK);
    return report;
}

/* The place of an entry in a matrix of the options' layout. */
static inline int64_t place(const tfq_options *options, int64_t rows, int columns, int64_t row, int column) {
    return options->layout == TFQ_ROW_MAJOR ? row * columns + column : column * rows + row;
}

/* A row-major matrix of coordinates, copied to the options' layout. */
static inline double *laid_out(const tfq_options *options, const double *source, int64_t rows, int columns) {
    double *copy = blank(rows * columns, sizeof *copy);
    for (int64_t row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            copy[place(options, rows, columns, row, column)] = source[row * columns + column];
    return copy;
}

/* Numbers from 0, copied to the options' index base. */
static inline int64_t *rebased(const tfq_options *options, const int64_t *source, int64_t count) {
    int64_t *copy = blank(count, sizeof *copy);
    for (int64_t i = 0; i < count; i++) copy[i] = source[i] + options->index_base;
    return copy;
}

/* The sum that a rule gives the monomial of these powers. */
static inline double rule_sum(const tfq_options *options, const double *nodes, const double *weights,
                              int64_t capacity, int64_t count, int dimension, const int32_t *powers) {
    double sum = 0;
    for (int64_t node = 0; node < count; node++) {
        double term = weights[node];
        for (int axis = 0; axis < dimension; axis++)
            term *= pow(nodes[place(options, capacity, dimension, node, axis)], powers[axis]);
        sum += term;
    }
    return sum;
}

/* A progress callback's record. It cancels at its call number cancel_at, from 1, or never for 0. */
typedef struct {
    int calls, cancel_at;
    double done;
} listener;

static inline int32_t listen_to_progress(double done, void *user_data) {
    listener *heard = user_data;
    CHECK(done >= heard->done && done <= 1);
    CHECK(heard->cancel_at == 0 || heard->calls < heard->cancel_at);
    heard->done = done;
    return ++heard->calls == heard->cancel_at;
}

#endif
