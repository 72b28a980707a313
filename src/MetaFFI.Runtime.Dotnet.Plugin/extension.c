/* Python's extension module: types whose slots lead to the managed half. Each refuses in a forked child, where .NET cannot run. */
#include "extension.h"

#include "python.h"
#include "runtime.h"
#include "system.h"

enum { GET_BUFFER = 1, RELEASE_BUFFER = 2, CALL = 50, DEALLOC = 52, DESCRIPTOR_GET = 54, DESCRIPTOR_SET = 55, GET_ATTRIBUTE = 58 };
enum { INIT = 60, ITER = 62, ITER_NEXT = 63, NEW = 65, SET_ATTRIBUTE = 69, TRAVERSE = 71, MEMBERS = 72, FREE = 74 };
enum { HAS_NO_CONSTRUCTOR = 1 << 7, CAN_BE_A_BASE = 1 << 10, HAS_VECTORCALL = 1 << 11, IS_COLLECTED = 1 << 14 };
enum { EXECUTE_MODULE = 2, SIZE_MEMBER = 19, READ_ONLY = 1 };
#define VECTORCALL_COUNT(flags) ((flags) & (SIZE_MAX >> 1))

typedef struct {
    int id;
    void* value;
} slot;

typedef struct {
    const char* name;
    int size;
    int item_size;
    unsigned flags;
    slot* slots;
} type_spec;

typedef struct {
    const char* name;
    int type;
    intptr_t offset;
    int flags;
    const char* doc;
} member_definition;

typedef struct {
    py_object head;
    void* filled_by_python[3];
    const char* name;
    const char* doc;
    intptr_t state_size;
    void* methods;
    slot* slots;
    void* collection_hooks[3];
} module_definition;

#define PYTHON_FUNCTIONS(X)                                                             \
    X(void, Py_IncRef, (void*))                                                         \
    X(void, Py_DecRef, (void*))                                                         \
    X(void, PyErr_SetString, (py_object*, const char*))                                 \
    X(int, PyErr_ExceptionMatches, (py_object*))                                        \
    X(void, PyErr_Fetch, (py_object**, py_object**, py_object**))                       \
    X(void, PyErr_Restore, (py_object*, py_object*, py_object*))                        \
    X(py_object*, PyObject_GenericGetAttr, (py_object*, py_object*))                    \
    X(int, PyObject_GenericSetAttr, (py_object*, py_object*, py_object*))               \
    X(void, PyObject_GC_Track, (void*))                                                 \
    X(void, PyObject_GC_UnTrack, (void*))                                               \
    X(py_object*, PyType_FromSpecWithBases, (type_spec*, py_object*))                   \
    X(void*, PyType_GenericAlloc, (py_object*, intptr_t))                               \
    X(void*, PyType_GetSlot, (py_object*, int))                                         \
    X(int, PyModule_AddObjectRef, (py_object*, const char*, py_object*))                \
    X(py_object*, PyModuleDef_Init, (module_definition*))                               \
    X(void*, PyInterpreterState_Get, (void))                                            \
    X(int64_t, PyInterpreterState_GetID, (void*))

#define DECLARE(result, name, parameters) static result(*name) parameters;
#define FIND(result, name, parameters) name = (result(*) parameters)system_global_symbol(#name);
PYTHON_FUNCTIONS(DECLARE)

static extension shared;
static py_object* attribute_error;

/* Each call of a method makes a callable and drops it, so the last one is kept for the next. */
static callable* spare_callable;

static void raise_error(const char* type_symbol, const char* message) {
    PyErr_SetString(*(py_object**)system_global_symbol(type_symbol), message);
}

static bool can_enter(void) {
    if (is_forked_child) {
        raise_error("PyExc_RuntimeError", forked_child_error);
        return false;
    }

    python_guard_thread();
    return true;
}

static py_object* call_site(void* site, py_object* self, py_object* const* arguments, size_t count, py_object* keywords) {
    return can_enter() ? shared.call(site, self, arguments, count, keywords) : NULL;
}

