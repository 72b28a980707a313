""".NET's enums as Python's. Any number of the underlying type is a value, named or not, as in C#."""
from __future__ import annotations

import enum

from . import _native
from ._classes import methods_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_to_string = _native.method("ToString")


def _is_another_enum(member: object, other: object) -> bool:
    return isinstance(other, enum.Enum) and type(other) is not type(member)


def _combine(member: Any, other: object, operator: Any) -> Any:
    if _is_another_enum(member, other):
        raise TypeError(f"{type(member).__name__} and {type(other).__name__} are different enums")
    return type(member)(operator(int(member), int(other))) if isinstance(other, int) else NotImplemented


class _Member:
    @classmethod
    def _missing_(cls: Any, value: object) -> Any:
        if not isinstance(value, int):
            return None
        member: Any = int.__new__(cls, value)
        member._name_, member._value_ = None, int(value)
        if not cls._least <= value < cls._least + cls._span:
            raise OverflowError(f"{value} is out of range for {cls.__name__}")
        return member

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return _native.get_attribute(self, name)

    def __eq__(self: Any, other: object) -> Any:
        return False if _is_another_enum(self, other) else int.__eq__(self, other)

    def __ne__(self: Any, other: object) -> Any:
        return True if _is_another_enum(self, other) else int.__ne__(self, other)

    def __hash__(self: Any) -> int:
        return int.__hash__(self)

    def __str__(self) -> str:
        return _to_string(self)

    def __format__(self: Any, form: str) -> str:
        is_for_numbers = form[-1:] in tuple("bdoxXn")
        return format(int(self) if is_for_numbers else str(self), form)

    def __repr__(self: Any) -> str:
        return f"<{type(self).__name__}.{self}: {int(self)}>"

    def __or__(self, other: object) -> Any:
        return _combine(self, other, int.__or__)

    def __and__(self, other: object) -> Any:
        return _combine(self, other, int.__and__)

    def __xor__(self, other: object) -> Any:
        return _combine(self, other, int.__xor__)

    def __invert__(self: Any) -> Any:
        cls: Any = type(self)
        return cls((~int(self) - cls._least) % cls._span + cls._least)


def build(name: str, namespace: str | None, members: tuple[tuple[str, int], ...], is_flags: bool, bits: int, is_signed: bool) -> type:
    bases = (enum.IntFlag if is_flags else enum.IntEnum,)
    body: Any = enum.EnumType.__prepare__(name, bases)
    methods = methods_of(_Member)
    for key, value in ({"__module__": namespace or ""} | methods).items():
        body[key] = value

    # Python's enum keeps such names for itself, and reads a negative flag as the others' complement.
    later = [(key, value) for key, value in members if key.startswith("_") or key == "mro" or (is_flags and value < 0)]
    for key, value in members:
        if (key, value) not in later:
            body[key] = value

    cls: Any = enum.EnumType(name, bases, body)
    limits = {"_span": 1 << bits, "_least": -(1 << bits - 1) if is_signed else 0, "_is_dotnet_enum": True}
    for key, value in (methods | limits).items():
        type.__setattr__(cls, key, value)
    for key, value in later:
        if not hasattr(cls, key):
            type.__setattr__(cls, key, cls(value))
    return cls
