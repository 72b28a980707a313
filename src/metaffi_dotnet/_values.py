"""Says what a Python object is to .NET, where the runtime cannot tell by its type alone."""
from __future__ import annotations

import os
import sys

from . import _functions, _native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DOTNET_RUNTIME_ID = 0x646F746E6574
_TICKS_IN_A_SECOND = 10_000_000
_TICKS_IN_A_DAY = 86_400 * _TICKS_IN_A_SECOND


def classify(value: Any) -> tuple[object, ...]:
    """Gives a kind and its parts. PythonReader.cs and KnownValues.cs read them."""
    if type(value) in _functions.PLAIN_TYPES:
        return ("function", *_functions.describe(value))
    if _is(value, "metaffi_dotnet._expressions", "StandIn"):
        return "plain", value._node_
    if type(value).__name__ == "MetaFFIHandle":
        return "plain", from_handle(value)
    return _as_scalar(value) or _as_time(value) or _as_other(value)


def from_handle(handle: Any) -> Any:
    if type(handle).__name__ != "MetaFFIHandle":
        return handle
    if handle.runtime_id != _DOTNET_RUNTIME_ID:
        raise TypeError("this handle is not to a .NET object")
    return _native.from_handle(handle.handle)


def decimal_of(digits: str) -> Any:
    from decimal import Decimal

    return Decimal(digits)


def hex_of(number: int) -> str:
    """In two's complement. Python limits the length of decimal digits, and not of these."""
    return number.to_bytes(number.bit_length() // 8 + 1, "big", signed=True).hex()


def _is(value: object, module: str, name: str) -> bool:
    """A module that was never imported can have no instances."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _as_scalar(value: Any) -> tuple[object, ...] | None:
    if isinstance(value, str):
        return "plain", str.__str__(value)
    if isinstance(value, int):
        return "plain", int.__index__(value) + 0
    if isinstance(value, float):
        return "plain", float.__add__(value, -0.0)
    if _is(value, "numpy", "number") or _is(value, "numpy", "bool_"):
        item = value.item()
        return ("plain", item) if type(item) in (bool, int, float) else ("object",)
    if _is(value, "decimal", "Decimal"):
        return "decimal", str(value)
    if _is(value, "uuid", "UUID"):
        return "uuid", value.hex
    return ("path", os.fsdecode(value)) if hasattr(type(value), "__fspath__") else None


def _ticks_of_span(span: Any) -> int:
    return span.days * _TICKS_IN_A_DAY + span.seconds * _TICKS_IN_A_SECOND + span.microseconds * 10


def _ticks_of_time(time: Any) -> int:
    return (time.hour * 3600 + time.minute * 60 + time.second) * _TICKS_IN_A_SECOND + time.microsecond * 10


def _as_time(value: Any) -> tuple[object, ...] | None:
    if _is(value, "datetime", "timedelta"):
        return "timedelta", _ticks_of_span(value)
    if _is(value, "datetime", "time"):
        if value.tzinfo is not None:
            raise TypeError(".NET has no time of day with a time zone; pass a datetime, or a time without one")
        return "time", _ticks_of_time(value)
    if not _is(value, "datetime", "date"):
        return None

    midnight = (value.toordinal() - 1) * _TICKS_IN_A_DAY
    if not _is(value, "datetime", "datetime"):
        return "date", midnight
    offset = value.utcoffset()
    return ("datetime", midnight + _ticks_of_time(value), *([] if offset is None else [_ticks_of_span(offset)]))


def _is_buffer(value: Any) -> bool:
    try:
        with memoryview(value) as view:
            return view.format != "O"
    except (TypeError, ValueError):
        return False


def _as_other(value: Any) -> tuple[object, ...]:
    if _is_buffer(value):
        return ("buffer",)
    if _is(value, "types", "GenericAlias") or _is(value, "types", "UnionType"):
        return ("alias",)
    if callable(value):
        return ("function", *_functions.describe(value))
    if _is(value, "_collections_abc", "Mapping"):
        return "plain", dict(value)
    if (hasattr(value, "read") or hasattr(value, "write")) and not hasattr(value, "encoding"):
        return ("file",)
    return ("range" if isinstance(value, range) else "iterable" if hasattr(type(value), "__iter__") else "object",)
