/* What the tests and the benchmark use of their stand-in for MetaFFI's XLLR, and of the runtime plugin. */
#ifndef XLLR_H
#define XLLR_H

#include <stdbool.h>
#include <stddef.h>

#include "xllr_dotnet.h"

#define TYPE(bit) (UINT64_C(1) << (bit))
#define T_FLOAT64 TYPE(0)
#define T_INT32 TYPE(4)
#define T_INT64 TYPE(5)
#define T_UINT8 TYPE(6)
#define T_BOOL TYPE(10)
#define T_STRING8 TYPE(12)
#define T_STRINGS (TYPE(12) | TYPE(13) | TYPE(14))
#define T_HANDLE TYPE(15)
#define T_ARRAY TYPE(16)
#define T_ANY TYPE(22)
#define T_NOTHING TYPE(23)
#define T_CALLABLE TYPE(24)
#define T_PACKED TYPE(25)

typedef struct xllr_handle {
    void* value;
    uint64_t runtime_id;
    void (*release)(struct xllr_handle*);
} xllr_handle;

typedef struct {
    void* data;
    uint64_t length;
} xllr_packed;

typedef struct {
    xllr_call* call;
    uint64_t* parameters;
    int8_t parameter_count;
    uint64_t* results;
    int8_t result_count;
} xllr_callable;

void* alloc_memory(uint64_t size);
void free_memory(void* memory);
xllr_value* alloc_cdt_array(uint64_t count);
void free_cdt_array(xllr_value* items);
xllr_values* alloc_cdts_buffer(uint64_t parameter_count, uint64_t result_count);
void free_cdts_buffer(xllr_values* buffer);

/* Until this is called, the allocator is plain malloc and free. */
void start_counting(void);
/* What this thread has allocated, less what it has freed. */
int64_t count_outstanding(void);
/* Frees of what was not allocated here, or was freed already, by any thread. */
int64_t count_bad_frees(void);

#endif
