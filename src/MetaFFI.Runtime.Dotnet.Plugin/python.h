/* Shares Python's global lock fairly, where the process has a Python. Nothing here needs its headers or its library. */
#ifndef PYTHON_H
#define PYTHON_H

#include <stdbool.h>

extern bool python_is_present;

void python_find(void);

/* Lets Python's other threads run, if this one holds the lock. Give the result to python_relock. */
void* python_unlock(void);
void python_relock(void* state);

/* Takes the lock for a callback. Negative once Python is exiting; else give the result to python_leave. */
int python_enter(void);
void python_leave(int state);

#endif
