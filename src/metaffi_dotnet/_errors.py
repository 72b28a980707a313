""".NET's exceptions as Python's. One holds its wrapper, since no class can have the layouts of both."""
from __future__ import annotations

from . import _native
from ._classes import Common

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_message = _native.getter("Message")


class _Notes:
    """Reading .NET's stack is slow, and only a printed traceback needs it."""

    def __get__(self, error: Error | None, owner: type) -> Any:
        note = _native.note_on(error) if error is not None and hasattr(error, "_object") else ""
        if not note or error is None:
            raise AttributeError("__notes__")
        return vars(error).setdefault("__notes__", [note])


class Error(Exception):
    __slots__ = ("_object", "__weakref__")
    __notes__: Any = _Notes()
    __eq__ = Common.__eq__
    __hash__ = Common.__hash__
    __dir__ = Common.__dir__
    __reduce_ex__: Any = Common.__reduce_ex__

    def __init__(self, *arguments: object, **keywords: object) -> None:
        if hasattr(self, "_object"):
            _native.construct_base(self, *arguments, **keywords)
        else:
            self._object = _native.new_exception(type(self), *arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return _native.get_attribute(self, name)

    def __str__(self) -> str:
        return _message(self) or ""

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"


def instance(cls: type[Error], wrapper: _native.Wrapper, cause: BaseException | None) -> Error:
    error = Exception.__new__(cls)
    setattr(error, "_object", wrapper)
    error.args = (str(error),)
    if cause is not None:
        error.__cause__ = cause
    return error
