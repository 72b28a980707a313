/* Stands in for the start-up code of Microsoft's C runtime, so that .NET's libraries link for the tests under Wine. It checks no stack cookie. */
#include <stdint.h>
#include <stdlib.h>
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define IN_SECTION(name) __attribute__((section(name), used))
#define NAMED(symbol) __asm__("\"" symbol "\"")

typedef void (*initializer)(void);

/* The linker sorts each kind of initializer between its A and its Z. */
IN_SECTION(".CRT$XCA") static initializer first_global;
IN_SECTION(".CRT$XCZ") static initializer last_global;
IN_SECTION(".CRT$XDA") static initializer first_of_thread;
IN_SECTION(".CRT$XDZ") static initializer last_of_thread;
IN_SECTION(".tls") static char tls_start;
IN_SECTION(".tls$ZZZ") static char tls_end;
IN_SECTION(".tls$G") char __tls_guard;

ULONG _tls_index;
int _fltused;
uintptr_t __security_cookie = 0x2B992DDFA232;
const char nothrow NAMED("?nothrow@std@@3Unothrow_t@1@B");

static void run_all(initializer* volatile first, initializer* last) {
    for (initializer* each = first; each < last; each++) {
        if (*each) {
            (*each)();
        }
    }
}

void __dyn_tls_on_demand_init(void) {
    char** blocks;
    __asm__("movq %%gs:0x58, %0" : "=r"(blocks));
    char* guard = blocks[_tls_index] + ((uintptr_t)&__tls_guard - (uintptr_t)&tls_start);
    if (!*guard) {
        *guard = 1;
        run_all(&first_of_thread, &last_of_thread);
    }
}

/* Every use of a thread's variable asks for the function above first. */
void __dyn_tls_init(void) {
}

static PIMAGE_TLS_CALLBACK no_callbacks;
const IMAGE_TLS_DIRECTORY _tls_used = {(uintptr_t)&tls_start, (uintptr_t)&tls_end, (uintptr_t)&_tls_index, (uintptr_t)&no_callbacks, 0, 0};

int atexit(void (*function)(void)) {
    (void)function;
    return 0;
}

/* For the logarithm, which comes from mingw. */
void __mingw_raise_matherr(void) {
}

EXCEPTION_DISPOSITION __GSHandlerCheck(void) {
    return ExceptionContinueSearch;
}

void __report_rangecheckfailure(void) {
    abort();
}

void* new_one(size_t size) NAMED("??2@YAPEAX_KAEBUnothrow_t@std@@@Z");
void* new_one(size_t size) {
    return malloc(size);
}

void delete_one(void* memory) NAMED("??3@YAXPEAX_K@Z");
void delete_one(void* memory) {
    free(memory);
}

void* new_many(size_t size) NAMED("??_U@YAPEAX_KAEBUnothrow_t@std@@@Z");
void* new_many(size_t size) {
    return malloc(size);
}

void delete_many(void* memory) NAMED("??_V@YAXPEAX@Z");
void delete_many(void* memory) {
    free(memory);
}

/* These keep every register, which C cannot promise. */
__asm__(
    ".text\n"
    ".globl __security_check_cookie, __chkstk, __guard_dispatch_icall_fptr\n"
    "__security_check_cookie: ret\n"
    "__chkstk: jmp ___chkstk_ms\n"
    "dispatch: jmp *%rax\n"
    ".data\n"
    "__guard_dispatch_icall_fptr: .quad dispatch\n"
    ".text\n");

void find_suspension_functions(void) NAMED("?InitHijackingAPIs@@YAXXZ");

static void initialize(void) {
    run_all(&first_global, &last_global);

    /* .NET leaves this to a collection, which then holds the thread store and wants the loader's lock. Wine deadlocks if just then
       one thread starts (has the loader's lock, wants the FLS lock) and another ends (has the FLS lock, wants the thread store). */
    find_suspension_functions();
}

#if IS_LIBRARY
BOOL start(HINSTANCE module, DWORD reason) {
    (void)module;
    if (reason == DLL_PROCESS_ATTACH) {
        initialize();
    }
    return TRUE;
}
#else
int wmain(int count, wchar_t** arguments);
wchar_t** CommandLineToArgvW(const wchar_t* line, int* count);

void start(void) {
    int count;
    wchar_t** arguments = CommandLineToArgvW(GetCommandLineW(), &count);
    initialize();
    ExitProcess((UINT)wmain(count, arguments));
}
#endif
