#define WIN32_LEAN_AND_MEAN
#define _CRT_SECURE_NO_WARNINGS
#include <windows.h>

#include <psapi.h>
#include <wchar.h>

#include "system.h"

#define MOST_MODULES 1024

static SRWLOCK start_lock = SRWLOCK_INIT;

void* system_open_library(const wchar_t* file) {
    return LoadLibraryExW(file, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
}

void* system_symbol(void* library, const char* name) {
    return (void*)GetProcAddress(library, name);
}

/* Windows has no global scope of symbols, so each module is asked. */
void* system_library_with(const char* name) {
    HMODULE modules[MOST_MODULES];
    DWORD bytes = 0;
    K32EnumProcessModules(GetCurrentProcess(), modules, sizeof modules, &bytes);
    for (DWORD i = 0; i < bytes / sizeof *modules && i < MOST_MODULES; i++) {
        if (GetProcAddress(modules[i], name)) {
            return modules[i];
        }
    }
    return NULL;
}

void* system_loaded_xllr(void) {
    return system_library_with(XLLR_ONLY_NAME);
}

void* system_global_symbol(const char* name) {
    void* library = system_library_with(name);
    return library ? system_symbol(library, name) : NULL;
}

/* The C runtime's copy of the environment misses later changes. The value lasts until the next call but one. */
const wchar_t* system_variable(const wchar_t* name) {
    static wchar_t values[2][MOST_PATH_CHARS];
    static int turn;
    turn = !turn;
    DWORD length = GetEnvironmentVariableW(name, values[turn], MOST_PATH_CHARS);
    return length > 0 && length < MOST_PATH_CHARS ? values[turn] : NULL;
}

void system_beside_plugin(const wchar_t* name, wchar_t* path) {
    HMODULE plugin = NULL;
    /* Pinned, since .NET keeps pointers into it for as long as the process lives. */
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, (LPCWSTR)&start_lock, &plugin);
    path[0] = L'\0';
    GetModuleFileNameW(plugin, path, MOST_PATH_CHARS);
    wchar_t* separator = wcsrchr(path, L'\\');
    *(separator ? separator + 1 : path) = L'\0';
    wcsncat(path, name, MOST_PATH_CHARS - wcslen(path) - 1);
}

bool system_dotnet_on_path(wchar_t* folder) {
    wchar_t* file_name = NULL;
    const wchar_t* path = system_variable(L"PATH");
    DWORD length = path ? SearchPathW(path, L"dotnet.exe", NULL, MOST_PATH_CHARS, folder, &file_name) : 0;
    if (length == 0 || length >= MOST_PATH_CHARS) {
        return false;
    }

    *file_name = L'\0';
    return true;
}

void system_to_utf8(const wchar_t* text, char* utf8, size_t size) {
    utf8[0] = '\0';
    WideCharToMultiByte(CP_UTF8, 0, text, -1, utf8, (int)size, NULL, NULL);
    utf8[size - 1] = '\0';
}

/* .NET falls back on the system's own culture data. */
bool system_has_icu(void) {
    return true;
}

/* On Windows .NET leaves Ctrl-C alone until a library asks for it, and nothing forks. */
void system_save_signals(void) {
}

void system_restore_signals(void) {
}

void system_on_fork(void (*in_child)(void)) {
    (void)in_child;
}

void system_on_exit(void (*function)(void)) {
    (void)function;
}

/* Windows ends a thread without unwinding it. */
void system_on_forced_thread_exit(void (*function)(void* unused)) {
    (void)function;
}

/* Only Python's exit calls this here, on a thread that .NET still knows. */
void system_run_on_new_thread(void (*function)(void)) {
    function();
}

void system_sleep_for_ever(void) {
    Sleep(INFINITE);
}

void system_lock(void) {
    AcquireSRWLockExclusive(&start_lock);
}

void system_unlock(void) {
    ReleaseSRWLockExclusive(&start_lock);
}

void system_sleep_a_millisecond(void) {
    Sleep(1);
}
