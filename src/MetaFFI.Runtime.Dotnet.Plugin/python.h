/* Shares Python's global lock fairly, where the process has a Python. Nothing here needs its headers or its library. */
#ifndef PYTHON_H
#define PYTHON_H

#include <stdbool.h>

extern bool python_is_present;

/* Gives PyGILState_GetThisThreadState, or null while the process has no Python. */
void* python_find(void);

/* The function runs after Python's atexit handlers, while callbacks still work, without the lock. */
void python_on_exit(void (*function)(void));

/* Python ends a thread that wants its lock during the exit. One with .NET's frames must not end so, and sleeps instead. */
void python_guard_thread(void);

/* Lets Python's other threads run, if this one holds the lock. Give the result to python_relock. */
void* python_unlock(void);
void python_relock(void* state);

/* Takes the lock for a callback. Negative once Python is exiting; else give the result to python_leave. */
int python_enter(void);
void python_leave(int state);

#endif
