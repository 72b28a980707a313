#include "hosting.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "system.h"

#define ASSEMBLY "MetaFFI.Runtime.Dotnet"
#define INSTALL_ADVICE "Install the .NET 10 runtime or a later one from https://dot.net, or set DOTNET_ROOT to its folder"

/* These declarations are those of .NET's nethost.h, hostfxr.h and coreclr_delegates.h. */
#define LOAD_ASSEMBLY_DELEGATE 5
#define UNMANAGED_CALLERS_ONLY ((const path_char*)-1)

typedef struct {
    size_t size;
    const path_char* assembly_path;
    const path_char* dotnet_root;
} hostfxr_search;

typedef int (*get_hostfxr_path)(path_char* buffer, size_t* size, const hostfxr_search* search);
typedef void (*error_writer)(const path_char* message);
typedef int (*load_assembly)(const path_char* file, const path_char* type, const path_char* method, const path_char* delegate_type,
                             void* reserved, void** function);

typedef struct {
    error_writer (*set_error_writer)(error_writer writer);
    int32_t (*initialize)(const path_char* runtime_config, const void* parameters, void** context);
    int32_t (*get_property)(void* context, const path_char* name, const path_char** value);
    int32_t (*set_property)(void* context, const path_char* name, const path_char* value);
    int32_t (*get_delegate)(void* context, int kind, void** delegate);
    int32_t (*close)(void* context);
} hostfxr;

/* The error writer has no argument to find its buffer by. */
static char* problem;
static size_t problem_size;

static void say(const char* text) {
    size_t used = strlen(problem);
    snprintf(problem + used, problem_size - used, "%s", text);
}

static void say_path(const path_char* text) {
    char utf8[MOST_PATH_CHARS];
    system_to_utf8(text, utf8, sizeof utf8);
    say(utf8);
}

static void say_line(const path_char* message) {
    say("\n");
    say_path(message);
}

static void say_incomplete(const path_char* file) {
    say("the plugin xllr.dotnet is incomplete: ");
    say_path(file);
    say(" is missing or cannot be loaded. Install the plugin again");
}

/* nethost knows DOTNET_ROOT and the registered folders, but not the dotnet command on PATH. */
static bool find_hostfxr(path_char* file) {
    path_char nethost_file[MOST_PATH_CHARS];
    system_beside_plugin(NETHOST_FILE, nethost_file);
    void* nethost = system_open_library(nethost_file);
    get_hostfxr_path locate = nethost ? (get_hostfxr_path)system_symbol(nethost, "get_hostfxr_path") : NULL;
    if (!locate) {
        say_incomplete(nethost_file);
        return false;
    }

    size_t size = MOST_PATH_CHARS;
    if (locate(file, &size, NULL) == 0) {
        return true;
    }

    path_char root[MOST_PATH_CHARS];
    const path_char* named_root = system_variable(PATH_TEXT("DOTNET_ROOT"));
    hostfxr_search on_path = {sizeof on_path, NULL, root};
    size = MOST_PATH_CHARS;
    if (!named_root && system_dotnet_on_path(root) && locate(file, &size, &on_path) == 0) {
        return true;
    }

    say(".NET was not found");
    if (named_root) {
        say(" in DOTNET_ROOT, which is ");
        say_path(named_root);
    }
    say(". " INSTALL_ADVICE);
    return false;
}

static bool open_hostfxr(hostfxr* functions) {
    path_char file[MOST_PATH_CHARS];
    if (!find_hostfxr(file)) {
        return false;
    }

    void* library = system_open_library(file);
    if (library) {
        functions->set_error_writer = system_symbol(library, "hostfxr_set_error_writer");
        functions->initialize = system_symbol(library, "hostfxr_initialize_for_runtime_config");
        functions->get_property = system_symbol(library, "hostfxr_get_runtime_property_value");
        functions->set_property = system_symbol(library, "hostfxr_set_runtime_property_value");
        functions->get_delegate = system_symbol(library, "hostfxr_get_runtime_delegate");
        functions->close = system_symbol(library, "hostfxr_close");
    }

    if (!functions->initialize) {
        say_path(file);
        say(" is too old, or is for another processor. " INSTALL_ADVICE);
    }
    return functions->initialize != NULL;
}

static bool is_set(const hostfxr* functions, void* context, const path_char* property, const path_char* variable) {
    const path_char* value = system_variable(variable);
    if (!value && functions->get_property(context, property, &value) != 0) {
        return false;
    }
    return value[0] != '0' && value[0] != 'f' && value[0] != 'F';
}

/* Without ICU, .NET ends the process at the first use of a culture. */
static bool do_without_missing_icu(const hostfxr* functions, void* context) {
    const path_char* invariant = PATH_TEXT("System.Globalization.Invariant");
    if (is_set(functions, context, invariant, PATH_TEXT("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT")) ||
        is_set(functions, context, PATH_TEXT("System.Globalization.AppLocalIcu"), PATH_TEXT("DOTNET_SYSTEM_GLOBALIZATION_APPLOCALICU")) ||
        system_has_icu()) {
        return false;
    }

    functions->set_property(context, invariant, PATH_TEXT("true"));
    functions->set_property(context, PATH_TEXT("System.Globalization.PredefinedCulturesOnly"), PATH_TEXT("false"));
    return true;
}

static load_assembly start_runtime(const hostfxr* functions, hosting_result* result) {
    path_char own_config[MOST_PATH_CHARS];
    system_beside_plugin(PATH_TEXT(ASSEMBLY) PATH_TEXT(".runtimeconfig.json"), own_config);
    const path_char* users_config = system_variable(PATH_TEXT("METAFFI_DOTNET_RUNTIMECONFIG"));
    const path_char* config = users_config ? users_config : own_config;
    say(".NET could not be started with ");
    say_path(config);
    say(users_config ? " (from METAFFI_DOTNET_RUNTIMECONFIG)" : ". " INSTALL_ADVICE);

    void* context = NULL;
    void* loader = NULL;
    int32_t status = functions->initialize(config, NULL, &context);
    if (status >= 0) {
        result->has_joined = status > 0;
        result->lacks_icu = !result->has_joined && do_without_missing_icu(functions, context);
        system_save_signals();
        functions->get_delegate(context, LOAD_ASSEMBLY_DELEGATE, &loader);
        system_restore_signals();
        functions->close(context);
    }
    return (load_assembly)loader;
}

static void load_managed_half(load_assembly load, hosting_result* result) {
    path_char file[MOST_PATH_CHARS];
    system_beside_plugin(PATH_TEXT(ASSEMBLY) PATH_TEXT(".dll"), file);
    const path_char* type = PATH_TEXT("MetaFFI.Runtime.Dotnet.Exports, ") PATH_TEXT(ASSEMBLY);
    if (load(file, type, PATH_TEXT("Start"), UNMANAGED_CALLERS_ONLY, NULL, &result->entry_point) != 0) {
        result->entry_point = NULL;
        problem[0] = '\0';
        say_incomplete(file);
        say(", and see that this process runs no .NET older than 10");
    }
}

hosting_result hosting_start(char* problem_text, size_t problem_text_size) {
    problem = problem_text;
    problem_size = problem_text_size;
    hosting_result result = {0};
    hostfxr functions = {0};
    if (!open_hostfxr(&functions)) {
        return result;
    }

    error_writer earlier_writer = functions.set_error_writer(say_line);
    load_assembly load = start_runtime(&functions, &result);
    if (load) {
        load_managed_half(load, &result);
    }
    functions.set_error_writer(earlier_writer);
    return result;
}
