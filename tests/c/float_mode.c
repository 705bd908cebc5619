/* A host that traps floating-point exceptions or rounds another way gets the same bits, and keeps its mode. */
#define _GNU_SOURCE
#include <fenv.h>

#include "mesh_call.h"
#include "solid_call.h"

enum { DEGREE = 3, CELLS = 12 };

/* Tells the rounding from arithmetic, since fegetround may read another unit's. */
static double third(void) {
    volatile double one = 1, three = 3;
    return one / three;
}

static double hosts_third;

static void enter_odd_mode(void) {
    CHECK(fesetround(FE_UPWARD) == 0);
    hosts_third = third();
    feclearexcept(FE_ALL_EXCEPT);
#ifdef __GLIBC__
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
}

static void leave_odd_mode(void) {
    CHECK(!fetestexcept(FE_ALL_EXCEPT));
    CHECK(third() == hosts_third);
    fesetenv(FE_DFL_ENV);
}

static int32_t check_mode(double done, void *user_data) {
    CHECK(third() == hosts_third);
    return listen_to_progress(done, user_data);
}

static void check_mode_with_candidates(const double *points, int64_t count, void *user_data) {
    CHECK(points && count > 0 && user_data && third() == hosts_third);
}

static void on_a_solid(int function) {
    listener heard = {0};
    solid_call plain = l_prism_call(options_with(0, TFQ_ROW_MAJOR), DEGREE, capacity_for(function, DEGREE)),
               odd = l_prism_call(plain.options, DEGREE, plain.capacity);
    odd.options.progress = check_mode;
    odd.options.receive_candidates = check_mode_with_candidates;
    odd.options.user_data = &heard;
    CHECK_STATUS(invoke(function, &plain), TFQ_OK);
    enter_odd_mode();
    CHECK_STATUS(invoke(function, &odd), TFQ_OK);
    odd.vertices[0] = NAN;
    CHECK_STATUS((heard.done = 0, invoke(function, &odd)), TFQ_NOT_FINITE);
    leave_odd_mode();
    CHECK(heard.calls > 0 && same_doubles(odd.nodes, plain.nodes, 3 * plain.capacity));
    CHECK(same_doubles(odd.weights, plain.weights, plain.capacity));
    release(&plain);
    release(&odd);
}

static void on_threads(int function) {
    mesh_call plain = stack_call(options_with(0, TFQ_ROW_MAJOR), CELLS),
              odd = stack_call(plain.options, CELLS);
    odd.options.threads = 3;
    CHECK_STATUS(invoke_mesh(function, &plain), TFQ_OK);
    enter_odd_mode();
    CHECK_STATUS(invoke_mesh(function, &odd), TFQ_OK);
    leave_odd_mode();
    for (int64_t position = 0; position < plain.count; position++)
        CHECK(same_rule(&odd, position, &plain, position));
    release_mesh(&plain);
    release_mesh(&odd);
}

int main(void) {
    for (int function = 0; function < FUNCTION_COUNT; function++) on_a_solid(function);
    on_threads(CELL_RULES);
    on_threads(FACE_RULES);
    return 0;
}
