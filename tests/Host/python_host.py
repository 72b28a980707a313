"""Usage: python3 python_host.py LIBRARY INPUT. Calls the plugin from four threads and prints the IDL."""
import ctypes
import sys
from concurrent.futures import ThreadPoolExecutor

plugin = ctypes.CDLL(sys.argv[1])
free = ctypes.CDLL(None).free


def parse_idl(path: bytes) -> bytes:
    json, json_len, err, err_len = ctypes.c_void_p(), ctypes.c_uint32(), ctypes.c_void_p(), ctypes.c_uint32()
    plugin.parse_idl(None, 0, path, len(path), *map(ctypes.byref, (json, json_len, err, err_len)))
    try:
        if err:
            raise RuntimeError(ctypes.string_at(err, err_len.value).decode())
        return ctypes.string_at(json, json_len.value)
    finally:
        free(json)
        free(err)


with ThreadPoolExecutor(4) as pool:
    (idl,) = set(pool.map(parse_idl, [sys.argv[2].encode()] * 12))
sys.stdout.buffer.write(idl)
