/* Ctrl-C and the progress bar. The callback runs inside the library, so it must not raise an error. */
#include "gateway.h"
#include "interrupt.h"

/* Matlab's desktop shows text only when it gets to draw. It would also act on a pending Ctrl-C then, from inside the
 * library, so it draws only where it is known that none is pending. Octave shows text at once. */
static void show_text(void) {
#ifndef HAVE_OCTAVE
    if (host_interrupt() != INTERRUPT_NONE) return;
    mxArray *failure = mexEvalStringWithTrap("drawnow nocallbacks");
    if (failure) mxDestroyArray(failure);
#endif
}

enum { LONG_RUN_SECONDS = 2 };

static const char SCALE[] = "0%                50%               100%";
enum { BAR_WIDTH = sizeof SCALE - 1 };

/* The bar only appends, under a scale, so it reads the same in a terminal, a command window and a log. */
static void draw_bar(Call *call, double done) {
    Bar *bar = &call->bar;
    const int marks_shown = bar->shown ? bar->marks : -1;
    if (!bar->shown) mexPrintf("%s\n|%s|\n|", call->form->title, SCALE);
    bar->shown = true;
    for (; bar->marks < BAR_WIDTH && bar->marks + 1 <= done * BAR_WIDTH; bar->marks++) mexPrintf("#");
    if (bar->marks > marks_shown) show_text();
}

static int32_t on_progress(double done, void *user_data) {
    Call *call = user_data;
    const Bar *bar = &call->bar;
    if (bar->mode == BAR_AT_ONCE ||
        (bar->mode == BAR_WHEN_LONG && difftime(time(NULL), bar->start) > LONG_RUN_SECONDS)) {
        draw_bar(call, done);
    }
    return host_interrupt() == INTERRUPT_PENDING;
}

void watch_progress(Call *call) {
    call->bar.start = time(NULL);
    call->options.progress = on_progress;
    call->options.user_data = call;
}

void end_bar(Call *call, bool complete) {
    Bar *bar = &call->bar;
    if (complete && (bar->shown || bar->mode == BAR_AT_ONCE)) draw_bar(call, 1);
    if (bar->shown) mexPrintf(complete ? "|\n" : "\n");
    *bar = (Bar){.mode = BAR_NEVER};
}
