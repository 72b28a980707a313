"""Python classes with .NET bases. Each gets its .NET type when that is first needed, so it may name classes that come later."""
from __future__ import annotations

import copy
import functools
import sys
from types import FrameType, GenericAlias
from typing import Any

from . import _classes, _definitions, _functions, _native


class Derived(_classes.OtherClass):
    """The metaclass."""

    def __call__(cls, *arguments: object, **keywords: object) -> Any:
        instance = type.__call__(cls, *arguments, **keywords)
        if type.__instancecheck__(cls, instance):
            _native.construct_base(instance)
        return instance

    def __getattr__(cls, name: str) -> Any:
        nested = None if name.startswith("_") else _native.find_nested(cls._root, name, True)
        if nested is None:
            raise AttributeError(f"type object {cls.__name__!r} has no attribute {name!r}", name=name, obj=cls)
        return nested

    def __getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)

    def __setattr__(cls, name: str, value: object) -> None:
        if not _classes.set_static(cls, name, value):
            type.__setattr__(cls, name, value)

    def __delattr__(cls, name: str) -> None:
        type.__delattr__(cls, name)

    def __instancecheck__(cls, value: object) -> bool:
        return type.__instancecheck__(cls, value)

    def __subclasscheck__(cls, subclass: type) -> bool:
        return type.__subclasscheck__(cls, subclass)

    @property
    def __doc__(cls) -> str | None:  # pyright: ignore[reportIncompatibleVariableOverride]
        return vars(cls).get("__doc__")


def new_class(name: str, bases: tuple[type, ...], body: dict[str, Any], keywords: dict[str, Any]) -> type:
    kinds = {base: "class" if isinstance(base, Derived) else _native.kind_of(base) for base in bases if isinstance(base, _classes.Class)}
    classes = [base for base, kind in kinds.items() if kind == "class"]
    for base, kind in kinds.items():
        if kind in ("open", "sealed"):
            cause = "it is sealed" if kind == "sealed" else "it needs type arguments, which must be classes that are defined already"
            raise TypeError(f"{name} cannot derive from {base.__name__}: {cause}")
    if len(classes) > 1:
        raise TypeError(f"{name} can have only one .NET base class, and has {' and '.join(base.__name__ for base in classes)}")

    # Interfaces are no Python bases: their members are found on the object, and no order of bases can then conflict.
    parent = classes[0] if classes else _native.find_class("System", "Object") or object
    interfaces = tuple(base for base, kind in kinds.items() if kind == "interface")
    inner = parent if isinstance(parent, Derived) else _base_for(parent)
    others = [base for base in bases if base not in kinds and base is not object]
    is_before = [not classes or bases.index(base) < bases.index(classes[0]) for base in others]
    ordered = [base for base, first in zip(others, is_before) if first] + [inner]
    ordered += [base for base, first in zip(others, is_before) if not first]
    cls = type.__new__(Derived, name, tuple(ordered), body | {"_pending": None}, **keywords)
    _add_protocols(cls, interfaces)
    _definitions.postpone(cls, parent, interfaces, _defining_frame())
    return cls


def shell(cls: Any) -> Any:
    """An instance that has no .NET object yet."""
    return (Exception if issubclass(cls, Exception) else _native.Wrapper).__new__(cls)


def initialize(instance: Any, arguments: tuple[object, ...]) -> object:
    """For an object that a library constructs. Gives the running loop."""
    _set_defaults(instance)
    instance.__init__(*arguments)
    _native.construct_base(instance)
    return _functions.running_loop()


def _defining_frame() -> FrameType:
    frame = sys._getframe()  # pyright: ignore[reportPrivateUsage]
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    return frame


def _new(cls: Any, *arguments: object, **keywords: object) -> Any:
    _definitions.realize(cls)
    instance = shell(cls)
    _native.allocate(instance, cls, _functions.running_loop())
    _set_defaults(instance)
    return instance


def _set_defaults(instance: Any) -> None:
    for name, default in type(instance)._defaults.items():
        try:
            setattr(instance, name, _copy_of(default))
        except (TypeError, OverflowError) as error:
            raise TypeError(f"the default of {type(instance).__name__}.{name} does not fit: {error}") from None


def _copy_of(default: Any) -> Any:
    """Of .NET's objects, only collections and classes of data can be copied."""
    cls: Any = type(default)
    if isinstance(cls, Derived):
        twin: Any = _new(cls)
        for name in cls._fields:
            setattr(twin, name, _copy_of(getattr(default, name)))
        vars(twin).update(copy.deepcopy(vars(default)))
        return twin
    if cls is dict or (isinstance(cls, _classes.Class) and hasattr(cls, "keys")):
        return {key: _copy_of(value) for key, value in default.items()}
    if cls is list or (isinstance(cls, _classes.Class) and hasattr(cls, "__contains__")):
        return [_copy_of(item) for item in default]
    return default if isinstance(cls, _classes.Class) else copy.deepcopy(default)


@functools.cache
def _base_for(root: type) -> type:
    """The class between a .NET base and its Python subclasses. Its members are those of `base.` in C#, protected ones included."""
    body = _native.base_members(root) | {"__module__": root.__module__, "__new__": _new, "_root": root, "_defaults": {}, "_fields": ()}
    return type.__new__(Derived, root.__name__, (root,), body | {"_pending": None, "_is_bridge": True})


def _add_protocols(cls: type, interfaces: tuple[type, ...]) -> None:
    """An `IDisposable` works with `with`, and an `IEnumerable` with `for`, whichever language it is written in."""
    for interface in interfaces:
        for name, method in vars(interface).items():
            is_protocol = type(method) in _functions.PLAIN_TYPES and name not in ("__eq__", "__hash__")
            if is_protocol and not any(name in vars(owner) for owner in cls.__mro__):
                type.__setattr__(cls, name, method)
