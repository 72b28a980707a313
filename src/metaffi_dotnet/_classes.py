"""The classes of .NET's types: their metaclass, and what all their objects have."""
from __future__ import annotations

from types import GenericAlias

from . import _members, _native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_to_string = _native.method("ToString")
_get_hash_code = _native.method("GetHashCode")
_MOST_IN_REPR = 200

# Set while annotations are read, by the thread that reads them. Their classes may not have types yet.
deferring_threads: set[int] = set()


class Class(type):
    """The metaclass. A `class` statement with a .NET base comes here too."""

    def __new__(cls, name: str, bases: tuple[type, ...], namespace: dict[str, Any], **keywords: Any) -> Any:
        from . import _derived

        return _derived.new_class(name, bases, namespace, keywords)

    def __getitem__(cls, arguments: Any) -> Any:
        types: Any = arguments if isinstance(arguments, tuple) else (arguments,)
        if deferring_threads or not all(type(each) in (Class, type) for each in types):
            from . import _annotations

            if _annotations.must_wait(types):
                return GenericAlias(cls, types)
        return _native.generic_class(cls, types)

    def __getattr__(cls, name: str) -> Any:
        nested = None if name.startswith("_") else _native.find_nested(cls, name, False)
        if nested is None:
            raise AttributeError(f"{cls.__module__}.{cls.__name__} has no public member {name}", name=name, obj=cls)
        type.__setattr__(cls, name, nested)
        return nested

    def __setattr__(cls, name: str, value: object) -> None:
        if not set_static(cls, name, value):
            raise AttributeError(f"{cls.__module__}.{cls.__name__} has no static property or field {name}")

    def __delattr__(cls, name: str) -> None:
        raise AttributeError("a member of a .NET class cannot be deleted")

    def __instancecheck__(cls, value: object) -> bool:
        return type.__instancecheck__(cls, value) or _native.is_instance(value, cls)

    def __subclasscheck__(cls, subclass: type) -> bool:
        return type.__subclasscheck__(cls, subclass) or (is_dotnet_class(subclass) and _native.is_subclass(subclass, cls))

    def __iter__(cls) -> Any:
        """Without this, Python would iterate a class by its subscript."""
        raise TypeError(f"the class {cls.__name__} is not iterable")

    @property
    def __doc__(cls) -> str | None:  # pyright: ignore[reportIncompatibleVariableOverride]
        return vars(cls).get("__doc__") or _native.describe_constructors(cls) or None


class OtherClass(Class):
    # The metaclass of those whose objects are more than a wrapper, which the runtime tells by it.
    __doc__: Any = vars(Class)["__doc__"]


class Common:
    """What `System.Object` gives. Its methods are copied to the root classes."""

    def __eq__(self, other: object) -> Any:
        return _native.equals(self, other)

    def __hash__(self) -> int:
        return _get_hash_code(self)

    def __str__(self) -> str:
        return _to_string(self) or ""

    def __repr__(self) -> str:
        try:
            text = str(self)
        except Exception as error:
            text = f"({type(error).__name__})"
        name = f"{type(self).__module__}.{type(self).__name__}".lstrip(".")
        is_only_its_name = text == name or "`" in text or text.endswith("[]")
        shortened = text if len(text) <= _MOST_IN_REPR else text[:_MOST_IN_REPR] + "..."
        return f"<{name}>" if is_only_its_name else f"<{name}: {shortened}>"

    def __dir__(self) -> list[str]:
        return sorted({*object.__dir__(self), *_native.names_of(self)})

    def __reduce_ex__(self, protocol: object) -> Any:
        raise TypeError(f"a {type(self).__name__} lives in .NET, and cannot be copied or pickled")


def methods_of(protocol: type) -> dict[str, Any]:
    """Protocols are copied and not inherited, so that no order of bases can conflict."""
    own = ("__module__", "__doc__", "__dict__", "__weakref__", "__firstlineno__", "__static_attributes__", "__annotations__")
    return {name: value for name, value in vars(protocol).items() if name not in own}


def is_dotnet_class(value: object) -> bool:
    return isinstance(value, Class) or (isinstance(value, type) and "_is_dotnet_enum" in vars(value))


def set_static(cls: type, name: str, value: object) -> bool:
    member = next((vars(owner)[name] for owner in cls.__mro__ if name in vars(owner)), None)
    if member is not None and (_native.is_static(member) or isinstance(member, _members.Event)):
        member.__set__(cls, value)
        return True
    return False


Root = type("Root", (_native.Wrapper,), methods_of(Common) | {"__slots__": ("__weakref__",), "__module__": __name__})


def build(name: str, namespace: str | None, base: type | None, members: dict[str, Any], protocol_names: str) -> type:
    """The runtime calls this for each type, at its first use."""
    bases: tuple[type, ...] = (base or Root,)
    body: dict[str, Any] = {"__module__": namespace or "", "__slots__": ()}
    if protocol_names:
        from . import _protocols

        bases = _protocols.add(protocol_names.split(), bases, body)
    metaclass = OtherClass if issubclass(bases[0], BaseException) else Class
    return type.__new__(metaclass, name, bases, body | members)
