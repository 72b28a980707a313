"""Python's protocols for .NET's interfaces and patterns. Protocols.cs says which a type has."""
from __future__ import annotations

from . import _collections, _native
from ._classes import methods_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import AsyncIterator, Callable, Generator
    from typing import Any, Self

_dispose = _native.method("Dispose")
_dispose_async = _native.method("DisposeAsync")
_invoke = _native.method("Invoke")
_get_async_enumerator = _native.method("GetAsyncEnumerator")
_move_next_async = _native.method("MoveNextAsync")
_current = _native.getter("Current")
_is_true = _native.operator("op_True")
_equality = _native.operator("op_Equality")

_BINARY = {"add": "Addition", "sub": "Subtraction", "mul": "Multiply", "truediv": "Division", "mod": "Modulus", "and": "BitwiseAnd",
           "or": "BitwiseOr", "xor": "ExclusiveOr", "lshift": "LeftShift", "rshift": "RightShift"}
_COMPARISONS = {"lt": "LessThan", "le": "LessThanOrEqual", "gt": "GreaterThan", "ge": "GreaterThanOrEqual"}
_UNARY = {"neg": ("UnaryNegation",), "pos": ("UnaryPlus",), "invert": ("OnesComplement", "LogicalNot")}


class Disposable:
    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        _dispose(self)


class AsyncDisposable:
    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *error: object) -> None:
        await _dispose_async(self)


class Awaitable:
    def __await__(self) -> Generator[Any, None, Any]:
        from . import _tasks

        return _tasks.wait_for(self).__await__()


class AsyncIterable:
    async def __aiter__(self) -> AsyncIterator[Any]:
        enumerator = _get_async_enumerator(self)
        is_moving = False
        try:
            while True:
                is_moving = True
                has_item = await _move_next_async(enumerator)
                is_moving = False
                if not has_item:
                    return
                yield _current(enumerator)
        finally:
            # .NET refuses to dispose of one whose step is still running, as it is after a cancelled wait.
            if not is_moving and hasattr(type(enumerator), "__aexit__"):
                await _dispose_async(enumerator)


class Delegate:
    def __call__(self, *arguments: object, **keywords: object) -> Any:
        return _invoke(self, *arguments, **keywords)


def _number_of(value: object) -> Any:
    plain = _native.by_value(value)
    return int(plain.ToString("D")) if isinstance(plain, _native.Wrapper) else plain


class Number:
    """A number that has its .NET type, such as `Int64(5)` or a `BigInteger`."""

    def __int__(self) -> int:
        return int(_number_of(self))

    def __float__(self) -> float:
        return float(_number_of(self))

    def __bool__(self) -> bool:
        return bool(_number_of(self))

    def __eq__(self, other: object) -> bool:
        return _number_of(self) == (_number_of(other) if hasattr(other, "_is_number") else other)

    def __hash__(self) -> int:
        return hash(_number_of(self))

    _is_number = True


class Truth:
    def __bool__(self) -> bool:
        plain = _native.by_value(self)
        return plain if isinstance(plain, bool) else _is_true(self)


def _equal(left: object, right: object) -> Any:
    result = _equality(left, right)
    return _native.equals(left, right) if result is NotImplemented else result


def _binary(name: str, is_reflected: bool = False) -> Callable[[object, object], Any]:
    operator = _native.operator(f"op_{name}")
    return (lambda right, left: operator(left, right)) if is_reflected else (lambda left, right: operator(left, right))


def _unary(names: tuple[str, ...]) -> Callable[[object], Any]:
    operators = [_native.operator(f"op_{name}") for name in names]

    def apply(operand: object) -> Any:
        for operator in operators:
            result = operator(operand)
            if result is not NotImplemented:
                return result
        raise TypeError(f"{type(operand).__name__} has no operator {names[0]}")

    return apply


def _operators() -> dict[str, Any]:
    """An operator that a type lacks gives NotImplemented, so every type with any has them all."""
    from ._classes import Common

    methods: dict[str, Any] = {"__eq__": _equal, "__hash__": Common.__hash__}
    methods |= {f"__{name}__": _binary(operator) for name, operator in (_BINARY | _COMPARISONS).items()}
    methods |= {f"__r{name}__": _binary(operator, is_reflected=True) for name, operator in _BINARY.items()}
    return methods | {f"__{name}__": _unary(operators) for name, operators in _UNARY.items()}


_METHODS = _collections.METHODS | {
    "disposable": methods_of(Disposable),
    "async_disposable": methods_of(AsyncDisposable),
    "awaitable": methods_of(Awaitable),
    "async_iterable": methods_of(AsyncIterable),
    "delegate": methods_of(Delegate),
    "number": methods_of(Number),
    "truth": methods_of(Truth),
    "operators": _operators(),
}
_BASES: dict[str, type] = {"buffer": _native.PrimitiveArray, "key_error": KeyError, "index_error": IndexError}


def add(names: list[str], bases: tuple[type, ...], body: dict[str, Any]) -> tuple[type, ...]:
    """Puts the protocols' methods in a class's body, and gives its bases."""
    if "exception" in names:
        from . import _errors

        bases = (_errors.Error,)
    for name in names:
        body |= _METHODS.get(name, {})
    return bases + tuple(_BASES[name] for name in names if name in _BASES)
