"""What the binder can know of a Python callable."""
from __future__ import annotations

import sys
from types import FunctionType, MethodType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PLAIN_TYPES = (FunctionType, MethodType)
ANY_NUMBER = 1000
_TAKES_MORE = 0x04
_IS_COROUTINE = 0x80


def running_loop() -> Any:
    asyncio = sys.modules.get("asyncio.events")
    return asyncio._get_running_loop() if asyncio else None


def is_future(value: object) -> bool:
    return hasattr(type(value), "_asyncio_future_blocking")


def describe(function: Any) -> tuple[object, ...]:
    """The fewest and most arguments, whether it is async, the specs of its parameters and its result, and the running loop."""
    names, fewest, most, is_async, annotations = signature_of(function)
    if not annotations:
        return fewest, most, is_async, (), None, running_loop()

    from . import _annotations

    scope = getattr(function, "__globals__", {})
    specs = [_annotations.hint_spec(annotations[name], scope) if name in annotations else None for name in (*names, "return")]
    return fewest, most, is_async, tuple(specs[:-1]), specs[-1], running_loop()


def signature_of(function: Any) -> tuple[tuple[str, ...], int, int, bool, dict[str, Any]]:
    """The names of its positional parameters, the fewest and most arguments, whether it is async, and its annotations."""
    bound = 1 if type(function) is MethodType else 0
    plain = function.__func__ if bound else function
    if type(plain) is not FunctionType or "__wrapped__" in vars(plain):
        return _inspect(function)

    code = plain.__code__
    names = code.co_varnames[bound:code.co_argcount]
    fewest = max(0, len(names) - len(plain.__defaults__ or ()))
    most = ANY_NUMBER if code.co_flags & _TAKES_MORE else len(names)
    return names, fewest, most, bool(code.co_flags & _IS_COROUTINE), plain.__annotations__


def _inspect(function: Any) -> tuple[tuple[str, ...], int, int, bool, dict[str, Any]]:
    import inspect

    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return (), 0, ANY_NUMBER, False, {}

    every = signature.parameters.values()
    positional = [each for each in every if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)]
    fewest = sum(each.default is each.empty for each in positional)
    most = ANY_NUMBER if any(each.kind == each.VAR_POSITIONAL for each in every) else len(positional)
    annotations = {each.name: each.annotation for each in positional if each.annotation is not each.empty}
    if signature.return_annotation is not signature.empty and not isinstance(function, type):
        annotations["return"] = signature.return_annotation
    is_async = inspect.iscoroutinefunction(function) or inspect.iscoroutinefunction(getattr(function, "__call__", None))
    return tuple(each.name for each in positional), fewest, most, is_async, annotations
