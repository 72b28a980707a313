/* Forwards MetaFFI's five functions to the managed half of the plugin. */
#include "runtime.h"

void load_runtime(char** err) {
    if (runtime_ensure_started(err)) {
        managed.services->find_hosts();
    }
}

/* .NET cannot leave a process, and other stubs may still use it, so handles and entities stay valid. */
void free_runtime(char** err) {
    *err = NULL;
}

xllr_call* load_entity(const char* module_path, const char* entity_path, const xllr_type* parameters, int8_t parameter_count,
                       const xllr_type* results, int8_t result_count, char** err) {
    if (!runtime_ensure_started(err)) {
        return NULL;
    }
    return managed.load_entity(module_path, entity_path, parameters, parameter_count, results, result_count, err);
}

xllr_call* make_callable(void* function, const xllr_type* parameters, int8_t parameter_count, const xllr_type* results,
                         int8_t result_count, char** err) {
    if (!runtime_ensure_started(err)) {
        return NULL;
    }
    return managed.make_callable(function, parameters, parameter_count, results, result_count, err);
}

/* A forked child frees its entities as it exits, and that is no error. */
void free_xcall(xllr_call* call, char** err) {
    *err = NULL;
    if (call && runtime_is_usable()) {
        managed.free_xcall(call);
    }
}
