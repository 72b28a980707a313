/* The runtime plugin xllr.dotnet: MetaFFI's five functions, and the layout of the values that cross them. */
#ifndef XLLR_DOTNET_H
#define XLLR_DOTNET_H

#include <stdint.h>

#ifndef XLLR_DOTNET_EXPORT
#define XLLR_DOTNET_EXPORT
#endif

/* What a handle to a .NET object carries as its runtime_id. */
#define XLLR_DOTNET_RUNTIME_ID UINT64_C(0x646F746E6574)

#ifdef __cplusplus
extern "C" {
#endif

/* Call it as function(context, cdts[2], err), or as function(context, err) if it has no parameters and no results. */
typedef struct xllr_call {
    void* function;
    void* context;
} xllr_call;

/* MetaFFI's metaffi_type_info. */
typedef struct xllr_type {
    uint64_t type;
    const char* alias;
    uint8_t is_free_alias;
    int64_t dimensions;
} xllr_type;

/* MetaFFI's cdt. The plugin frees a parameter that has free_required. It owns each result until the thread's next call. */
typedef struct xllr_value {
    uint64_t type;
    union {
        int64_t integer;
        double real;
        void* pointer;
    } as;
    uint8_t free_required;
} xllr_value;

/* MetaFFI's cdts. A call takes two: its parameters, then its results. */
typedef struct xllr_values {
    xllr_value* items;
    uint64_t length;
    int64_t dimensions;
    uint8_t allocated_on_cache;
} xllr_values;

/* An error is UTF-8 text in *err, for the caller to free: on Windows, with the UCRT's free. */
XLLR_DOTNET_EXPORT void load_runtime(char** err);
XLLR_DOTNET_EXPORT void free_runtime(char** err);
XLLR_DOTNET_EXPORT xllr_call* load_entity(const char* module_path, const char* entity_path, const xllr_type* parameters,
                                          int8_t parameter_count, const xllr_type* results, int8_t result_count, char** err);
/* function is the value of a handle to a delegate. */
XLLR_DOTNET_EXPORT xllr_call* make_callable(void* function, const xllr_type* parameters, int8_t parameter_count,
                                            const xllr_type* results, int8_t result_count, char** err);
XLLR_DOTNET_EXPORT void free_xcall(xllr_call* call, char** err);

#ifdef __cplusplus
}
#endif

#endif