static int status_of(py_object* result) {
    Py_DecRef(result);
    return result ? 0 : -1;
}

static void free_object(void* object) {
    py_object* type = ((py_object*)object)->type;
    ((void (*)(void*))PyType_GetSlot(type, FREE))(object);
    Py_DecRef(type);
}

static void free_wrapper(wrapper* self) {
    if (self->handle && !is_forked_child) {
        shared.release(self->handle);
    }
    free_object(self);
}

static int construct(py_object* self, py_object* arguments, py_object* keywords) {
    return status_of(call_site(shared.construct_site, self, (py_object*[]){arguments, keywords}, 2, NULL));
}

/* Clears the error if it says that the class has no such name. One that Python code raised has a traceback, and stays. */
static bool name_was_missing(void) {
    if (!PyErr_ExceptionMatches(attribute_error)) {
        return false;
    }

    py_object *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    if (traceback) {
        PyErr_Restore(type, value, traceback);
        return false;
    }

    Py_DecRef(type);
    Py_DecRef(value);
    return true;
}

static py_object* get_attribute(py_object* self, py_object* name) {
    py_object* value = PyObject_GenericGetAttr(self, name);
    return value || !name_was_missing() ? value : call_site(shared.get_missing_site, self, &name, 1, NULL);
}

static int set_attribute(py_object* self, py_object* name, py_object* value) {
    int status = PyObject_GenericSetAttr(self, name, value);
    if (status == 0 || !value || !name_was_missing()) {
        return status;
    }
    return status_of(call_site(shared.set_missing_site, self, (py_object*[]){name, value}, 2, NULL));
}

static int get_buffer(py_object* self, void* view, int flags) {
    return can_enter() ? shared.get_buffer(self, view, flags) : -1;
}

static void release_buffer(py_object* self, void* view) {
    (void)self;
    if (!is_forked_child) {
        shared.release_buffer(view);
    }
}

static py_object* next_item(wrapper* self) {
    return can_enter() ? shared.next(self->handle) : NULL;
}

static py_object* call_callable(callable* self, py_object* const* arguments, size_t flags, py_object* keywords) {
    return call_site(self->site, self->self, arguments, VECTORCALL_COUNT(flags), keywords);
}

static int traverse_callable(callable* self, int (*visit)(py_object*, void*), void* context) {
    return self->self ? visit(self->self, context) : 0;
}

static void free_callable(callable* self) {
    py_object* bound = self->self;
    PyObject_GC_UnTrack(self);
    if (spare_callable) {
        free_object(self);
    } else {
        spare_callable = self;
    }
    Py_DecRef(bound);
}

static py_object* get_method(descriptor* self, py_object* object, py_object* type) {
    (void)type;
    if (!object) {
        Py_IncRef(self->on_class);
        return (py_object*)self->on_class;
    }

    callable* bound = spare_callable;
    spare_callable = NULL;
    bool is_reused = bound != NULL;
    if (!is_reused && !(bound = PyType_GenericAlloc(shared.callable_type, 0))) {
        return NULL;
    }

    Py_IncRef(object);
    *bound = (callable){{1, shared.callable_type}, (void*)call_callable, self->on_object->site, object};
    if (is_reused) {
        PyObject_GC_Track(bound);
    }
    return (py_object*)bound;
}

static py_object* get_property(descriptor* self, py_object* object, py_object* type) {
    (void)type;
    callable* getter = object && self->on_object ? self->on_object : self->on_class;
    if (!getter) {
        Py_IncRef(self);
        return (py_object*)self;
    }
    return call_site(getter->site, getter == self->on_object ? object : NULL, NULL, 0, NULL);
}

static int set_property(descriptor* self, py_object* object, py_object* value) {
    if (!value) {
        PyErr_SetString(attribute_error, "a member of a .NET object cannot be deleted");
        return -1;
    }
    return status_of(call_site(self->setter->site, object, &value, 1, NULL));
}

static void free_descriptor(descriptor* self) {
    Py_DecRef(self->on_object);
    Py_DecRef(self->on_class);
    Py_DecRef(self->setter);
    free_object(self);
}

