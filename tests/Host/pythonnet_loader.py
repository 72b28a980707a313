import ctypes as c


def start_pythonnet(pythonnet, config, nethost):
    """Starts it as its own loader does, through hostfxr."""
    path, size = c.create_string_buffer(4096), c.c_size_t(4096)
    c.CDLL(nethost).get_hostfxr_path(path, c.byref(size), None)
    hostfxr, context, load, start = c.CDLL(path.value), c.c_void_p(), c.c_void_p(), c.c_void_p()
    hostfxr.hostfxr_initialize_for_runtime_config(config.encode(), None, c.byref(context))
    hostfxr.hostfxr_get_runtime_delegate(context, 5, c.byref(load))
    load_function = c.CFUNCTYPE(c.c_int, *[c.c_char_p] * 3, *[c.c_void_p] * 3)(load.value)
    load_function(pythonnet.encode(), b"Python.Runtime.Loader, Python.Runtime", b"Initialize", None, None, c.byref(start))
    c.CFUNCTYPE(c.c_int, c.c_char_p, c.c_int)(start.value)(b"", 0)
