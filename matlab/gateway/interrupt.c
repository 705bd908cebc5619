/* The MEX interface cannot tell of Ctrl-C, but each host exports a symbol that does. It lives in a library that MEX
 * files are not linked with, so it is looked up while running. A host without it only loses Ctrl-C.
 * Those symbols are not documented, so they are used only in a build with TFQ_INTERRUPT. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for RTLD_DEFAULT */
#endif

#include "interrupt.h"

#ifndef TFQ_INTERRUPT
Interrupt host_interrupt(void) {
    return INTERRUPT_UNKNOWN;
}
#else

#include <stdbool.h>
#include <stdint.h>

#include "mex.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
/* Only after windows.h. */
#include <tlhelp32.h>

/* Each DLL is asked in turn, since the name of Octave's changes with every release. */
static uintptr_t host_symbol(const char *name) {
    uintptr_t address = 0;
    HANDLE modules = CreateToolhelp32Snapshot(TH32CS_SNAPMODULE, 0);
    if (modules == INVALID_HANDLE_VALUE) return 0;
    MODULEENTRY32 module = {.dwSize = sizeof module};
    for (BOOL more = Module32First(modules, &module); more && !address; more = Module32Next(modules, &module)) {
        address = (uintptr_t)GetProcAddress(module.hModule, name);
    }
    CloseHandle(modules);
    return address;
}
#else
#include <dlfcn.h>

static uintptr_t host_symbol(const char *name) {
    return (uintptr_t)dlsym(RTLD_DEFAULT, name);
}
#endif

#ifdef HAVE_OCTAVE
/* An int, from Octave's quit.h. */
static const char SYMBOL[] = "octave_interrupt_state";

static bool is_pending(uintptr_t symbol) {
    return *(const volatile int *)symbol > 0;
}
#else
/* An undocumented function of Matlab's libut. */
static const char SYMBOL[] = "utIsInterruptPending";

static bool is_pending(uintptr_t symbol) {
    return ((bool (*)(void))symbol)();
}
#endif

Interrupt host_interrupt(void) {
    static bool searched = false;
    static uintptr_t symbol;
    if (!searched) symbol = host_symbol(SYMBOL);
    searched = true;
    if (!symbol) return INTERRUPT_UNKNOWN;
    return is_pending(symbol) ? INTERRUPT_PENDING : INTERRUPT_NONE;
}
#endif
