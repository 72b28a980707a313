#include "python.h"

#include <stdatomic.h>
#include <stddef.h>

#include "runtime.h"
#include "system.h"

#define NO_ARGUMENTS 4
#define MOST_MILLISECONDS_AT_EXIT 2000

/* Python's PyMethodDef. */
typedef struct {
    const char* name;
    void* (*function)(void* self, void* arguments);
    int flags;
    const char* doc;
} method_definition;

static struct {
    int (*is_initialized)(void);
    int (*holds_lock)(void);
    void* (*this_thread)(void);
    void* (*save_thread)(void);
    void (*restore_thread)(void* state);
    int (*ensure)(void);
    void (*release)(int state);
    void* (*import)(const char* name);
    void* (*new_function)(method_definition* definition, void* self, void* module);
    void* (*new_capsule)(void* pointer, const char* name, void (*destructor)(void* capsule));
    void* (*call_method)(void* object, const char* name, const char* format, ...);
    void* (*build_value)(const char* format, ...);
    void (*drop)(void* object);
    void (*clear_error)(void);
} python;

bool python_is_present;
static atomic_int callbacks_running;
static atomic_bool is_exiting;
static atomic_bool is_watching_exit;
static _Thread_local bool is_exiting_thread;
static _Thread_local bool is_guarded;
static void (*at_exit)(void);

static void find_functions(void) {
    python.is_initialized = system_global_symbol("Py_IsInitialized");
    if (!python.is_initialized) {
        return;
    }

    python.holds_lock = system_global_symbol("PyGILState_Check");
    python.this_thread = system_global_symbol("PyGILState_GetThisThreadState");
    python.save_thread = system_global_symbol("PyEval_SaveThread");
    python.restore_thread = system_global_symbol("PyEval_RestoreThread");
    python.ensure = system_global_symbol("PyGILState_Ensure");
    python.release = system_global_symbol("PyGILState_Release");
    python.import = system_global_symbol("PyImport_ImportModule");
    python.new_function = system_global_symbol("PyCFunction_NewEx");
    python.new_capsule = system_global_symbol("PyCapsule_New");
    python.call_method = system_global_symbol("PyObject_CallMethod");
    python.build_value = system_global_symbol("Py_BuildValue");
    python.drop = system_global_symbol("Py_DecRef");
    python.clear_error = system_global_symbol("PyErr_Clear");
    python_is_present = python.holds_lock != NULL;
}

void* python_find(void) {
    if (!python_is_present) {
        find_functions();
    }
    return python_is_present ? (void*)python.this_thread : NULL;
}

void python_on_exit(void (*function)(void)) {
    at_exit = function;
}

static void sleep_if_python_has_ended(void* unused) {
    (void)unused;
    if (!python.is_initialized()) {
        system_sleep_for_ever();
    }
}

void python_guard_thread(void) {
    if (!is_guarded) {
        is_guarded = true;
        system_on_forced_thread_exit(sleep_if_python_has_ended);
    }
}

/* Callbacks that have begun get some time to end, and no other begins. */
static void finish_callbacks(void* capsule) {
    (void)capsule;
    if (is_forked_child) {
        return;
    }

    void* state = python.save_thread();
    at_exit();
    is_exiting_thread = true;
    atomic_store(&is_exiting, true);
    for (int waited = 0; atomic_load(&callbacks_running) > 0 && waited < MOST_MILLISECONDS_AT_EXIT; waited++) {
        system_sleep_a_millisecond();
    }
    python.restore_thread(state);
}

static void* do_nothing(void* self, void* arguments) {
    (void)self;
    (void)arguments;
    return python.build_value("");
}

/* atexit drops its functions only after it has run them all, so the capsule's destructor comes after every handler of the user's. */
static void watch_exit(void) {
    static method_definition definition = {"finish_dotnet_callbacks", do_nothing, NO_ARGUMENTS, NULL};
    if (atomic_load_explicit(&is_watching_exit, memory_order_relaxed) || atomic_exchange(&is_watching_exit, true)) {
        return;
    }

    void* atexit = python.import("atexit");
    void* capsule = atexit ? python.new_capsule(&definition, NULL, finish_callbacks) : NULL;
    void* function = capsule ? python.new_function(&definition, capsule, NULL) : NULL;
    if (function) {
        python.drop(python.call_method(atexit, "register", "O", function));
    }
    python.drop(function);
    python.drop(capsule);
    python.drop(atexit);
    python.clear_error();
}

void* python_unlock(void) {
    if (!python.is_initialized() || !python.this_thread() || !python.holds_lock()) {
        return NULL;
    }

    python_guard_thread();
    watch_exit();
    return python.save_thread();
}

void python_relock(void* state) {
    if (state) {
        python.restore_thread(state);
    }
}

int python_enter(void) {
    if (!python_is_present) {
        return 0;
    }

    atomic_fetch_add(&callbacks_running, 1);
    if ((atomic_load(&is_exiting) && !is_exiting_thread) || !python.is_initialized()) {
        atomic_fetch_sub(&callbacks_running, 1);
        return -1;
    }

    python_guard_thread();
    int state = python.ensure();
    watch_exit();
    return state;
}

void python_leave(int state) {
    if (python_is_present) {
        python.release(state);
        atomic_fetch_sub(&callbacks_running, 1);
    }
}
