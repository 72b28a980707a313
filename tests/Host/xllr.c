/*
 * Plays MetaFFI's XLLR, with its two faults: slots are reused without being cleared, and the mark on one that was freed
 * stays, so that its pointer is freed again unless someone overwrites it. The allocator counts, and survives a bad free.
 */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#define make_callable plugin_make_callable
#define free_xcall plugin_free_xcall
#include "xllr.h"
#undef make_callable
#undef free_xcall

#define MOST_SLOTS 4096
#define MOST_BUFFERS 256
#define BUCKETS 65536

typedef struct block {
    struct block* next;
    uint64_t size;
} block;

static bool is_counting;
static block* live[BUCKETS];
static atomic_flag live_lock = ATOMIC_FLAG_INIT;
static _Atomic int64_t bad_frees;
static _Thread_local int64_t outstanding;
static _Thread_local xllr_value* slots;
static _Thread_local xllr_values buffers[MOST_BUFFERS];
static _Thread_local size_t slots_used, buffers_used;
static xllr_call* (*wrap_python)(void* function, int parameter_count, int result_count);

void start_counting(void) {
    is_counting = true;
}

int64_t count_outstanding(void) {
    return outstanding;
}

int64_t count_bad_frees(void) {
    return bad_frees;
}

static block** lock_bucket(const void* memory) {
    while (atomic_flag_test_and_set(&live_lock)) {
    }
    return &live[((uintptr_t)memory >> 4) % BUCKETS];
}

void* alloc_memory(uint64_t size) {
    if (!is_counting) {
        return malloc(size);
    }

    block* added = malloc(sizeof(block) + size);
    block** bucket = lock_bucket(added + 1);
    *added = (block){*bucket, size};
    *bucket = added;
    atomic_flag_clear(&live_lock);
    outstanding++;
    return added + 1;
}

/* Null, and a bad free, for memory that is not live. */
static block* take_live(void* memory) {
    block** link = lock_bucket(memory);
    while (*link && *link + 1 != memory) {
        link = &(*link)->next;
    }

    block* found = *link;
    if (found) {
        *link = found->next;
    }
    atomic_flag_clear(&live_lock);
    outstanding -= found != NULL;
    bad_frees += found == NULL;
    return found;
}

void free_memory(void* memory) {
    block* found = is_counting && memory ? take_live(memory) : NULL;
    if (found) {
        /* So that whoever still reads it gets rubbish. */
        memset(found + 1, 0xA5, found->size);
    }
    free(is_counting ? (void*)found : memory);
}

/* As with C++'s new[], the count comes before the items, so that free_memory on them is a bad free. */
xllr_value* alloc_cdt_array(uint64_t count) {
    uint64_t* header = alloc_memory(sizeof(uint64_t) + count * sizeof(xllr_value));
    xllr_value* items = (xllr_value*)(header + 1);
    *header = count;
    for (uint64_t i = 0; i < count; i++) {
        items[i] = (xllr_value){.type = T_NOTHING};
    }
    return items;
}

/* It frees only the outermost block: with the plugin keeping to the rules, it should have nothing to free. */
static void free_marked(const xllr_value* items, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        if (items[i].free_required && items[i].type & (T_STRINGS | T_HANDLE | T_ARRAY | T_CALLABLE)) {
            free_memory(items[i].as.pointer);
        }
    }
}

void free_cdt_array(xllr_value* items) {
    uint64_t* header = (uint64_t*)items - 1;
    free_marked(items, *header);
    free_memory(header);
}

xllr_values* alloc_cdts_buffer(uint64_t parameter_count, uint64_t result_count) {
    slots = slots ? slots : calloc(MOST_SLOTS, sizeof(xllr_value));
    xllr_values* buffer = &buffers[buffers_used];
    buffer[0] = (xllr_values){slots + slots_used, parameter_count, 1, 1};
    buffer[1] = (xllr_values){slots + slots_used + parameter_count, result_count, 1, 1};
    buffers_used += 2;
    slots_used += parameter_count + result_count;

    /* What an earlier call of another plugin leaves in a slot. */
    for (uint64_t i = 0; i < result_count; i++) {
        buffer[1].items[i] = (xllr_value){T_STRING8, {.pointer = &bad_frees}, is_counting};
    }
    return buffer;
}

void free_cdts_buffer(xllr_values* buffer) {
    free_marked(buffer[0].items, buffer[0].length + buffer[1].length);
    buffers_used -= 2;
    slots_used -= buffer[0].length + buffer[1].length;
}

/* Whoever plays MetaFFI's Python plugin says here how to wrap a function. */
void set_python_wrapper(xllr_call* (*wrap)(void*, int, int)) {
    wrap_python = wrap;
}

xllr_call* make_callable(const char* plugin, void* function, const xllr_type* parameters, int8_t parameter_count,
                         const xllr_type* results, int8_t result_count, char** err) {
    (void)parameters;
    (void)results;
    *err = NULL;
    return wrap_python && strcmp(plugin, "xllr.python3") == 0 ? wrap_python(function, parameter_count, result_count) : NULL;
}

void free_xcall(const char* plugin, xllr_call* call, char** err) {
    (void)plugin;
    (void)call;
    *err = NULL;
}
