#include "python.h"

#include <stdatomic.h>
#include <stddef.h>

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

void python_find(void) {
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
    python.call_method = system_global_symbol("PyObject_CallMethod");
    python.build_value = system_global_symbol("Py_BuildValue");
    python.drop = system_global_symbol("Py_DecRef");
    python.clear_error = system_global_symbol("PyErr_Clear");
    python_is_present = python.holds_lock != NULL;
}

void* python_unlock(void) {
    bool holds_lock = python.is_initialized() && python.this_thread() && python.holds_lock();
    return holds_lock ? python.save_thread() : NULL;
}

void python_relock(void* state) {
    if (state) {
        python.restore_thread(state);
    }
}

/* Python ends any thread that asks for its lock after this point, and a thread with .NET frames must not end so. */
static void* finish_callbacks(void* self, void* arguments) {
    (void)self;
    (void)arguments;
    is_exiting_thread = true;
    atomic_store(&is_exiting, true);
    void* state = python.save_thread();
    for (int waited = 0; atomic_load(&callbacks_running) > 0 && waited < MOST_MILLISECONDS_AT_EXIT; waited++) {
        system_sleep_a_millisecond();
    }
    python.restore_thread(state);
    return python.build_value("");
}

static void watch_exit(void) {
    static method_definition definition = {"finish_dotnet_callbacks", finish_callbacks, NO_ARGUMENTS, NULL};
    void* atexit = python.import("atexit");
    void* function = python.new_function(&definition, NULL, NULL);
    if (atexit && function) {
        python.drop(python.call_method(atexit, "register", "O", function));
    }
    python.drop(function);
    python.drop(atexit);
    python.clear_error();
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

    int state = python.ensure();
    if (!atomic_exchange(&is_watching_exit, true)) {
        watch_exit();
    }
    return state;
}

void python_leave(int state) {
    if (python_is_present) {
        python.release(state);
        atomic_fetch_sub(&callbacks_running, 1);
    }
}
