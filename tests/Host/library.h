/* Opens shared libraries on every system. A failure ends the program. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
#define try_open_library(file) ((void*)LoadLibraryA(file))
#define try_find_function(library, name) ((void*)GetProcAddress(library, name))
#define library_error() "Windows cannot load it"
#else
#include <dlfcn.h>
#define try_open_library(file) dlopen(file, RTLD_NOW | RTLD_LOCAL)
#define try_find_function(library, name) dlsym(library, name)
#define library_error() dlerror()
#endif

static inline void* found_or_exit(void* found, const char* name) {
    if (!found) {
        fprintf(stderr, "%s: %s\n", name, library_error());
        exit(2);
    }
    return found;
}

static inline void* open_library(const char* file) {
    return found_or_exit(try_open_library(file), file);
}

static inline void* find_function(void* library, const char* name) {
    return found_or_exit(try_find_function(library, name), name);
}

#endif
