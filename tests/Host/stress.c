/* Calls the plugin in the ways that a careless or demanding host might. Each scenario exits 0 if all went as promised. */
#define _XOPEN_SOURCE 700
#include <dirent.h>
#include <pthread.h>
#include <unistd.h>

#include "plugin.h"

#ifdef _WIN32
/* No byte is wrong in the code page, and the system has its own words for a long path. */
#define NOT_UTF8_ERROR "no such file"
#define LONG_PATH_ERROR "aaaa"
#define setenv(name, value, overwrite) (SetEnvironmentVariableA(name, value) ? 0 : -1)
#define sysconf(name) 4096L
#else
#define NOT_UTF8_ERROR "not valid UTF-8"
#define LONG_PATH_ERROR "too long"
#endif

#define CHECK(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "stress.c:%d: failed: %s\n", __LINE__, #condition); \
            exit(1); \
        } \
    } while (0)

enum { SMALL_STACK = 512 * 1024, THREADS = 8, CALLS_PER_THREAD = 10, WARM_UP_CALLS = 300, MEASURED_CALLS = 2000 };

static const char* library_file;
static plugin loaded;
static char** inputs;
static result expected;

static result checked(result out)
{
    CHECK((out.json == NULL) == (out.json_len == 0) && (out.err == NULL) == (out.err_len == 0));
    CHECK((out.json == NULL) != (out.err == NULL));
    CHECK(out.json ? strlen(out.json) == out.json_len : strlen(out.err) == out.err_len);
    return out;
}

static void expect_error(result out, const char* words)
{
    CHECK(checked(out).err && strstr(out.err, words));
    free_result(out);
}

static void expect_same(result out)
{
    CHECK(checked(out).json && out.json_len == expected.json_len && memcmp(out.json, expected.json, out.json_len) == 0);
    free_result(out);
}

static void learn_expected(void)
{
    expected = checked(parse_path(loaded, inputs[0]));
    CHECK(expected.json);
}

static pthread_t start_with_small_stack(void* (*work)(void*))
{
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, SMALL_STACK) == 0);
    CHECK(pthread_create(&thread, &attributes, work, NULL) == 0);
    pthread_attr_destroy(&attributes);
    return thread;
}

static void null_inputs(void)
{
    learn_expected();
    uint32_t length = (uint32_t)strlen(inputs[0]);
    expect_same(call_plugin(loaded, NULL, 0, inputs[0], length));
    expect_error(call_plugin(loaded, NULL, 0, NULL, 0), "no input");
    expect_error(call_plugin(loaded, NULL, 0, NULL, 9), "null pointer");
    expect_error(call_plugin(loaded, NULL, 9, inputs[0], length), "null pointer");
}

static void null_outputs(void)
{
    const char* paths[] = {inputs[0], "/no/such/file.dll"};
    for (int i = 0; i < 32; i++) {
        const char* path = paths[i / 16];
        int wanted = i % 16;
        result out = {0};
        loaded.parse(NULL, 0, path, (uint32_t)strlen(path), wanted & 1 ? &out.json : NULL, wanted & 2 ? &out.json_len : NULL,
                     wanted & 4 ? &out.err : NULL, wanted & 8 ? &out.err_len : NULL);
        int succeeds = path == inputs[0] && (wanted & 1);
        CHECK((out.json != NULL) == succeeds && (out.json_len > 0) == (succeeds && (wanted & 2)));
        CHECK((out.err != NULL) == (!succeeds && (wanted & 4)) && (out.err_len > 0) == (!succeeds && (wanted & 8)));
        free_result(out);
    }
}

static void odd_paths(void)
{
    learn_expected();
    char longer[8192];
    snprintf(longer, sizeof longer, "%s and more", inputs[0]);
    uint32_t length = (uint32_t)strlen(inputs[0]);
    expect_same(call_plugin(loaded, "", 0, longer, length));
    longer[length] = '\0';
    expect_error(call_plugin(loaded, "", 0, longer, length + 4), "NUL");
    expect_error(parse_path(loaded, "bad\xFF\xFE.dll"), NOT_UTF8_ERROR);
    memset(longer, 'a', sizeof longer);
    expect_error(call_plugin(loaded, "", 0, longer, sizeof longer), LONG_PATH_ERROR);
    expect_error(call_plugin(loaded, "MZ", UINT32_MAX, "huge.dll", 8), "exceeds the limit");
}

/* The path arrives as the C runtime gives it to main, which on Windows is in the ANSI code page. */
static void path_from_main(void)
{
    learn_expected();
    CHECK(fwrite(expected.json, 1, expected.json_len, stdout) == expected.json_len);
}

