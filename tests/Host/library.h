/* Opens shared libraries on every system. A failure ends the program. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#define try_open_library(file) ((void*)LoadLibraryA(file))
#define try_open_global_library try_open_library
#define close_library(library) (FreeLibrary(library) != 0)
#define find_loaded_library(file) try_open_library(GetModuleHandleA(file) ? file : "")
#define try_find_function(library, name) ((void*)GetProcAddress(library, name))
#define library_error() "Windows cannot load it"
#else
#include <dlfcn.h>
#define try_open_library(file) dlopen(file, RTLD_NOW | RTLD_LOCAL)
#define try_open_global_library(file) dlopen(file, RTLD_NOW | RTLD_GLOBAL)
#define close_library(library) (dlclose(library) == 0)
#define find_loaded_library(file) dlopen(file, RTLD_NOW | RTLD_NOLOAD)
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

/* As MetaFFI's command line opens an IDL plugin. */
static inline void* open_global_library(const char* file) {
    return found_or_exit(try_open_global_library(file), file);
}

static inline void* find_function(void* library, const char* name) {
    return found_or_exit(try_find_function(library, name), name);
}

#endif
