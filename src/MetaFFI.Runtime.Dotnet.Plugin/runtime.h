/* The two halves of the plugin, and what each gives the other. */
#ifndef RUNTIME_H
#define RUNTIME_H

#include <stdbool.h>
#include <stddef.h>

#ifdef _WIN32
#define XLLR_DOTNET_EXPORT __declspec(dllexport)
#else
#define XLLR_DOTNET_EXPORT __attribute__((visibility("default")))
#endif

#include "xllr_dotnet.h"

#define MOST_ERROR_BYTES 4096

/* The same fields as ShimServices in C#. */
typedef struct {
    void* call_with_values;
    void* call_without_values;
    void* (*alloc_memory)(size_t size);
    void (*free_memory)(void* memory);
    void* free_cdt_array;
    void* make_callable;
    void* free_xcall;
    void (*find_hosts)(void);
    void* find_symbol;
    void* enter_python;
    void* leave_python;
    void* this_python_thread;
    void* unblock_signals;
    int32_t has_joined;
    int32_t lacks_icu;
    volatile int32_t has_exited;
} shim_services;

/* The same fields as ManagedExports in C#. */
typedef struct {
    void (*call)(void* context, xllr_values* values, char** err);
    xllr_call* (*load_entity)(const char*, const char*, const xllr_type*, int32_t, const xllr_type*, int32_t, char**);
    xllr_call* (*make_callable)(void*, const xllr_type*, int32_t, const xllr_type*, int32_t, char**);
    void (*free_xcall)(xllr_call* call);
    void (*exit)(void);
    int (*connect_python)(void* extension, void* module);
    shim_services* services;
} managed_exports;

extern managed_exports managed;
extern bool is_forked_child;
extern const char forked_child_error[];

/* Starts .NET, unless it runs. A start that failed is tried again, so that the next call works once .NET is installed. */
bool runtime_ensure_started(char** err);
bool runtime_is_usable(void);
void runtime_free_error(char* error);

#endif