#define SLOTS(...) ((slot[]){__VA_ARGS__, {0, NULL}})

static bool add_type(py_object* module, const char* name, py_object** type, py_object* base, type_spec spec) {
    *type = *type ? *type : PyType_FromSpecWithBases(&spec, base);
    return *type && PyModule_AddObjectRef(module, name, *type) == 0;
}

#define ADD_TYPE(name, field, base, layout, flags, slots) \
    add_type(module, name, &shared.field, base, (type_spec){"metaffi_dotnet._native." name, sizeof(layout), 0, flags, slots})

static bool add_types(py_object* module) {
    static member_definition members[] = {{"__vectorcalloffset__", SIZE_MEMBER, offsetof(callable, vectorcall), READ_ONLY, NULL}, {0}};
    slot* of_wrapper = SLOTS({NEW, system_global_symbol("PyType_GenericNew")}, {INIT, construct}, {DEALLOC, free_wrapper},
                             {GET_ATTRIBUTE, get_attribute}, {SET_ATTRIBUTE, set_attribute});
    slot* of_array = SLOTS({GET_BUFFER, get_buffer}, {RELEASE_BUFFER, release_buffer});
    slot* of_cursor = SLOTS({ITER, system_global_symbol("PyObject_SelfIter")}, {ITER_NEXT, next_item}, {DEALLOC, free_wrapper});
    slot* of_callable = SLOTS({CALL, system_global_symbol("PyVectorcall_Call")}, {MEMBERS, members}, {TRAVERSE, traverse_callable},
                              {DEALLOC, free_callable});
    slot* of_method = SLOTS({DESCRIPTOR_GET, get_method}, {DEALLOC, free_descriptor});
    slot* of_property = SLOTS({DESCRIPTOR_GET, get_property}, {DESCRIPTOR_SET, set_property}, {DEALLOC, free_descriptor});
    return ADD_TYPE("Wrapper", wrapper_type, NULL, wrapper, CAN_BE_A_BASE, of_wrapper) &&
           ADD_TYPE("PrimitiveArray", array_type, shared.wrapper_type, wrapper, CAN_BE_A_BASE, of_array) &&
           ADD_TYPE("Cursor", cursor_type, NULL, wrapper, HAS_NO_CONSTRUCTOR, of_cursor) &&
           ADD_TYPE("Callable", callable_type, NULL, callable, HAS_NO_CONSTRUCTOR | HAS_VECTORCALL | IS_COLLECTED, of_callable) &&
           ADD_TYPE("Method", method_type, NULL, descriptor, HAS_NO_CONSTRUCTOR, of_method) &&
           ADD_TYPE("Property", property_type, NULL, descriptor, HAS_NO_CONSTRUCTOR, of_property);
}

static int execute_module(py_object* module) {
    if (PyInterpreterState_GetID(PyInterpreterState_Get()) != 0) {
        raise_error("PyExc_ImportError", "metaffi_dotnet works in Python's main interpreter only, and this is a subinterpreter");
        return -1;
    }

    char* problem = NULL;
    if (!runtime_ensure_started(&problem)) {
        raise_error("PyExc_ImportError", problem ? problem : "there is no memory to start .NET");
        runtime_free_error(problem);
        return -1;
    }

    attribute_error = *(py_object**)system_global_symbol("PyExc_AttributeError");
    shared.python_library = system_library_with("Py_IncRef");
    shared.vectorcall = (void*)call_callable;
    managed.services->find_hosts();
    return add_types(module) ? managed.connect_python(&shared, module) : -1;
}

XLLR_DOTNET_EXPORT py_object* PyInit__native(void) {
    static slot steps[] = {{EXECUTE_MODULE, (void*)execute_module}, {0, NULL}};
    static module_definition definition = {.head = {1, NULL}, .name = "metaffi_dotnet._native", .slots = steps};
    PYTHON_FUNCTIONS(FIND)
    return PyModuleDef_Init(&definition);
}
