/* MetaFFI's IDL plugin for .NET: metaffi.idl.dll.so, .dll or .dylib. MIT licence. */
#ifndef METAFFI_IDL_DOTNET_H
#define METAFFI_IDL_DOTNET_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* MetaFFI calls this after loading. It is optional, and may be called again. */
void init_plugin(void);

/*
 * Turns .NET code into MetaFFI IDL JSON. Any number of threads may call it at once.
 *
 * path    An assembly, a package, a folder or a name, in UTF-8. It need not end in a NUL.
 *         On Windows, one that is not valid UTF-8 is read in the ANSI code page.
 * source  Empty, or the bytes of an assembly or package; path then only names them.
 *
 * All four outputs are always set. Exactly one of *json and *err is a NUL-terminated UTF-8
 * buffer from malloc, which the caller passes to free; the other is NULL with length 0.
 * On Windows that is the free of the UCRT (ucrtbase.dll), not of msvcrt.dll or a static runtime.
 * Lengths leave out the NUL. An output pointer may be NULL; a NULL json is an error.
 *
 * Options are read at each call from the environment variable METAFFI_IDL_DOTNET_OPTIONS.
 */
void parse_idl(const char* source, uint32_t source_len,
               const char* path, uint32_t path_len,
               char** json, uint32_t* json_len,
               char** err, uint32_t* err_len);

#ifdef __cplusplus
}
#endif

#endif
