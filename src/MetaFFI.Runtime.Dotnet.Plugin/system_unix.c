#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "system.h"

/* The versions of ICU that .NET 10 looks for, and a recent one from which to try outwards. */
#define OLDEST_ICU 60
#define NEWEST_ICU 90
#define USUAL_ICU 72

static const int host_signals[] = {SIGINT, SIGQUIT, SIGTERM};
#define HOST_SIGNAL_COUNT (sizeof host_signals / sizeof *host_signals)
static struct sigaction host_actions[HOST_SIGNAL_COUNT];
static pthread_mutex_t start_lock = PTHREAD_MUTEX_INITIALIZER;

void* system_open_library(const char* file) {
    return dlopen(file, RTLD_LAZY | RTLD_LOCAL);
}

void* system_symbol(void* library, const char* name) {
    return dlsym(library, name);
}

/* Python's ctypes loads it without making its functions global. */
static void* xllr_of_metaffi_home(void) {
    char file[MOST_PATH_CHARS];
    const char* home = system_variable("METAFFI_HOME");
    snprintf(file, sizeof file, "%s/xllr%s", home ? home : "", strrchr(NETHOST_FILE, '.'));
    return home ? dlopen(file, RTLD_LAZY | RTLD_NOLOAD) : NULL;
}

void* system_loaded_xllr(void) {
    void* library = system_library_with(XLLR_ONLY_NAME);
    return library ? library : xllr_of_metaffi_home();
}

void* system_library_with(const char* name) {
    Dl_info owner;
    void* symbol = system_global_symbol(name);
    if (!symbol || !dladdr(symbol, &owner)) {
        return NULL;
    }

    void* library = dlopen(owner.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
    return library ? library : dlopen(NULL, RTLD_LAZY);
}

void* system_global_symbol(const char* name) {
    return dlsym(RTLD_DEFAULT, name);
}

const char* system_variable(const char* name) {
    const char* value = getenv(name);
    return value && *value ? value : NULL;
}

/* With its closing slash, and with links followed. */
static bool folder_of(const char* file, char* folder) {
    char* resolved = realpath(file, NULL);
    if (!resolved) {
        return false;
    }

    strrchr(resolved, '/')[1] = '\0';
    snprintf(folder, MOST_PATH_CHARS, "%s", resolved);
    free(resolved);
    return true;
}

void system_beside_plugin(const char* name, char* path) {
    Dl_info plugin;
    if (!dladdr((void*)system_beside_plugin, &plugin) || !folder_of(plugin.dli_fname, path)) {
        path[0] = '\0';
    }

    size_t used = strlen(path);
    snprintf(path + used, MOST_PATH_CHARS - used, "%s", name);
}

bool system_dotnet_on_path(char* folder) {
    for (const char* entry = system_variable("PATH"); entry && *entry; entry += *entry == ':') {
        char command[MOST_PATH_CHARS];
        int length = (int)strcspn(entry, ":");
        snprintf(command, sizeof command, "%.*s/dotnet", length, entry);
        if (entry[0] == '/' && folder_of(command, folder)) {
            return true;
        }
        entry += length;
    }
    return false;
}

void system_to_utf8(const char* text, char* utf8, size_t size) {
    snprintf(utf8, size, "%s", text);
}

#ifdef __APPLE__
bool system_has_icu(void) {
    return true;
}
#else
static bool has_icu_version(int version) {
    char name[32];
    snprintf(name, sizeof name, "libicuuc.so.%d", version);
    return version >= OLDEST_ICU && version <= NEWEST_ICU && system_open_library(name);
}

bool system_has_icu(void) {
    for (int distance = 0; distance <= NEWEST_ICU - USUAL_ICU; distance++) {
        if (has_icu_version(USUAL_ICU + distance) || has_icu_version(USUAL_ICU - distance - 1)) {
            return true;
        }
    }
    return false;
}
#endif

void system_save_signals(void) {
    for (size_t i = 0; i < HOST_SIGNAL_COUNT; i++) {
        sigaction(host_signals[i], NULL, &host_actions[i]);
    }
}

void system_restore_signals(void) {
    for (size_t i = 0; i < HOST_SIGNAL_COUNT; i++) {
        sigaction(host_signals[i], &host_actions[i], NULL);
    }
}

void system_on_fork(void (*in_child)(void)) {
    pthread_atfork(NULL, NULL, in_child);
}

void system_on_exit(void (*function)(void)) {
    atexit(function);
}

/* The usual pthread_cleanup_push needs the unwinder to reach its frame, which .NET's frames prevent. This older form does not. */
void system_on_forced_thread_exit(void (*function)(void* unused)) {
    static _Thread_local void* buffer[4];
    void (*push)(void*, void (*)(void*), void*) = system_global_symbol("_pthread_cleanup_push");
    if (push) {
        push(buffer, function, NULL);
    }
}

static void* run_function(void* function) {
    ((void (*)(void))function)();
    return NULL;
}

void system_run_on_new_thread(void (*function)(void)) {
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_function, (void*)function) == 0) {
        pthread_join(thread, NULL);
    }
}

void system_sleep_for_ever(void) {
    for (;;) {
        pause();
    }
}

void system_lock(void) {
    pthread_mutex_lock(&start_lock);
}

void system_unlock(void) {
    pthread_mutex_unlock(&start_lock);
}

void system_sleep_a_millisecond(void) {
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}
