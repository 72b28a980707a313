/* Loads the plugin and calls it, for the two C programs here. */
#ifndef PLUGIN_H
#define PLUGIN_H

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "metaffi_idl_dotnet.h"

typedef struct {
    void* library;
    __typeof__(init_plugin)* init;
    __typeof__(parse_idl)* parse;
} plugin;

typedef struct {
    char* json;
    uint32_t json_len;
    char* err;
    uint32_t err_len;
} result;

/* With the flags that MetaFFI's CLI uses. */
static inline plugin load_plugin(const char* file)
{
    plugin loaded = {dlopen(file, RTLD_NOW | RTLD_GLOBAL), NULL, NULL};
    if (loaded.library) {
        loaded.init = (__typeof__(init_plugin)*)dlsym(loaded.library, "init_plugin");
        loaded.parse = (__typeof__(parse_idl)*)dlsym(loaded.library, "parse_idl");
    }
    if (!loaded.init || !loaded.parse) {
        fprintf(stderr, "%s: not an IDL plugin: %s\n", file, dlerror());
        exit(2);
    }
    return loaded;
}

/* The outputs start as rubbish, so that one that the plugin leaves unset shows. */
static inline result call_plugin(plugin loaded, const char* source, uint32_t source_len, const char* path, uint32_t path_len)
{
    result out;
    memset(&out, 0xA5, sizeof out);
    loaded.parse(source, source_len, path, path_len, &out.json, &out.json_len, &out.err, &out.err_len);
    return out;
}

static inline result parse_path(plugin loaded, const char* path)
{
    return call_plugin(loaded, "", 0, path, (uint32_t)strlen(path));
}

static inline void free_result(result out)
{
    free(out.json);
    free(out.err);
}

#endif
