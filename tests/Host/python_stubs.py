"""Usage: python_stubs.py XLLR PLUGIN COMMAND_LINE SCRIPT [ARGUMENT...]

Runs a script whose `bind` gives functions made from the host=python3 IDL, where there is no MetaFFI. Values cross as
MetaFFI's Python plugin sends them, with the lock held, and what that plugin refuses is refused here.
"""
import ctypes as c
import json
import runpy
import subprocess
import sys
from types import SimpleNamespace

NUMBERS = {"float64": c.c_double, "float32": c.c_float, "int8": c.c_int8, "int16": c.c_int16, "int32": c.c_int32, "int64": c.c_int64,
           "uint8": c.c_uint8, "uint16": c.c_uint16, "uint32": c.c_uint32, "uint64": c.c_uint64, "bool": c.c_bool}
BITS = {name: 1 << bit for bit, name in enumerate(NUMBERS)} | {"string8": 1 << 12, "handle": 1 << 15, "any": 1 << 22, "null": 1 << 23}
NAMES = {bits: name for name, bits in BITS.items()}
ARRAY, PACKED, PYTHON_RUNTIME = 1 << 16, 1 << 25, 7332767675


class Value(c.Structure):
    _fields_ = [("type", c.c_uint64), ("bits", c.c_uint64), ("must_free", c.c_uint8)]


class Values(c.Structure):
    _fields_ = [("items", c.c_void_p), ("length", c.c_uint64), ("dimensions", c.c_int64), ("is_cached", c.c_uint8)]

    def slots(self):
        return (Value * self.length).from_address(self.items or 0)


class MetaFFIHandle(c.Structure):
    _fields_ = [("handle", c.c_uint64), ("runtime_id", c.c_uint64), ("release", c.c_void_p)]


class TypeInfo(c.Structure):
    _fields_ = [("type", c.c_uint64), ("alias", c.c_char_p), ("frees_alias", c.c_uint8), ("dimensions", c.c_int64)]


class XCall(c.Structure):
    _fields_ = [("function", c.c_void_p), ("context", c.c_void_p)]


xllr = c.CDLL(sys.argv[1], c.RTLD_GLOBAL)
plugin = c.CDLL(sys.argv[2])
command_line = sys.argv[3]
for allocator in (xllr.alloc_memory, xllr.alloc_cdt_array, xllr.alloc_cdts_buffer):
    allocator.restype = c.c_void_p
plugin.load_entity.restype = c.POINTER(XCall)
kept = []


def copy(content) -> int:
    data = bytes(content)
    address = xllr.alloc_memory(c.c_uint64(len(data)))
    c.memmove(address, data, len(data))
    return address


def write_list(slot: Value, items, element: str, is_packed: bool) -> None:
    if is_packed:
        data = (c.c_void_p * len(items))(*[copy(text.encode() + b"\0") for text in items]) if element == "string8" \
            else (NUMBERS[element] * len(items))(*items)
        slot.type, slot.bits = BITS[element] | ARRAY | PACKED, copy(Values(copy(data), len(items)))
    else:
        rows = Values(xllr.alloc_cdt_array(c.c_uint64(len(items))), len(items), 1)
        for row, item in zip(rows.slots(), items):
            write(row, item, element)
        slot.type, slot.bits = BITS[element] | ARRAY, copy(rows)
    slot.must_free = 1


def write(slot: Value, value, declared: str, is_packed: bool = False) -> None:
    slot.bits, slot.must_free = 0, 0
    if value is None:
        slot.type = BITS["null"]
    elif isinstance(value, (list, tuple, bytes)) and declared != "handle":
        write_list(slot, value, "uint8" if isinstance(value, bytes) else declared, is_packed)
    elif isinstance(value, (bool, int, float)):
        natural = {bool: "bool", int: "int64", float: "float64"}[type(value)]
        name = natural if declared == "any" or natural == "bool" else declared
        if name not in NUMBERS or name.startswith("float") != (natural == "float64"):
            raise RuntimeError(f"MetaFFI refuses {value!r} for {declared}")
        slot.type = BITS[name]
        NUMBERS[name].from_address(c.addressof(slot) + Value.bits.offset).value = value
    elif isinstance(value, str):
        if declared not in ("any", "string8"):
            raise RuntimeError(f"MetaFFI refuses a string for {declared}")
        slot.type, slot.bits, slot.must_free = BITS["string8"], copy(value.encode() + b"\0"), 1
    else:
        kept.append(value)
        handle = value if isinstance(value, MetaFFIHandle) else MetaFFIHandle(id(value), PYTHON_RUNTIME)
        slot.type, slot.bits, slot.must_free = BITS["handle"], copy(handle), 1


