"""Describes Python classes to the runtime, which emits their .NET types. ClassDefinition.cs reads the tuples."""
from __future__ import annotations

import dataclasses
import inspect
import threading
import typing
from types import FrameType, MethodType
from typing import Any

from . import _annotations, _attributes, _functions, _native

_realizing = threading.RLock()

# The latest class of each name, by module and enclosing function: an annotation may name a local class that comes later.
_latest: dict[tuple[str, str], dict[str, type]] = {}


@dataclasses.dataclass
class _Pending:
    parent: type
    interfaces: tuple[type, ...]
    fields: dict[str, object]
    module_names: dict[str, Any]
    local_names: dict[str, Any]
    neighbours: dict[str, type]


def postpone(cls: Any, parent: type, interfaces: tuple[type, ...], frame: FrameType) -> None:
    """Turns the annotations into properties now, and keeps what their types will need."""
    annotations = inspect.get_annotations(cls)
    fields = {name: hint for name, hint in annotations.items() if not name.startswith("_") and "ClassVar" not in _head_of(hint)}
    defaults = {name: vars(cls)[name] for name in fields if name in vars(cls)}
    redefined = {name: value for name, value in vars(cls).items() if name in cls._fields and name not in fields}
    for name in fields | redefined:
        type.__setattr__(cls, name, _native.data_property(name))

    new_fields = {name: hint for name, hint in fields.items() if name not in cls._fields}
    neighbours = _latest.setdefault((cls.__module__, cls.__qualname__.rpartition(".")[0]), {})
    if cls.__name__ in neighbours:
        # The definitions are being run again, and the earlier ones are not what these mean.
        neighbours = _latest[cls.__module__, cls.__qualname__.rpartition(".")[0]] = {}
    neighbours[cls.__name__] = cls
    local_names = {} if frame.f_locals is frame.f_globals else dict(frame.f_locals)
    cls._defaults = cls._defaults | defaults | redefined
    cls._fields = (*cls._fields, *new_fields)
    cls._pending = _Pending(parent, interfaces, new_fields, frame.f_globals, local_names, neighbours)


def realize(cls: type) -> None:
    """Gives the class its .NET type, with all those that it names."""
    if vars(cls).get("_pending") is None:
        return

    with _realizing:
        described: dict[type, tuple[object, ...]] = {}
        _describe_all(cls, described)
        _native.define(tuple(described[each] for each in sorted(described, key=lambda each: len(each.__mro__))))
        for each in described:
            setattr(each, "_pending", None)


def _head_of(hint: object) -> str:
    return str(hint).partition("[")[0]


def _describe_all(cls: Any, described: dict[type, tuple[object, ...]]) -> None:
    pending: _Pending | None = vars(cls).get("_pending") if isinstance(cls, type) else None
    if pending is None or cls in described:
        return

    scope = pending.module_names | pending.local_names | pending.neighbours | {cls.__name__: cls}
    fields = tuple(_annotated(cls, name, hint, scope) for name, hint in pending.fields.items())
    parameters = _constructor_parameters(cls, scope)
    namespace = "" if cls.__module__ == "__main__" else cls.__module__
    attributes = _attributes.decorating(cls)
    described[cls] = (cls, cls.__name__, namespace, pending.parent, pending.interfaces, _members(cls), fields, attributes, parameters)
    _describe_all(pending.parent, described)
    for _, spec, _ in (*fields, *(parameters or ())):
        for named in _annotations.classes_in(spec):
            _describe_all(named, described)


def _annotated(cls: type, name: str, hint: object, scope: dict[str, Any]) -> tuple[str, _annotations.Spec, tuple[object, ...]]:
    try:
        value = _annotations.evaluate(hint, scope)
        extras = typing.get_args(value)[1:] if typing.get_origin(value) is typing.Annotated else ()
        return name, _annotations.spec_or_object(value, scope), _attributes.parts_of(extras)
    except NameError as error:
        raise _UnknownName(f"the annotation of {cls.__name__}.{name} cannot be read: {error}") from None


class _UnknownName(TypeError, NameError):
    """A mistake if the class is being used, and a reason to wait if it is only being named."""


def _constructor_parameters(cls: Any, scope: dict[str, Any]) -> tuple[tuple[str, _annotations.Spec, tuple[object, ...]], ...] | None:
    if type(cls.__init__) not in _functions.PLAIN_TYPES:
        return ()

    names, fewest, _, _, annotations = _functions.signature_of(MethodType(cls.__init__, cls))
    required = names[:fewest]
    if not all(name in annotations for name in required):
        return None
    try:
        own_scope = getattr(cls.__init__, "__globals__", {}) | scope
        return tuple(_annotated(cls, name, annotations[name], own_scope) for name in required)
    except _UnknownName:
        return None


def _members(cls: type) -> tuple[tuple[object, ...], ...]:
    """What the class and its Python bases define, as (name, kind, fewest, most, attributes)."""
    written = [owner for owner in cls.__mro__ if "_is_bridge" not in vars(owner) and _is_written_in_python(owner)]
    values = {name: value for owner in reversed(written) for name, value in vars(owner).items() if not _is_ours(value)}
    names = [name for name in values if not name.startswith("_") or name in ("__getitem__", "__setitem__")]
    return tuple((name, *_kind_of(values[name], cls), _attributes.decorating(values[name])) for name in names)


def _is_written_in_python(owner: type) -> bool:
    return "_pending" in vars(owner) or (type(owner) is type and not owner.__module__.startswith(("builtins", "metaffi_dotnet")))


def _is_ours(value: object) -> bool:
    return type(value) in _functions.PLAIN_TYPES and value.__module__.startswith("metaffi_dotnet.")


def _kind_of(value: Any, cls: type) -> tuple[str, int, int]:
    if isinstance(value, _native.Property):
        return "field", 0, 0
    if isinstance(value, property):
        return "settable" if value.fset else "property", 0, 0
    if not callable(value) and not isinstance(value, classmethod):
        return "settable", 0, 0

    bound = value.__get__(cls, cls) if hasattr(type(value), "__get__") else value
    _, fewest, most, _, _ = _functions.signature_of(bound)
    return "function", fewest, most
