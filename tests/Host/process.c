/* Usage: process PLUGIN FIXTURE SCENE. Does to a process of its own what hosts and libraries do, and then prints 2 + 3. */
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "caller.h"

#define THREADS 8
#define CALLS_A_ROUND 5
#define ROUNDS (1000000 / THREADS / CALLS_A_ROUND)

static const char* fixture;
static xllr_call* add;
static volatile sig_atomic_t was_interrupted;

static xllr_call* load_from_process(const char* name, const uint64_t* parameters, const uint64_t* results) {
    char path[100];
    snprintf(path, sizeof path, "class=Calls.Process,callable=%s", name);
    return load(fixture, path, parameters, results);
}

static void run(const char* name) {
    exit_on(try_call(load_from_process(name, TYPES(0), TYPES(0)), NULL, 0, NULL));
}

static char* try_add(xllr_value* sum) {
    return try_call(add, (xllr_value[]){integer_value(T_INT32, 2), integer_value(T_INT32, 3)}, 2, sum);
}

static void do_nothing(void* context, char** err) {
    (void)context;
    (void)err;
}

static void leave_threads_running(void) {
    static xllr_call function = {(void*)do_nothing, NULL};
    static xllr_callable callable = {.call = &function};
    run("StartThreads");
    xllr_call* call_for_ever = load_from_process("CallForEver", TYPES(T_CALLABLE), TYPES(0));
    exit_on(try_call(call_for_ever, &(xllr_value){T_CALLABLE, {.pointer = &callable}, 0}, 1, NULL));
}

static void note_interrupt(int signal_number) {
    was_interrupted = signal_number;
}

static void interrupt(void) {
    run("UseTheConsole");
    raise(SIGINT);
    printf("the host's handler got signal %d\n", (int)was_interrupted);
}

static void call_in_child(void) {
    xllr_value sum;
    exit_on(try_add(&sum));
    if (fork() == 0) {
        puts(try_add(&sum));
        exit(0);
    }

    int status;
    wait(&status);
    printf("the child ended with %d\n", status);
    run("Collect");
}

static void* make_calls(void* unused) {
    xllr_call* text = load(fixture, "class=Calls.Echo,callable=Text", TYPES(T_STRING8), TYPES(T_STRING8));
    xllr_call* bytes = load(fixture, "class=Calls.Echo,callable=Bytes", TYPES(T_UINT8 | T_ARRAY | T_PACKED), TYPES(T_UINT8 | T_ARRAY | T_PACKED));
    xllr_call* open = load(fixture, "class=Calls.Account,callable=.ctor", TYPES(T_STRING8), TYPES(T_HANDLE));
    xllr_call* owner = load(fixture, "class=Calls.Account,property=Owner,getter,instance_required", TYPES(T_HANDLE), TYPES(T_STRING8));
    xllr_call* release = load(fixture, "class=Calls.Account,release,instance_required", TYPES(T_HANDLE), TYPES(0));
    int64_t outstanding = count_outstanding();
    for (int round = 0; round < ROUNDS; round++) {
        char name[200];
        snprintf(name, sizeof name, "%p %0150d", (void*)name, round);
        xllr_packed content = {copy_for_plugin(name, sizeof name), sizeof name};
        xllr_value array = {T_UINT8 | T_ARRAY | T_PACKED, {.pointer = copy_for_plugin(&content, sizeof content)}, 1};
        bool is_right = strcmp(((xllr_packed*)call(bytes, &array, 1).as.pointer)->data, name) == 0;
        is_right &= strcmp(call(text, (xllr_value[]){text_value(name)}, 1).as.pointer, name) == 0;
        xllr_handle handle = *(xllr_handle*)call(open, (xllr_value[]){text_value(name)}, 1).as.pointer;
        xllr_value account = {T_HANDLE, {.pointer = &handle}, 0};
        is_right &= strcmp(call(owner, &account, 1).as.pointer, name) == 0;
        exit_on(try_call(release, &account, 1, NULL));
        exit_on(is_right ? NULL : "a result was wrong");
    }

    exit_on(count_outstanding() == outstanding ? NULL : "a parameter was not freed");
    return unused;
}

static long resident_kilobytes(void) {
    long pages = 0;
    FILE* status = fopen("/proc/self/statm", "r");
    exit_on(status && fscanf(status, "%*d %ld", &pages) == 1 ? NULL : "the resident size is unknown");
    fclose(status);
    return pages * (sysconf(_SC_PAGESIZE) / 1024);
}

/* The first million lets the heaps grow to their working size. */
static void call_from_threads(void) {
    for (int million = 0; million < 2; million++) {
        pthread_t threads[THREADS];
        for (int i = 0; i < THREADS; i++) {
            pthread_create(&threads[i], NULL, make_calls, NULL);
        }
        for (int i = 0; i < THREADS; i++) {
            pthread_join(threads[i], NULL);
        }
        run("Collect");
        printf("%ld\n", resident_kilobytes());
    }
}

int main(int argc, char** argv) {
    exit_on(argc == 4 ? NULL : "usage: process PLUGIN FIXTURE SCENE");
    const char* scene = argv[3];
    fixture = argv[2];
    signal(SIGINT, strcmp(scene, "handled-interrupt") == 0 ? note_interrupt : SIG_DFL);
    start_counting();
    open_runtime(argv[1]);
    add = load(fixture, "class=Calls.Work,callable=Add", TYPES(T_INT32, T_INT32), TYPES(T_INT32));

    if (strcmp(scene, "exit") == 0) {
        leave_threads_running();
    } else if (strstr(scene, "interrupt")) {
        interrupt();
    } else if (strcmp(scene, "fork") == 0) {
        call_in_child();
    } else if (strcmp(scene, "threads") == 0) {
        call_from_threads();
    } else {
        run(scene);
    }

    xllr_value sum;
    exit_on(try_add(&sum));
    exit_on(count_bad_frees() == 0 ? NULL : "something was freed twice");
    printf("%d\n", (int32_t)sum.as.integer);
    return 0;
}
