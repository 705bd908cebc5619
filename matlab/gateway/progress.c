/* Ctrl-C and the progress bar. The callback runs inside the library, so it only reads a flag and prints. */
#include <signal.h>

#include "gateway.h"

#if !defined(TFQ_INTERRUPT)
static bool interrupted(void) {
    return false;
}
#elif defined(HAVE_OCTAVE)
/* From Octave's quit.h. The host acts on the flag itself, once the call has ended. */
extern volatile sig_atomic_t octave_interrupt_state;

static bool interrupted(void) {
    return octave_interrupt_state > 0;
}
#else
/* From Matlab's libut, where it is undocumented. */
extern bool utIsInterruptPending(void);

static bool interrupted(void) {
    return utIsInterruptPending();
}
#endif

enum { LONG_RUN_SECONDS = 2 };

static const char SCALE[] = "0%                50%               100%";
enum { BAR_WIDTH = sizeof SCALE - 1 };

/* The bar only appends, under a scale, so it reads the same in a terminal, a command window and a log. */
static void draw_bar(Call *call, double done) {
    Bar *bar = &call->bar;
    if (!bar->shown) mexPrintf("%s\n|%s|\n|", call->title, SCALE);
    bar->shown = true;
    for (; bar->marks < BAR_WIDTH && bar->marks + 1 <= done * BAR_WIDTH; bar->marks++) mexPrintf("#");
}

static int32_t on_progress(double done, void *user_data) {
    Call *call = user_data;
    const Bar *bar = &call->bar;
    if (bar->mode == BAR_AT_ONCE ||
        (bar->mode == BAR_WHEN_LONG && difftime(time(NULL), bar->start) > LONG_RUN_SECONDS)) {
        draw_bar(call, done);
    }
    return interrupted();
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
