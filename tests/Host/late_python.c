/* Usage: late_python PLUGIN LIBPYTHON ARGUMENT... Starts .NET, and only then loads Python and runs it with the arguments. */
#include <stdio.h>
#include <stdlib.h>

#include "library.h"

int main(int argc, char** argv) {
    if (argc < 4) {
        fputs("usage: late_python PLUGIN LIBPYTHON ARGUMENT...\n", stderr);
        return 2;
    }

    char* error = NULL;
    ((void (*)(char**))find_function(open_library(argv[1]), "load_runtime"))(&error);
    void* python = error ? NULL : dlopen(argv[2], RTLD_NOW | RTLD_GLOBAL);
    if (!python) {
        fprintf(stderr, "%s\n", error ? error : dlerror());
        return 1;
    }
    return ((int (*)(int, char**))find_function(python, "Py_BytesMain"))(argc - 2, argv + 2);
}
