/* Under a limit on the address space a call succeeds or says so, and never aborts. Needs Linux. */
#define _XOPEN_SOURCE 700
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "mesh_call.h"
#include "solid_call.h"

enum { KB = 1024, MB = 1024 * KB, CELLS = 8 };

/* Lets the process grow by `headroom` bytes and no more. */
static void limit_growth(long headroom) {
    long pages;
    FILE *memory = fopen("/proc/self/statm", "r");
    CHECK(memory && fscanf(memory, "%ld", &pages) == 1 && fclose(memory) == 0);
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = (rlim_t)(pages * sysconf(_SC_PAGESIZE) + headroom);
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static void lift_limit(void) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = limit.rlim_max;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static int32_t solid_within(long headroom, int function, int32_t degree) {
    solid_call call = l_prism_call(options_with(0, TFQ_ROW_MAJOR), degree, capacity_for(function, degree));
    limit_growth(headroom);
    const int32_t status = invoke(function, &call);
    CHECK(outputs_are_blank(&call) == (status != TFQ_OK));
    lift_limit();
    call.degree = 2;
    CHECK_STATUS(invoke(function, &call), TFQ_OK);
    return status;
}

static int32_t mesh_within(long headroom, int threads, int32_t degree) {
    mesh_call call = stack_call(options_with(0, TFQ_ROW_MAJOR), CELLS);
    call.degree = degree;
    call.options.threads = threads;
    allocate_outputs(CELL_RULES, &call);
    limit_growth(headroom);
    const int32_t status = dispatch_mesh(CELL_RULES, &call);
    CHECK_STATUS(call.statuses[CELLS - 1], status);
    for (int cell = 0; cell < CELLS; cell++)
        CHECK((nodes_of(&call, cell) > 0) == (call.statuses[cell] == TFQ_OK));
    return status;
}

/* In a new process, since the allocator would keep the memory of earlier trials. */
static int32_t apart(int32_t (*trial)(long, int, int32_t), long headroom, int choice, int32_t degree) {
    int ending;
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) _exit(trial(headroom, choice, degree));
    CHECK(waitpid(child, &ending, 0) == child);
    if (!WIFEXITED(ending))
        fprintf(stderr, "crash: %ld bytes, choice %d, degree %d\n", headroom, choice, degree);
    CHECK(WIFEXITED(ending) && (WEXITSTATUS(ending) == TFQ_OK || WEXITSTATUS(ending) == TFQ_OUT_OF_MEMORY));
    return WEXITSTATUS(ending);
}

int main(void) {
#ifndef __linux__
    puts("out_of_memory: NOT RUN, since only Linux enforces the limit");
    return 0;
#endif
    CHECK_STATUS(apart(solid_within, 4 * MB, RULE, TFQ_MAX_DEGREE), TFQ_OUT_OF_MEMORY);
    CHECK_STATUS(apart(solid_within, 4 * MB, COMPACT_RULE, TFQ_MAX_DEGREE), TFQ_OUT_OF_MEMORY);
    CHECK_STATUS(apart(solid_within, 4 * MB, STAR_RULE, 60), TFQ_OUT_OF_MEMORY);
    CHECK_STATUS(apart(mesh_within, 8 * MB, 2, TFQ_MAX_DEGREE), TFQ_OUT_OF_MEMORY);

    /* No thread fits, so the calling thread does all the work. */
    CHECK_STATUS(apart(mesh_within, 2 * MB, 4, 2), TFQ_OK);

    /* Each step lets another allocation be the one that fails. */
    for (int function = RULE; function <= MONOMIALS; function++) {
        long headroom = 0;
        while (apart(solid_within, headroom, function, 8) != TFQ_OK) {
            headroom += 32 * KB + headroom / 8;
            CHECK(headroom < 64 * MB);
        }
    }
    for (long headroom = 0; headroom < 10 * MB; headroom += 128 * KB) apart(mesh_within, headroom, 3, 4);
    for (long headroom = 64 * MB; headroom < 160 * MB; headroom += MB) apart(mesh_within, headroom, 3, 4);
    return 0;
}
