/*
 * Usage: call_bench PLUGIN FIXTURE rows | start | load MODULE FILE
 * "rows" prints "name, our nanoseconds, the other's nanoseconds" for each kind of call. The others only do their work, to be timed
 * as whole processes: a first call, and that after loading each line of FILE, which has types, a tab, types, a tab and a path.
 */
#include <pthread.h>
#include <time.h>

#include "caller.h"

#define ROUNDS 15
#define BYTES 1000000
#define DOUBLES 100000
#define LIST(type) ((type) | T_ARRAY | T_PACKED)

static const char* fixture;

/* The arguments stay the host's and the slots are reused, so that only the plugin is timed. */
typedef struct {
    xllr_call* entity;
    xllr_value arguments[3];
    size_t count;
    void* bare;
    size_t length;
} work;

typedef void (*loop)(const work* what, long times);

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static void through_plugin(const work* what, long times) {
    xllr_value arguments[3], result;
    memcpy(arguments, what->arguments, sizeof arguments);
    xllr_values buffer[2] = {{arguments, what->count, 1, 1}, {&result, 1, 1, 1}};
    char* error = NULL;
    for (long i = 0; i < times; i++) {
        ((call_with_values)what->entity->function)(what->entity->context, buffer, &error);
    }
    exit_on(error);
}

static void bare_add(const work* what, long times) {
    for (long i = 0; i < times; i++) {
        ((int32_t(*)(int32_t, int32_t))what->bare)(2, 3);
    }
}

static void bare_get(const work* what, long times) {
    for (long i = 0; i < times; i++) {
        ((int32_t(*)(void))what->bare)();
    }
}

static void bare_give(const work* what, long times) {
    for (long i = 0; i < times; i++) {
        free(((void* (*)(void*))what->bare)(what->arguments[0].as.pointer));
    }
}

static void bare_take(const work* what, long times) {
    for (long i = 0; i < times; i++) {
        ((int32_t(*)(void*, int32_t))what->bare)(((xllr_packed*)what->arguments[0].as.pointer)->data, (int32_t)what->length);
    }
}

static void* run_thread(void* what) {
    through_plugin(what, (long)((work*)what)->length);
    return NULL;
}

static void on_two_threads(const work* what, long times) {
    work half = *what;
    half.length = (size_t)times / 2;
    pthread_t other;
    pthread_create(&other, NULL, run_thread, &half);
    run_thread(&half);
    pthread_join(other, NULL);
}

static int by_value(const void* first, const void* second) {
    return (*(const double*)first > *(const double*)second) - (*(const double*)first < *(const double*)second);
}

/* In turn, after half a second in which .NET optimises what is hot. */
static void compare(const char* name, long times, loop ours, work our_work, loop theirs, work their_work) {
    double taken[2][ROUNDS];
    for (double end = nanoseconds() + 5e8; nanoseconds() < end;) {
        ours(&our_work, times / 10);
        theirs(&their_work, times / 10);
    }

    for (int round = 0; round < ROUNDS; round++) {
        double start = nanoseconds();
        ours(&our_work, times);
        double middle = nanoseconds();
        theirs(&their_work, times);
        taken[0][round] = (middle - start) / (double)times;
        taken[1][round] = (nanoseconds() - middle) / (double)times;
    }

    qsort(taken[0], ROUNDS, sizeof(double), by_value);
    qsort(taken[1], ROUNDS, sizeof(double), by_value);
    printf("%s,%.1f,%.1f\n", name, taken[0][ROUNDS / 2], taken[1][ROUNDS / 2]);
}

static xllr_value pointer_value(uint64_t type, const void* pointer) {
    return (xllr_value){type, {.pointer = (void*)pointer}, 0};
}

static xllr_value lasting(xllr_value handle) {
    return pointer_value(T_HANDLE, copy_for_plugin(handle.as.pointer, sizeof(xllr_handle)));
}

static xllr_call* of_work(const char* name, const uint64_t* parameters, uint64_t result) {
    char path[100];
    snprintf(path, sizeof path, "class=Calls.Work,callable=%s", name);
    return load(fixture, path, parameters, TYPES(result));
}

static work with_bare(const char* name, work what) {
    what.bare = call(of_work("AddressOf", TYPES(T_STRING8), T_INT64), (xllr_value[]){text_value(name)}, 1).as.pointer;
    return what;
}

static void against_bare(const char* name, long times, loop bare, work what) {
    compare(name, times, through_plugin, what, bare, with_bare(name, what));
}

static work adding(void) {
    return (work){.entity = of_work("Add", TYPES(T_INT32, T_INT32), T_INT32), {integer_value(T_INT32, 2), integer_value(T_INT32, 3)}, 2};
}

