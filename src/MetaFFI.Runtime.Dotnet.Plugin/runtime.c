#include "runtime.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "go_signals.h"
#include "hosting.h"
#include "python.h"
#include "system.h"

#define NULL_TYPE (UINT64_C(1) << 23)

typedef void (*managed_start)(shim_services* services, managed_exports* exports, char** err);

managed_exports managed;
bool is_forked_child;
const char forked_child_error[] =
    ".NET cannot be called in a forked child, where its threads are gone. "
    "Start a new process instead (in Python, the start method 'spawn'), or fork before the plugin is loaded";

static shim_services services = {.alloc_memory = malloc, .free_memory = free, .free_cdt_array = (void*)free};
static atomic_bool is_started;
static bool has_xllr;

static void report(char** err, const char* text) {
    size_t size = strlen(text) + 1;
    *err = services.alloc_memory(size);
    if (*err) {
        memcpy(*err, text, size);
    }
}

static void note_fork(void) {
    is_forked_child = true;
}

static void refuse_in_child(xllr_values* values, char** err) {
    for (uint64_t i = 0; values && i < values[1].length; i++) {
        values[1].items[i] = (xllr_value){.type = NULL_TYPE};
    }
    report(err, forked_child_error);
}

static void call_with_values(void* context, xllr_values* values, char** err) {
    if (is_forked_child) {
        refuse_in_child(values, err);
    } else if (python_is_present) {
        void* state = python_unlock();
        managed.call(context, values, err);
        python_relock(state);
    } else {
        managed.call(context, values, err);
    }
}

static void call_without_values(void* context, char** err) {
    call_with_values(context, NULL, err);
}

static void* symbol_or(void* library, const char* name, void* fallback) {
    void* function = system_symbol(library, name);
    return function ? function : fallback;
}

static void find_xllr(void) {
    void* xllr = has_xllr ? NULL : system_loaded_xllr();
    if (xllr) {
        services.alloc_memory = (void* (*)(size_t))symbol_or(xllr, "alloc_memory", (void*)malloc);
        services.free_memory = (void (*)(void*))symbol_or(xllr, "free_memory", (void*)free);
        services.free_cdt_array = symbol_or(xllr, XLLR_ONLY_NAME, (void*)free);
        services.make_callable = system_symbol(xllr, "make_callable");
        services.free_xcall = system_symbol(xllr, "free_xcall");
        has_xllr = true;
    }
}

/* Either may be loaded after .NET has started. */
static void find_hosts(void) {
    find_xllr();
    services.this_python_thread = python_find();
}

static void run_exit_handlers(void) {
    if (runtime_is_usable() && !services.has_joined && !services.has_exited) {
        system_run_on_new_thread(managed.exit);
    }
}

static void start(char** err) {
    char problem[MOST_ERROR_BYTES] = "";
    services.call_with_values = (void*)call_with_values;
    services.call_without_values = (void*)call_without_values;
    services.find_hosts = find_hosts;
    services.find_symbol = (void*)system_global_symbol;
    services.enter_python = (void*)python_enter;
    services.leave_python = (void*)python_leave;
    python_on_exit(run_exit_handlers);
    find_hosts();
    go_signals_note_host();
    hosting_result runtime = hosting_start(problem, sizeof problem);
    if (!runtime.entry_point) {
        report(err, problem);
        return;
    }

    services.has_joined = runtime.has_joined;
    services.lacks_icu = runtime.lacks_icu;
    services.unblock_signals = !runtime.has_joined && go_signals_share() ? (void*)go_signals_unblock : NULL;
    system_on_fork(note_fork);
    ((managed_start)runtime.entry_point)(&services, &managed, err);
    atomic_store(&is_started, *err == NULL);
    system_on_exit(run_exit_handlers);
}

bool runtime_ensure_started(char** err) {
    *err = NULL;
    if (is_forked_child) {
        report(err, forked_child_error);
        return false;
    }

    if (!atomic_load(&is_started)) {
        system_lock();
        if (!atomic_load(&is_started)) {
            start(err);
        }
        system_unlock();
    }
    return atomic_load(&is_started);
}

void runtime_free_error(char* error) {
    services.free_memory(error);
}

bool runtime_is_usable(void) {
    return atomic_load(&is_started) && !is_forked_child;
}
