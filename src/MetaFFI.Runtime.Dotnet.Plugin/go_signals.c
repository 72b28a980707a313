#define _GNU_SOURCE
#include "go_signals.h"

#if defined(__linux__) && (defined(__x86_64__) || defined(__aarch64__))
#include <link.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <ucontext.h>

#ifdef __x86_64__
#define PROGRAM_COUNTER(context) ((uintptr_t)(context)->uc_mcontext.gregs[REG_RIP])
#else
#define PROGRAM_COUNTER(context) ((uintptr_t)(context)->uc_mcontext.pc)
#endif

static struct sigaction go_action;
static struct sigaction dotnet_action;
static uintptr_t go_code_start;
static uintptr_t go_code_size;

/* The signals of this thread that we blocked, a bit for each. A key can be set in a handler, where thread-local data may allocate. */
static pthread_key_t blocked_by_us;
#define LAST_PLAIN_SIGNAL 31

static int find_go_code(struct dl_phdr_info* library, size_t size, void* handler) {
    (void)size;
    for (int i = 0; i < library->dlpi_phnum; i++) {
        const ElfW(Phdr)* segment = &library->dlpi_phdr[i];
        uintptr_t start = library->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_LOAD && (uintptr_t)handler - start < segment->p_memsz) {
            go_code_start = start;
            go_code_size = segment->p_memsz;
            return 1;
        }
    }
    return 0;
}

/* Go has one handler for all signals, the one by which it preempts included. */
void go_signals_note_host(void) {
    struct sigaction preemption;
    sigaction(SIGSEGV, NULL, &go_action);
    sigaction(SIGURG, NULL, &preemption);
    if ((go_action.sa_flags & SA_SIGINFO) && go_action.sa_sigaction == preemption.sa_sigaction) {
        dl_iterate_phdr(find_go_code, (void*)go_action.sa_sigaction);
    }
}

static bool is_fault(int signal_number) {
    return signal_number == SIGSEGV || signal_number == SIGBUS || signal_number == SIGFPE || signal_number == SIGILL ||
           signal_number == SIGTRAP || signal_number == SIGABRT;
}

/*
 * .NET's handler leaves the alternate stack while its frame there is still in use, so the next signal would overwrite that frame.
 * Go's own faults therefore never reach it, and for .NET's, other signals wait until the fault has become an exception.
 */
static void route_fault(int signal_number, siginfo_t* info, void* untyped_context) {
    ucontext_t* context = untyped_context;
    if (PROGRAM_COUNTER(context) - go_code_start < go_code_size) {
        go_action.sa_sigaction(signal_number, info, context);
        return;
    }

    uintptr_t blocked = 0;
    sigset_t mask = context->uc_sigmask;
    for (int each = 1; each <= LAST_PLAIN_SIGNAL; each++) {
        if (!is_fault(each) && !sigismember(&mask, each)) {
            blocked |= (uintptr_t)1 << each;
            sigaddset(&mask, each);
        }
    }
    sigaddset(&mask, signal_number);
    sigorset(&mask, &mask, &dotnet_action.sa_mask);
    void* earlier = pthread_getspecific(blocked_by_us);
    pthread_setspecific(blocked_by_us, (void*)(blocked | (uintptr_t)earlier));
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    dotnet_action.sa_sigaction(signal_number, info, context);

    /* It returned, so the kernel restores the mask. */
    pthread_setspecific(blocked_by_us, earlier);
}

bool go_signals_share(void) {
    if (go_code_size == 0 || pthread_key_create(&blocked_by_us, NULL) != 0) {
        return false;
    }

    struct sigaction ours = {.sa_sigaction = route_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
    sigfillset(&ours.sa_mask);
    sigaction(SIGSEGV, NULL, &dotnet_action);
    return sigaction(SIGSEGV, &ours, NULL) == 0;
}

void go_signals_unblock(void) {
    uintptr_t blocked = (uintptr_t)pthread_getspecific(blocked_by_us);
    if (blocked == 0) {
        return;
    }

    sigset_t mask;
    sigemptyset(&mask);
    for (int each = 1; each <= LAST_PLAIN_SIGNAL; each++) {
        if (blocked >> each & 1) {
            sigaddset(&mask, each);
        }
    }
    pthread_setspecific(blocked_by_us, NULL);
    pthread_sigmask(SIG_UNBLOCK, &mask, NULL);
}
#else
void go_signals_note_host(void) {
}

bool go_signals_share(void) {
    return false;
}

void go_signals_unblock(void) {
}
#endif
