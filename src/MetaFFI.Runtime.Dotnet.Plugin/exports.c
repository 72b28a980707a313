/* Forwards MetaFFI's five functions, and each call, to the managed half of the plugin. */
#ifdef _WIN32
#define XLLR_DOTNET_EXPORT __declspec(dllexport)
#else
#define XLLR_DOTNET_EXPORT __attribute__((visibility("default")))
#endif

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "hosting.h"
#include "python.h"
#include "system.h"
#include "xllr_dotnet.h"

#define NULL_TYPE (UINT64_C(1) << 23)
#define MOST_ERROR_BYTES 4096

/* The same fields as Abi/ShimServices.cs. */
typedef struct {
    void* call_with_values;
    void* call_without_values;
    void* (*alloc_memory)(size_t size);
    void* free_memory;
    void* free_cdt_array;
    void* make_callable;
    void* free_xcall;
    void* find_symbol;
    void* enter_python;
    void* leave_python;
    int32_t has_joined;
    int32_t lacks_icu;
} shim_services;

/* The same fields as Abi/ManagedExports.cs. */
typedef struct {
    void (*call)(void* context, xllr_values* values, char** err);
    xllr_call* (*load_entity)(const char*, const char*, const xllr_type*, int32_t, const xllr_type*, int32_t, char**);
    xllr_call* (*make_callable)(void*, const xllr_type*, int32_t, const xllr_type*, int32_t, char**);
    void (*free_xcall)(xllr_call* call);
} managed_exports;

typedef void (*managed_start)(const shim_services* services, managed_exports* exports, char** err);

static shim_services services = {.alloc_memory = malloc};
static managed_exports managed;
static atomic_bool is_started;
static bool is_forked_child;

static const char forked_child_error[] =
    ".NET cannot be called in a forked child, where its threads are gone. "
    "Start a new process instead (in Python, the start method 'spawn'), or fork before the plugin is loaded";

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

static void* xllr_function_or(void* xllr, const char* name, void* fallback) {
    void* function = xllr ? system_symbol(xllr, name) : NULL;
    return function ? function : fallback;
}

/* Every plugin has a make_callable and a free_xcall, so XLLR is known by a name that only it has. */
static void find_services(void) {
    void* xllr = system_library_with("free_cdt_array");
    services.call_with_values = (void*)call_with_values;
    services.call_without_values = (void*)call_without_values;
    services.alloc_memory = (void* (*)(size_t))xllr_function_or(xllr, "alloc_memory", (void*)malloc);
    services.free_memory = xllr_function_or(xllr, "free_memory", (void*)free);
    services.free_cdt_array = xllr_function_or(xllr, "free_cdt_array", (void*)free);
    services.make_callable = xllr_function_or(xllr, "make_callable", NULL);
    services.free_xcall = xllr_function_or(xllr, "free_xcall", NULL);
    services.find_symbol = (void*)system_global_symbol;
    services.enter_python = (void*)python_enter;
    services.leave_python = (void*)python_leave;
}

static void start(char** err) {
    char problem[MOST_ERROR_BYTES] = "";
    find_services();
    python_find();
    hosting_result runtime = hosting_start(problem, sizeof problem);
    if (!runtime.entry_point) {
        report(err, problem);
        return;
    }

    services.has_joined = runtime.has_joined;
    services.lacks_icu = runtime.lacks_icu;
    system_on_fork(note_fork);
    ((managed_start)runtime.entry_point)(&services, &managed, err);
    atomic_store(&is_started, *err == NULL);
}

/* A start that failed is tried again, so that the next call works once .NET is installed. */
static bool ensure_started(char** err) {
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

void load_runtime(char** err) {
    ensure_started(err);
}

/* .NET cannot leave a process, and other stubs may still use it, so handles and entities stay valid. */
void free_runtime(char** err) {
    *err = NULL;
}

xllr_call* load_entity(const char* module_path, const char* entity_path, const xllr_type* parameters, int8_t parameter_count,
                       const xllr_type* results, int8_t result_count, char** err) {
    if (!ensure_started(err)) {
        return NULL;
    }
    return managed.load_entity(module_path, entity_path, parameters, parameter_count, results, result_count, err);
}

xllr_call* make_callable(void* function, const xllr_type* parameters, int8_t parameter_count, const xllr_type* results,
                         int8_t result_count, char** err) {
    if (!ensure_started(err)) {
        return NULL;
    }
    return managed.make_callable(function, parameters, parameter_count, results, result_count, err);
}

/* A forked child frees its entities as it exits, and that is no error. */
void free_xcall(xllr_call* call, char** err) {
    *err = NULL;
    if (call && atomic_load(&is_started) && !is_forked_child) {
        managed.free_xcall(call);
    }
}