static void any_init_order(void)
{
    learn_expected();
    loaded.init();
    loaded.init();
    expect_same(parse_path(loaded, inputs[0]));
}

static void reload(void)
{
    learn_expected();
    for (int i = 0; i < 3; i++) {
        CHECK(close_library(loaded.library));
        CHECK(find_loaded_library(library_file) == loaded.library && close_library(loaded.library));
        loaded = load_plugin(library_file);
        expect_same(parse_path(loaded, inputs[0]));
    }
}

static void* call_repeatedly(void* unused)
{
    for (int i = 0; i < CALLS_PER_THREAD; i++) {
        expect_same(parse_path(loaded, inputs[0]));
    }
    return unused;
}

static void many_threads(void)
{
    learn_expected();
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        threads[i] = start_with_small_stack(call_repeatedly);
    }
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
    }
}

/* The second input is a copy of the library. Both runtimes work at once. */
static void two_copies(void)
{
    learn_expected();
    plugin copy = load_plugin(inputs[1]);
    CHECK(copy.parse != loaded.parse);
    pthread_t other = start_with_small_stack(call_repeatedly);
    for (int i = 0; i < CALLS_PER_THREAD; i++) {
        expect_same(parse_path(i % 2 ? loaded : copy, inputs[0]));
    }
    CHECK(pthread_join(other, NULL) == 0);
}

static long count_entries(const char* folder)
{
    long count = 0;
    DIR* listing = opendir(folder);
    CHECK(listing);
    while (readdir(listing)) {
        count++;
    }
    closedir(listing);
    return count;
}

static void print_usage_of_resources(void)
{
    long pages = 0;
    FILE* status = fopen("/proc/self/statm", "r");
    CHECK(status && fscanf(status, "%*d %ld", &pages) == 1);
    fclose(status);
    printf("%ld %ld %ld\n", pages * sysconf(_SC_PAGESIZE), count_entries("/proc/self/fd"), count_entries("/proc/self/task"));
}

/* Goes round the inputs, good and bad, and prints resident bytes, descriptors and threads after the warm-up and at the end. */
static void many_calls(void)
{
    for (int call = 1, next = 0; call <= WARM_UP_CALLS + MEASURED_CALLS; call++, next = inputs[next + 1] ? next + 1 : 0) {
        free_result(checked(parse_path(loaded, inputs[next])));
        if (call == WARM_UP_CALLS || call == WARM_UP_CALLS + MEASURED_CALLS) {
            print_usage_of_resources();
        }
    }
}

static char* read_block(uint32_t* length)
{
    if (fread(length, sizeof *length, 1, stdin) != 1) {
        exit(0);
    }
    char* block = calloc((size_t)*length + 1, 1);
    CHECK(block && fread(block, 1, *length, stdin) == *length);
    return block;
}

static void write_block(const char* block, uint32_t length)
{
    CHECK(fwrite(&length, sizeof length, 1, stdout) == 1 && fwrite(block ? block : "", 1, length, stdout) == length && fflush(stdout) == 0);
}

static void* answer_requests(void* unused)
{
    for (;;) {
        uint32_t path_len, source_len, options_len;
        char* path = read_block(&path_len);
        char* source = read_block(&source_len);
        char* options = read_block(&options_len);
        CHECK(setenv("METAFFI_IDL_DOTNET_OPTIONS", options, 1) == 0);
        result out = checked(call_plugin(loaded, source, source_len, path, path_len));
        write_block(out.json, out.json_len);
        write_block(out.err, out.err_len);
        free_result(out);
        free(path);
        free(source);
        free(options);
    }
    return unused;
}

/* Reads path, source and options, and writes JSON and error, each after its 32-bit length, until the input ends. */
static void serve(void)
{
    CHECK(pthread_join(start_with_small_stack(answer_requests), NULL) == 0);
}

int main(int argc, char** argv)
{
    static const struct {
        const char* name;
        void (*run)(void);
    } scenarios[] = {
        {"null-inputs", null_inputs}, {"null-outputs", null_outputs}, {"odd-paths", odd_paths},
        {"any-init-order", any_init_order}, {"reload", reload}, {"many-threads", many_threads},
        {"two-copies", two_copies}, {"many-calls", many_calls}, {"serve", serve}, {"print", path_from_main},
    };
    for (size_t i = 0; argc >= 3 && i < sizeof scenarios / sizeof scenarios[0]; i++) {
        if (strcmp(argv[2], scenarios[i].name) == 0) {
            library_file = argv[1];
            loaded = load_plugin(library_file);
            inputs = argv + 3;
            scenarios[i].run();
            return 0;
        }
    }
    fputs("usage: stress LIBRARY SCENARIO [INPUT...]\n", stderr);
    return 2;
}
