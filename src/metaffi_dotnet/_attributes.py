"""What `dotnet.attribute` gives."""
from __future__ import annotations

from typing import Any, TypeVar

from . import _native

_T = TypeVar("_T")
_KEY = "_dotnet_attributes"


class Attribute:
    def __init__(self, cls: type, arguments: tuple[object, ...], named: dict[str, object]) -> None:
        if not isinstance(cls, type) or not issubclass(cls, _native.find_class("System", "Attribute") or ()):
            raise TypeError(f"{cls!r} is not a .NET attribute")
        self._parts = (cls, arguments, tuple(named), tuple(named.values()))

    def __call__(self, target: _T) -> _T:
        holder: Any = target.fget if isinstance(target, property) else target
        if isinstance(holder, type) and vars(holder).get("_pending") is None:
            raise TypeError(f"{holder.__name__} cannot take an attribute: it has no .NET base, or its .NET type is made already")
        setattr(holder, _KEY, (self, *vars(holder).get(_KEY, ())))
        return target


def parts_of(candidates: tuple[object, ...]) -> tuple[object, ...]:
    """As CustomAttributes.cs reads them."""
    return tuple(vars(each)["_parts"] for each in candidates if isinstance(each, Attribute))


def decorating(target: object) -> tuple[object, ...]:
    holder = target.fget if isinstance(target, property) else target
    return parts_of(getattr(holder, "__dict__", {}).get(_KEY, ()))
