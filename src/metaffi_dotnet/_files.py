"""The steps of a .NET `Stream` over a binary file object. PythonStream.cs calls them."""
from __future__ import annotations

from typing import Any


def can(file: Any, action: str) -> bool:
    if getattr(file, "closed", False):
        return False
    asked = getattr(file, {"read": "readable", "write": "writable", "seek": "seekable"}[action], None)
    return bool(asked()) if asked else hasattr(file, action)


def seek(file: Any, offset: int, origin: int) -> int:
    if (offset, origin) != (0, 1):
        file.seek(offset, origin)
    return file.tell()


def length(file: Any) -> int:
    position = file.tell()
    end = seek(file, 0, 2)
    file.seek(position)
    return end


def resize(file: Any, size: int) -> None:
    """`BytesIO.truncate` only shortens."""
    position, end = file.tell(), seek(file, 0, 2)
    if size > end:
        file.write(bytes(size - end))
    else:
        file.truncate(size)
    file.seek(min(position, size))


def flush(file: Any) -> None:
    if hasattr(file, "flush") and can(file, "write"):
        file.flush()


def read(file: Any, array: Any, offset: int, count: int) -> int:
    data = file.read(count)
    if data is None:
        raise BlockingIOError("the file has no data yet, and .NET would take that for its end")
    with memoryview(array) as view:
        view[offset:offset + count][:len(data)] = data
    return len(data)


def write(file: Any, array: Any, offset: int, count: int) -> None:
    """A raw file may take only a part."""
    with memoryview(array) as view:
        data = bytes(view[offset:offset + count])
    while data:
        written = file.write(data)
        data = data[written:] if isinstance(written, int) else b""
