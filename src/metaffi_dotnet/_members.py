"""Events, the results of methods with `out` parameters, and what Python's tools ask of a member."""
from __future__ import annotations

from . import _native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Outcome(tuple[object, ...]):
    """A `bool` result with its `out` values. It has that result's truth, so `if d.TryGetValue(key):` is right."""

    __slots__ = ()

    def __bool__(self) -> bool:
        return bool(self[0])


class Handlers:
    """An event of one object or class, for `+=` and `-=`."""

    def __init__(self, owner: object, name: str) -> None:
        self._owner = owner
        self._name = name

    def __iadd__(self, handler: object) -> Handlers:
        getattr(self._owner, f"add_{self._name}")(handler)
        return self

    def __isub__(self, handler: object) -> Handlers:
        getattr(self._owner, f"remove_{self._name}")(handler)
        return self

    def __repr__(self) -> str:
        return f"<event {self._name}>"


class Event:
    def __init__(self, name: str, is_static: bool) -> None:
        self._name = name
        self._is_static = is_static
        self.__doc__ = f"event {name}"

    def __get__(self, instance: object, owner: type) -> Any:
        if self._is_static:
            return Handlers(owner, self._name)
        return self if instance is None else Handlers(instance, self._name)

    def __set__(self, instance: object, value: object) -> None:
        """`+=` ends by assigning what it gave."""
        if not isinstance(value, Handlers):
            raise AttributeError(f"{self._name} is an event: use += and -=")


def _name_of(member: object) -> str:
    return _native.identify(member)[0]


def _with_types(method: _native.Callable, types: Any) -> _native.Callable:
    arguments: Any = types if isinstance(types, tuple) else (types,)
    return _native.with_types(method, arguments)


def _are_equal(method: _native.Callable, other: object) -> bool:
    return isinstance(other, _native.Callable) and _native.identify(method) == _native.identify(other)


def _hash(method: _native.Callable) -> int:
    return hash(_native.identify(method))


def _repr(member: object) -> str:
    return f"<.NET {'property' if isinstance(member, _native.Property) else 'method'} {_name_of(member)}>"


def _add(cls: type, **methods: object) -> None:
    for name, method in methods.items():
        setattr(cls, name, method)


_add(_native.Callable, __getitem__=_with_types, __iter__=None, __eq__=_are_equal, __hash__=_hash)
for _kind in (_native.Callable, _native.Method, _native.Property):
    _add(_kind, __doc__=property(_native.describe), __repr__=_repr)
