/* Usage: bare_host NETHOST RUNTIMECONFIG FIXTURE. The least that starts .NET and gets a result, for the benchmark to compare with. */
#include <stdint.h>

#include "library.h"

#define LOAD_ASSEMBLY_DELEGATE 5
#define UNMANAGED_CALLERS_ONLY ((const char*)-1)

int main(int argc, char** argv) {
    if (argc != 4) {
        return 2;
    }

    char file[4096];
    size_t size = sizeof file;
    ((int (*)(char*, size_t*, void*))find_function(open_library(argv[1]), "get_hostfxr_path"))(file, &size, NULL);
    void* hostfxr = open_library(file);

    void* context = NULL;
    int (*load)(const char*, const char*, const char*, const char*, void*, void*) = NULL;
    int32_t (*add)(int32_t, int32_t) = NULL;
    ((int (*)(const char*, void*, void**))find_function(hostfxr, "hostfxr_initialize_for_runtime_config"))(argv[2], NULL, &context);
    ((int (*)(void*, int, void*))find_function(hostfxr, "hostfxr_get_runtime_delegate"))(context, LOAD_ASSEMBLY_DELEGATE, &load);
    load(argv[3], "Calls.Work, Fixtures.Calls", "BareAdd", UNMANAGED_CALLERS_ONLY, NULL, &add);
    return add(2, 3) != 5;
}
