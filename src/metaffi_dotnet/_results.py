"""`to_python`: .NET's values as Python's own."""
from __future__ import annotations

import datetime
import uuid
from collections.abc import Callable
from typing import Any

from . import _native

_UTC_KIND = 1
_LOCAL_KIND = 2


def _span(ticks: int) -> datetime.timedelta:
    """Python counts microseconds, so the last digit of the ticks is dropped."""
    return datetime.timedelta(microseconds=abs(ticks) // 10) * (-1 if ticks < 0 else 1)


def _moment(value: Any) -> datetime.datetime:
    return datetime.datetime.min + _span(value.Ticks)


def _date_time(value: Any) -> datetime.datetime:
    if value.Kind == _UTC_KIND:
        return _moment(value).replace(tzinfo=datetime.UTC)
    return _moment(value).astimezone() if value.Kind == _LOCAL_KIND else _moment(value)


_BY_NAME: dict[str, Callable[[Any], object]] = {
    "System.DateTime": _date_time,
    "System.DateTimeOffset": lambda value: _moment(value).replace(tzinfo=datetime.timezone(_span(value.Offset.Ticks))),
    "System.DateOnly": lambda value: datetime.date.fromordinal(value.DayNumber + 1),
    "System.TimeOnly": lambda value: _moment(value).time(),
    "System.TimeSpan": lambda value: _span(value.Ticks),
    "System.Guid": lambda value: uuid.UUID(str(value)),
    "System.Numerics.BigInteger": int,
    "System.Int128": int,
    "System.UInt128": int,
    "System.Half": lambda value: _native.cast(float, value),
    "System.Array[Byte]": bytes,
}


def _is(value: object, namespace: str, *names: str) -> bool:
    return any(isinstance(value, _native.find_class(namespace, name) or ()) for name in names)


def to_python(value: Any) -> Any:
    value = _native.by_value(value) if isinstance(value, _native.Wrapper) else value
    if not isinstance(value, _native.Wrapper):
        return value

    wrapper: Any = value
    cls = type(value)
    convert = _BY_NAME.get(f"{cls.__module__}.{cls.__name__}")
    if convert:
        return convert(value)
    if hasattr(cls, "keys"):
        return {to_python(key): to_python(item) for key, item in wrapper.items()}
    if _is(value, "System.Collections.Generic", "ISet", "IReadOnlySet"):
        return {to_python(item) for item in wrapper}
    if _is(value, "System.Runtime.CompilerServices", "ITuple") or cls.__name__.startswith(("KeyValuePair[", "DictionaryEntry")):
        return tuple(to_python(item) for item in wrapper)
    if cls.__name__.startswith(("Memory[", "ReadOnlyMemory[")):
        return to_python(wrapper.ToArray())
    if _is(value, "System", "Array") and wrapper.Rank > 1:
        return _rows(wrapper, ())

    # A class that merely can be enumerated, such as a JSON value, is more than its items.
    is_only_a_sequence = _is(value, "System.Collections", "IEnumerable") and not wrapper.GetType().IsVisible
    return [to_python(item) for item in wrapper] if hasattr(cls, "__len__") or is_only_a_sequence else value


def _rows(array: Any, start: tuple[int, ...]) -> Any:
    if len(start) == array.Rank:
        return to_python(array[start])
    return [_rows(array, (*start, index)) for index in range(array.GetLength(len(start)))]
