"""Makes .NET's namespaces importable, wherever Python has no module of the same name."""
from __future__ import annotations

import os
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

from . import _native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_made: dict[str, ModuleType] = {}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


def get(name: str) -> ModuleType:
    if name not in _made:
        if name and not _native.namespace_exists(name):
            raise ModuleNotFoundError(f"no loaded module has the namespace {name}; load one with dotnet.load(...)", name=name)
        _made[name] = fill(ModuleType(name))
    return _made[name]


def fill(module: ModuleType) -> ModuleType:
    """Lets a module find the classes of the namespace that it is named after."""
    space = module.__name__

    def find(name: str) -> Any:
        if name == "__all__":
            return list(_native.names_in(space, False))

        found = None if name.startswith("__") else _native.find_class(space, name) or _child(module, name)
        if found is None:
            raise AttributeError(f"the .NET namespace {space} has no public type {name}", name=name, obj=module)
        setattr(module, name, found)
        return found

    vars(module).update(__getattr__=find, __dir__=lambda: list(_native.names_in(space, True)))
    vars(module).setdefault("__path__", [])
    return module


def _child(parent: ModuleType, name: str) -> ModuleType | None:
    full = f"{parent.__name__}.{name}".lstrip(".")
    if not _native.namespace_exists(full):
        return None

    if sys.modules.get(parent.__name__) is not parent:
        return get(full)
    __import__(full)
    return sys.modules[full]


def _holds_python(folder: str) -> bool:
    return any(name.endswith((".py", ".pyc", ".pyd")) for _, _, files in os.walk(folder) for name in files)


class _Finder:
    """It comes first only to see past folders with no Python in them, which would import as empty packages."""

    def find_spec(self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name.partition(".")[0] in sys.stdlib_module_names or name.startswith(__name__.partition(".")[0]):
            return None
        if not _native.namespace_exists(name):
            return None

        for finder in sys.meta_path:
            spec = None if finder is self or not hasattr(finder, "find_spec") else finder.find_spec(name, path, target)
            if spec and (spec.loader or any(map(_holds_python, spec.submodule_search_locations or []))):
                return spec

        loader: Any = self
        return ModuleSpec(name, loader, origin=".NET", is_package=True)

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return get(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """Its classes are made as they are asked for."""
