/* Starts the installed .NET, or joins the one that runs in this process. */
#ifndef HOSTING_H
#define HOSTING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    void* entry_point; /* Exports.Start, or null on a failure. */
    bool has_joined;
    bool lacks_icu;
} hosting_result;

/* One thread at a time. On a failure, problem says what to do. */
hosting_result hosting_start(char* problem, size_t problem_size);

#endif
