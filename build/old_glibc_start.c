/* Before 2.34, glibc runs a program's constructors only through a function that the start-up code of newer toolchains no longer passes. */
#include <stddef.h>

typedef void (*constructor)(int argc, char** argv, char** environment);

extern constructor __init_array_start[], __init_array_end[];

int __real___libc_start_main(void* main, int argc, char** argv, constructor init, void* fini, void* loader_fini, void* stack_end);

static void run_constructors(int argc, char** argv, char** environment) {
    for (ptrdiff_t i = 0; i < __init_array_end - __init_array_start; i++) {
        __init_array_start[i](argc, argv, environment);
    }
}

int __wrap___libc_start_main(void* main, int argc, char** argv, constructor init, void* fini, void* loader_fini, void* stack_end) {
    return __real___libc_start_main(main, argc, argv, init ? init : run_constructors, fini, loader_fini, stack_end);
}
