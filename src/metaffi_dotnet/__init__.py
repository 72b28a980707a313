"""Import .NET libraries as Python modules. Importing this starts .NET, and makes its framework's namespaces importable."""
from __future__ import annotations

from . import _startup  # The others need the extension module, which this loads.
from . import _classes, _namespaces, _native

TYPE_CHECKING = False  # Importing typing would add a tenth to the start.
if TYPE_CHECKING:
    from os import PathLike
    from typing import Any, TypeVar

    from ._attributes import Attribute

    _T = TypeVar("_T")

__all__ = ["anonymous", "attribute", "cast", "collect", "load", "namespace", "to_python", "typeof", "wrap"]

_native.set_metaclass(_classes.Class)
_namespaces.install()
_startup.keep_fault_handler()


def load(*modules: str | PathLike[str], restore: bool = True) -> None:
    """Makes the namespaces of assemblies, folders and packages (`Name@version`) importable, and those of their dependencies.

    Packages named together resolve as one project's would. One that is not in the NuGet cache is restored, unless `restore` is false.
    """
    from . import _loading

    _loading.load(modules, restore)


def namespace(name: str) -> Any:
    """Gives a .NET namespace, even where a Python module has its name. The global one is named ""."""
    return _namespaces.get(name)


def cast(target: type[_T], value: object) -> _T:
    """Does what `(target)value` does in C#. A cast to an interface reaches its explicit members."""
    return _native.cast(target, value)


def typeof(target: object) -> Any:
    """Gives the `System.Type` of a class."""
    return _native.type_of(target)


def to_python(value: object) -> Any:
    """Gives Python's own value for a .NET date, time, GUID, large integer, tuple or collection, items included."""
    from . import _results

    return _results.to_python(value)


def wrap(handle: object) -> Any:
    """Gives the object behind a handle that a MetaFFI stub returned. The handle stays the caller's to release."""
    from . import _values

    return _values.from_handle(handle)


def anonymous(**members: object) -> Any:
    """Does what `new { name = value }` does in C#."""
    return _native.anonymous(**members)


def attribute(target: type, /, *arguments: object, **named: object) -> Attribute:
    """Gives a .NET attribute, to put in `Annotated[...]`, or before a class or an override as a decorator."""
    from ._attributes import Attribute

    return Attribute(target, arguments, named)


def collect() -> None:
    """Frees what neither Python nor .NET can reach, cycles through both included."""
    import gc

    # What one side frees may be all that kept something of the other's.
    gc.collect()
    for _ in range(16):
        if _native.collect() + gc.collect() == 0:
            break
