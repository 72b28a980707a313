"""Python's protocols for .NET's collections, tuples and indexers."""
from __future__ import annotations

from . import _native
from ._classes import Class, methods_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

_get = _native.method("get_Item")
_set = _native.method("set_Item")
_get_enumerator = _native.method("GetEnumerator")
_move_next = _native.method("MoveNext")
_dispose = _native.method("Dispose")
_deconstruct = _native.method("Deconstruct")
_add = _native.method("Add")
_remove = _native.method("Remove")
_remove_at = _native.method("RemoveAt")
_current = _native.getter("Current")
_count = _native.getter("Count")
_length = _native.getter("Length")
_keys = _native.getter("Keys")
_values = _native.getter("Values")


def _get_item(owner: Any, *keys: object) -> Any:
    """A Python subclass comes here from its own `__getitem__`, to which a virtual call would lead back."""
    return _get(owner, *keys) if type(type(owner)) is Class else owner.get_Item(*keys)


def _set_item(owner: Any, *keys_and_value: object) -> None:
    _set(owner, *keys_and_value) if type(type(owner)) is Class else owner.set_Item(*keys_and_value)


def keys_of(key: Any) -> tuple[object, ...]:
    """`m[1, 2]` gives an indexer two arguments."""
    return key if type(key) is tuple else (key,)


def _holds(collection: object, method: str, item: object) -> bool:
    """A value that cannot be converted to the item type is not in it, as in Python's own collections."""
    try:
        return getattr(collection, method)(item)
    except (TypeError, OverflowError) as error:
        if error.__traceback__ and error.__traceback__.tb_next:
            raise
        return False


def _place(sequence: Any, index: int) -> int:
    count = len(sequence)
    if not -count <= index < count:
        raise IndexError(f"index {index} is out of range for {count} items")
    return index % count


def _is_index(key: Any) -> bool:
    return type(key) is int or (hasattr(key, "__index__") and not isinstance(key, int))


class Indexed:
    __iter__: Any = None

    def __getitem__(self, key: object) -> Any:
        return _get_item(self, *keys_of(key))

    def __setitem__(self, key: object, value: object) -> None:
        _set_item(self, *keys_of(key), value)


class Deconstructed:
    def __iter__(self) -> Iterator[Any]:
        return iter(keys_of(_deconstruct(self)))


class Enumerable:
    def __iter__(self) -> Iterator[Any]:
        enumerator = _get_enumerator(self)
        try:
            while _move_next(enumerator):
                yield _current(enumerator)
        finally:
            if hasattr(type(enumerator), "__exit__"):
                _dispose(enumerator)


class Collection:
    def __len__(self) -> int:
        return _count(self)

    def __contains__(self: Any, item: object) -> bool:
        return _holds(self, "Contains", item)


class List:
    def __getitem__(self: Any, key: Any) -> Any:
        if isinstance(key, slice):
            return [_get_item(self, index) for index in range(len(self))[key]]
        return _get_item(self, _place(self, key.__index__())) if _is_index(key) else _get_item(self, *keys_of(key))

    def __setitem__(self, key: Any, value: object) -> None:
        _set_item(self, *((_place(self, key.__index__()),) if _is_index(key) else keys_of(key)), value)


class Growing:
    def __delitem__(self, index: int) -> None:
        _remove_at(self, _place(self, index))

    def append(self, item: object) -> None:
        _add(self, item)

    def extend(self, items: Iterable[object]) -> None:
        for item in list(items):
            _add(self, item)


class Dictionary:
    """A tuple is one key here."""

    def __getitem__(self, key: object) -> Any:
        return _get_item(self, key)

    def __setitem__(self, key: object, value: object) -> None:
        _set_item(self, key, value)

    def __delitem__(self, key: object) -> None:
        if key not in self:
            raise KeyError(key)
        _remove(self, key)

    def __contains__(self, key: object) -> bool:
        return key is not None and _holds(self, "ContainsKey" if hasattr(self, "ContainsKey") else "Contains", key)

    def keys(self) -> list[Any]:
        return list(_keys(self))

    def values(self) -> list[Any]:
        return [value for _, value in self.items()]

    def items(self) -> list[tuple[Any, Any]]:
        return [(key, _get_item(self, key)) for key in _keys(self)]


class Array:
    def __len__(self) -> int:
        return _length(self)


class Quick:
    def __iter__(self) -> Iterator[Any]:
        return _native.cursor(self)


class Tuple:
    def __iter__(self) -> Iterator[Any]:
        return iter(_native.tuple_items(self))

    def __len__(self) -> int:
        return len(_native.tuple_items(self))

    def __getitem__(self, index: int | slice) -> Any:
        return _native.tuple_items(self)[index]


METHODS = {
    "indexed": methods_of(Indexed),
    "deconstructed": methods_of(Deconstructed),
    "iterable": methods_of(Enumerable),
    "collection": methods_of(Collection),
    "list": methods_of(List),
    "growing": methods_of(Growing),
    "dictionary": methods_of(Dictionary),
    "array": methods_of(Array),
    "quick": methods_of(Quick),
    "tuple": methods_of(Tuple),
}
