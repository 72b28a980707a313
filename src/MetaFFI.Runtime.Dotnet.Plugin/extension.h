/* The objects of Python's extension module. They are declared here as the stable ABI has them, so no header of Python's is needed. */
#ifndef EXTENSION_H
#define EXTENSION_H

#include <stddef.h>
#include <stdint.h>

typedef struct py_object {
    intptr_t references;
    struct py_object* type;
} py_object;

/* A .NET object, or a cursor over a list. The same fields as Wrapper in C#. */
typedef struct {
    py_object head;
    int64_t handle;
    intptr_t type_key;
} wrapper;

/* A call site, with the object that it is bound to, if any. The same fields as Callable in C#. */
typedef struct {
    py_object head;
    void* vectorcall;
    void* site;
    py_object* self;
} callable;

/* A method or a property in a class. Each part is a callable, or null. The same fields as Descriptor in C#. */
typedef struct {
    py_object head;
    callable* on_object;
    callable* on_class;
    callable* setter;
} descriptor;

/* What the two halves give each other. The same fields as Extension in C#. */
typedef struct {
    void* python_library;
    py_object* wrapper_type;
    py_object* array_type;
    py_object* cursor_type;
    py_object* callable_type;
    py_object* method_type;
    py_object* property_type;
    void* vectorcall;

    py_object* (*call)(void* site, py_object* self, py_object* const* arguments, size_t count, py_object* keywords);
    py_object* (*next)(int64_t handle);
    void (*release)(int64_t handle);
    int (*get_buffer)(py_object* array, void* view, int flags);
    void (*release_buffer)(void* view);
    void* construct_site;
    void* get_missing_site;
    void* set_missing_site;
} extension;

#endif
