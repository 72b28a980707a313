/* Loads the plugin and calls it, for the two C programs here. */
#ifndef PLUGIN_H
#define PLUGIN_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "library.h"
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

static inline plugin load_plugin(const char* file)
{
    void* library = open_global_library(file);
    return (plugin){library, find_function(library, "init_plugin"), find_function(library, "parse_idl")};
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
