/* Preloaded, it makes a machine look as if it had no ICU. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>

void* dlopen(const char* file, int flags) {
    void* (*real)(const char*, int) = dlsym(RTLD_NEXT, "dlopen");
    return real(file && strstr(file, "libicu") ? "no such library" : file, flags);
}