def read(slot: Value):
    name = NAMES[slot.type & ~(ARRAY | PACKED)]
    if slot.type & ARRAY:
        array = Values.from_address(slot.bits)
        items = (c.c_char_p if name == "string8" else NUMBERS[name]) * array.length if slot.type & PACKED else None
        values = list(items.from_address(array.items or 0)) if items else [read(item) for item in array.slots()]
        return bytes(values) if name == "uint8" else [each.decode() if items and name == "string8" else each for each in values]
    if name in NUMBERS:
        return NUMBERS[name].from_address(c.addressof(slot) + Value.bits.offset).value
    if name == "handle":
        return MetaFFIHandle.from_buffer_copy(MetaFFIHandle.from_address(slot.bits))
    return c.string_at(slot.bits).decode() if name == "string8" else None


def raise_if(error: c.c_void_p) -> None:
    if error:
        text = c.string_at(error).decode()
        xllr.free_memory(error)
        raise RuntimeError(text)


def is_packed(argument: dict) -> bool:
    return argument["dimensions"] == 1 and argument["type"] != "any_array"


def declare(arguments: list):
    def type_of(argument):
        return BITS[argument["type"].removesuffix("_array")] | ARRAY * (argument["dimensions"] > 0) | PACKED * is_packed(argument)
    types = [TypeInfo(type_of(each), each["type_alias"].encode(), 0, each["dimensions"]) for each in arguments]
    return (TypeInfo * len(types))(*types), len(types)


def load(module: str, function: dict, guest: str):
    parameters, results, error = function["parameters"], function["return_values"], c.c_void_p()
    path = ",".join(f"{key}={value}" for key, value in (function["entity_path"] | {"metaffi_guest_lib": guest}).items())
    loaded = plugin.load_entity(module.encode(), path.encode(), *declare(parameters), *declare(results), c.byref(error))
    raise_if(error)
    entity = loaded.contents

    def call(*arguments):
        failure = c.c_void_p()
        if not parameters and not results:
            c.PYFUNCTYPE(None, c.c_void_p, c.c_void_p)(entity.function)(entity.context, c.byref(failure))
            return raise_if(failure)

        address = xllr.alloc_cdts_buffer(c.c_uint64(len(parameters)), c.c_uint64(len(results)))
        buffer = (Values * 2).from_address(address)
        for position, (slot, parameter) in enumerate(zip(buffer[0].slots(), parameters)):
            value = None if parameter["is_optional"] and position >= len(arguments) else arguments[position]
            write(slot, value, parameter["type"].removesuffix("_array"), is_packed(parameter))
        c.PYFUNCTYPE(None, c.c_void_p, c.c_void_p, c.c_void_p)(entity.function)(entity.context, address, c.byref(failure))
        values = [read(slot) for slot in buffer[1].slots()]
        xllr.free_cdts_buffer(c.c_void_p(address))
        raise_if(failure)
        return tuple(values) if len(values) > 1 else next(iter(values), None)

    return call


@c.CFUNCTYPE(c.c_void_p, c.py_object, c.c_int, c.c_int)
def wrap(function, parameter_count, result_count):
    def invoke(_context, *pointers):
        buffer = (Values * 2).from_address(pointers[0]) if len(pointers) == 2 else (Values(), Values())
        try:
            result = function(*[read(slot) for slot in buffer[0].slots()])
            for slot, value in zip(buffer[1].slots(), result if result_count > 1 else [result]):
                write(slot, value, "any")
        except Exception as error:
            c.c_void_p.from_address(pointers[-1]).value = copy(repr(error).encode() + b"\0")

    callback = c.CFUNCTYPE(None, *[c.c_void_p] * (3 if parameter_count or result_count else 2))(invoke)
    kept.extend([callback, XCall(c.cast(callback, c.c_void_p))])
    return c.addressof(kept[-1])


def bind(name: str, runs: str = "") -> SimpleNamespace:
    idl = json.loads(subprocess.run([command_line, "extract", name, "--host", "python3"], check=True, stdout=subprocess.PIPE).stdout)
    functions = [each for module in idl["modules"] for each in module["functions"]]
    accessors = [each[role] for module in idl["modules"] for each in module["globals"] for role in ("getter", "setter") if each[role]]
    return SimpleNamespace(**{each["name"]: load(runs or name, each, idl["metaffi_guest_lib"]) for each in functions + accessors})


xllr.start_counting()
xllr.set_python_wrapper(wrap)
sys.modules["bind"] = SimpleNamespace(bind=bind)
sys.argv = sys.argv[4:]
runpy.run_path(sys.argv[0], run_name="__main__")
if xllr.count_bad_frees():
    sys.exit("something was freed twice")