static void compare_arrays(const char* take, const char* give, const char* rows[2], uint64_t type, size_t length) {
    xllr_packed content = {memset(malloc(BYTES), 0, BYTES), length};
    work taking = {of_work(take, TYPES(LIST(type)), T_INT32), {pointer_value(LIST(type), &content)}, 1, NULL, length};
    against_bare(rows[0], 200, bare_take, taking);
    against_bare(rows[1], 200, bare_give, (work){.entity = of_work(give, TYPES(0), LIST(type))});
}

static void compare_dynamic(xllr_value account) {
    const char* module = "assembly=MetaFFI.Runtime.Dotnet,class=MetaFFI.Dotnet,callable=";
    char path[100];
    xllr_value amount = integer_value(T_INT64, 0);
    xllr_values list = {&amount, 1, 1, 1};
    snprintf(path, sizeof path, "%sCall", module);
    work dynamic = {.entity = load(fixture, path, TYPES(T_ANY, T_STRING8, T_ANY), TYPES(T_ANY)),
                    {account, pointer_value(T_STRING8, "Deposit"), pointer_value(T_ANY | T_ARRAY, &list)}, 3};
    work typed = {.entity = load(fixture, "class=Calls.Account,callable=Deposit,instance_required", TYPES(T_HANDLE, T_INT32), TYPES(T_INT32)),
                  {account, integer_value(T_INT32, 0)}, 2};
    compare("dynamic", 200000, through_plugin, dynamic, through_plugin, typed);

    snprintf(path, sizeof path, "%sItems", module);
    work items = {.entity = load(fixture, path, TYPES(T_ANY), TYPES(T_ANY)), {lasting(call(of_work("ListOfDoubles", TYPES(0), T_HANDLE), NULL, 0))}, 1};
    compare("items", 200, through_plugin, items, through_plugin, (work){.entity = of_work("GiveDoubles", TYPES(0), LIST(T_FLOAT64))});
}

static void print_rows(void) {
    char text[101] = {0};
    memset(text, 'x', 100);
    xllr_call* open = load(fixture, "class=Calls.Account,callable=.ctor", TYPES(T_STRING8), TYPES(T_HANDLE));
    xllr_value account = lasting(call(open, (xllr_value[]){text_value("bench")}, 1));
    xllr_call* balance = load(fixture, "class=Calls.Account,property=Balance,getter,instance_required", TYPES(T_HANDLE), TYPES(T_INT32));
    xllr_call* echo = load(fixture, "class=Calls.Echo,callable=Text", TYPES(T_STRING8), TYPES(T_STRING8));

    against_bare("add", 1000000, bare_add, adding());
    against_bare("balance", 1000000, bare_get, (work){.entity = balance, {account}, 1});
    against_bare("text", 200000, bare_give, (work){.entity = echo, {pointer_value(T_STRING8, text)}, 1});
    compare_arrays("TakeBytes", "GiveBytes", (const char*[]){"take_bytes", "give_bytes"}, T_UINT8, BYTES);
    compare_arrays("TakeDoubles", "GiveDoubles", (const char*[]){"take_doubles", "give_doubles"}, T_FLOAT64, DOUBLES);
    compare("threads", 4000000, on_two_threads, adding(), through_plugin, adding());
    compare_dynamic(account);
}

static char* read_types(char* text, uint64_t* types) {
    size_t count = 0;
    while (*text != '\t') {
        uint64_t type = strtoull(text, &text, 10);
        types[count] = type;
        count += count + 1 < MOST_VALUES;
    }
    types[count] = 0;
    return text + 1;
}

static void load_all(const char* module, const char* file) {
    static char line[1 << 16];
    FILE* lines = fopen(file, "r");
    exit_on(lines ? NULL : "the file of paths cannot be read");
    while (fgets(line, sizeof line, lines)) {
        uint64_t parameters[MOST_VALUES], results[MOST_VALUES];
        line[strcspn(line, "\n")] = '\0';
        char* path = read_types(read_types(line, parameters), results);
        load(module, path, parameters, results);
    }
    fclose(lines);
}

int main(int argc, char** argv) {
    exit_on(argc == 4 || argc == 6 ? NULL : "usage: call_bench PLUGIN FIXTURE rows | start | load MODULE FILE");
    fixture = argv[2];
    open_runtime(argv[1]);
    work add = adding();
    if (argc == 6) {
        load_all(argv[4], argv[5]);
    }

    through_plugin(&add, 1);
    if (strcmp(argv[3], "rows") == 0) {
        print_rows();
    }
    return 0;
}
