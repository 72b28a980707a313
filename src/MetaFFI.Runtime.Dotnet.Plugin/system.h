/* What differs between Windows and the others. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

#ifdef _WIN32
typedef wchar_t path_char;
#define WIDEN(text) L##text
#define PATH_TEXT(text) WIDEN(text)
#define NETHOST_FILE L"nethost.dll"
#else
typedef char path_char;
#define PATH_TEXT(text) text
#ifdef __APPLE__
#define NETHOST_FILE "libnethost.dylib"
#else
#define NETHOST_FILE "libnethost.so"
#endif
#endif

#define XLLR_ONLY_NAME "free_cdt_array"

/* The size of every buffer that takes a path. */
#define MOST_PATH_CHARS 4096

void* system_open_library(const path_char* file);
void* system_symbol(void* library, const char* name);
/* The loaded library, or the program, that exports the name. */
void* system_library_with(const char* name);
/* Null while the process has no XLLR. Every plugin has a make_callable and a free_xcall, so it is known by XLLR_ONLY_NAME. */
void* system_loaded_xllr(void);
void* system_global_symbol(const char* name);

/* Null for one that is unset or empty. */
const path_char* system_variable(const path_char* name);
void system_beside_plugin(const path_char* name, path_char* path);
bool system_dotnet_on_path(path_char* folder);
void system_to_utf8(const path_char* text, char* utf8, size_t size);

bool system_has_icu(void);
/* Around the start of .NET, which takes Ctrl-C and the other signals that end a program. */
void system_save_signals(void);
void system_restore_signals(void);
void system_on_fork(void (*in_child)(void));

/* Not on Windows, where a library's turn comes after the other threads are gone. */
void system_on_exit(void (*function)(void));
/* The function runs if pthread_exit ends this thread, before anything is unwound past .NET's frames. Call it once for a thread. */
void system_on_forced_thread_exit(void (*function)(void* unused));
/* Waits for it. In an atexit handler, .NET has already forgotten the calling thread. */
void system_run_on_new_thread(void (*function)(void));

void system_lock(void);
void system_unlock(void);
void system_sleep_a_millisecond(void);
void system_sleep_for_ever(void);

#endif
