"""Words an annotation as a spec: a class or a .NET name, the specs of its type arguments, and whether it may be None."""
from __future__ import annotations

import threading
import types
import typing
from collections.abc import Iterator
from typing import Any

from . import _classes, _native

Spec = tuple[object, tuple["Spec", ...], bool]

_OBJECT: Spec = ("System.Object", (), True)
_GENERIC = "System.Collections.Generic."
_NAMES = {
    "builtins.int": "System.Int32", "builtins.float": "System.Double", "builtins.str": "System.String", "builtins.bool": "System.Boolean",
    "builtins.object": "System.Object", "decimal.Decimal": "System.Decimal", "uuid.UUID": "System.Guid",
    "datetime.datetime": "System.DateTime", "datetime.date": "System.DateOnly", "datetime.time": "System.TimeOnly",
    "datetime.timedelta": "System.TimeSpan", "pathlib.Path": "System.String", "pathlib._local.Path": "System.String",
}
_COLLECTIONS = {
    "builtins.list": ("List", 1), "builtins.set": ("HashSet", 1), "builtins.dict": ("Dictionary", 2),
    "collections.abc.Iterable": ("IEnumerable", 1), "collections.abc.Sequence": ("IReadOnlyList", 1),
    "collections.abc.Mapping": ("IReadOnlyDictionary", 2),
}


def spec_of(annotation: Any, scope: dict[str, Any]) -> Spec | None:
    """None for what has no .NET type of its own. A name in quotes is looked up in the scope."""
    annotation = evaluate(annotation, scope)
    origin, arguments = typing.get_origin(annotation) or annotation, typing.get_args(annotation)
    if origin is typing.Annotated:
        return spec_of(arguments[0], scope)
    if origin in (typing.Union, types.UnionType):
        others = [each for each in arguments if each not in (None, types.NoneType)]
        inner = spec_of(others[0], scope) if len(others) == 1 else None
        return inner and (inner[0], inner[1], True)
    if isinstance(origin, _native.Wrapper):
        return (origin, (), False) if isinstance(origin, _native.find_class("System", "Type") or ()) else None
    if not isinstance(origin, type):
        return None

    inner_specs = tuple(spec_of(each, scope) or _OBJECT for each in arguments)
    name = f"{origin.__module__}.{origin.__qualname__}"
    if _classes.is_dotnet_class(origin):
        return origin, inner_specs, False
    if name in _COLLECTIONS:
        collection, count = _COLLECTIONS[name]
        return f"{_GENERIC}{collection}`{count}", inner_specs or (_OBJECT,) * count, False
    if origin is tuple and 0 < len(arguments) <= 7 and ... not in arguments:
        return f"System.ValueTuple`{len(arguments)}", inner_specs, False
    if origin in (bytes, bytearray):
        return "System.Array", (("System.Byte", (), False),), False
    return (_NAMES[name], (), False) if name in _NAMES else None


def spec_or_object(annotation: Any, scope: dict[str, Any]) -> Spec:
    return spec_of(annotation, scope) or _OBJECT


def evaluate(annotation: Any, scope: dict[str, Any]) -> Any:
    """Meanwhile `List[Post]` stays an alias, since Post's type may have to wait for the one that is being read."""
    if isinstance(annotation, typing.ForwardRef):
        annotation = annotation.__forward_arg__
    if not isinstance(annotation, str):
        return annotation

    _classes.deferring_threads.add(threading.get_ident())
    try:
        value = eval(annotation, dict(scope))
    finally:
        _classes.deferring_threads.discard(threading.get_ident())
    return evaluate(value, scope)


def classes_in(spec: Spec) -> Iterator[object]:
    yield spec[0]
    for argument in spec[1]:
        yield from classes_in(argument)


def known_spec(annotation: Any, scope: dict[str, Any] | None = None) -> Spec | None:
    """The spec, with each Python class in it given its type."""
    spec = spec_of(annotation, scope or {})
    for cls in classes_in(spec) if spec else ():
        if isinstance(cls, _classes.OtherClass):
            from . import _definitions

            _definitions.realize(cls)
    return spec


def required_spec(annotation: Any) -> Spec:
    spec = known_spec(annotation)
    if spec is None and not isinstance(annotation, type) and not typing.get_origin(annotation) and annotation is not Any:
        raise TypeError(f"expected a class, but got {annotation!r}")
    return spec or _OBJECT


def hint_spec(annotation: Any, scope: dict[str, Any]) -> Spec | None:
    """A function's annotation only guides, so one that cannot be read says nothing."""
    try:
        return ("System.Void", (), False) if evaluate(annotation, scope) is None else known_spec(annotation, scope)
    except NameError:
        return None


def must_wait(arguments: tuple[Any, ...]) -> bool:
    """Whether a generic class of these cannot be made yet, since they name a class that is still to be defined."""
    if threading.get_ident() in _classes.deferring_threads or any(isinstance(each, str) for each in arguments):
        return True
    try:
        for each in arguments:
            known_spec(each)
    except NameError:
        return True
    return False
