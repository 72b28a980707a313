/* Loads the runtime plugin and calls it as a host does. */
#ifndef CALLER_H
#define CALLER_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "library.h"
#include "xllr.h"

#define MOST_VALUES 16

typedef void (*call_with_values)(void* context, xllr_values* values, char** err);
typedef void (*call_without_values)(void* context, char** err);

static void* runtime_plugin;

static inline void exit_on(const char* error) {
    if (error) {
        fprintf(stderr, "%s\n", error);
        exit(1);
    }
}

static inline void open_runtime(const char* file) {
    char* error = NULL;
    runtime_plugin = open_library(file);
    ((__typeof__(&load_runtime))find_function(runtime_plugin, "load_runtime"))(&error);
    exit_on(error);
}

static inline int8_t declare(const uint64_t* types, xllr_type* declared) {
    int8_t count = 0;
    for (; types[count]; count++) {
        declared[count] = (xllr_type){.type = types[count], .alias = "", .dimensions = (types[count] & T_ARRAY) != 0};
    }
    return count;
}

/* A list of types, which ends at a zero. */
#define TYPES(...) ((const uint64_t[]){__VA_ARGS__, 0})

static inline xllr_call* load(const char* module, const char* path, const uint64_t* parameters, const uint64_t* results) {
    static __typeof__(&load_entity) load_function;
    xllr_type declared[2][MOST_VALUES];
    int8_t parameter_count = declare(parameters, declared[0]);
    int8_t result_count = declare(results, declared[1]);
    char* error = NULL;
    load_function = load_function ? load_function : find_function(runtime_plugin, "load_entity");
    xllr_call* entity = load_function(module, path, declared[0], parameter_count, declared[1], result_count, &error);
    exit_on(error);
    return entity;
}

/* Gives the error, or null. The result stays valid until this thread's next call. */
static inline char* try_call(const xllr_call* entity, const xllr_value* arguments, size_t count, xllr_value* result) {
    char* error = NULL;
    if (count == 0 && !result) {
        ((call_without_values)entity->function)(entity->context, &error);
        return error;
    }

    xllr_values* buffer = alloc_cdts_buffer(count, result != NULL);
    for (size_t i = 0; i < count; i++) {
        buffer[0].items[i] = arguments[i];
    }
    ((call_with_values)entity->function)(entity->context, buffer, &error);
    if (result) {
        *result = buffer[1].items[0];
    }
    free_cdts_buffer(buffer);
    return error;
}

static inline xllr_value call(const xllr_call* entity, const xllr_value* arguments, size_t count) {
    xllr_value result;
    exit_on(try_call(entity, arguments, count, &result));
    return result;
}

static inline void* copy_for_plugin(const void* content, size_t size) {
    return memcpy(alloc_memory(size), content, size);
}

static inline xllr_value integer_value(uint64_t type, int64_t number) {
    return (xllr_value){type, {.integer = number}, 0};
}

static inline xllr_value text_value(const char* text) {
    return (xllr_value){T_STRING8, {.pointer = copy_for_plugin(text, strlen(text) + 1)}, 1};
}

#endif
