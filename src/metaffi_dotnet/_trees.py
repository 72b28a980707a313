"""What the packages of a tree of stubs run. Every tree that was ever written calls `attach` as it is."""
from __future__ import annotations

import os
import sys

from . import _loading, _namespaces

MANIFEST = "metaffi_dotnet_stubs.json"

_loaded_roots: set[str] = set()


def attach(name: str, file: str) -> None:
    """Loads the inputs of the tree that a package is in, and lets that package find its namespace's classes."""
    root = os.path.dirname(file)
    for _ in name.split("."):
        root = os.path.dirname(root)

    if root not in _loaded_roots:
        _load(root)
        _loaded_roots.add(root)
    _namespaces.fill(sys.modules[name])


def inputs_of(root: str) -> list[str]:
    import json

    path = os.path.join(root, MANIFEST)
    try:
        with open(path, "rb") as manifest:
            return [os.fspath(each) for each in json.load(manifest)["inputs"]]
    except FileNotFoundError:
        return []
    except (ValueError, KeyError, TypeError) as error:
        raise ImportError(f"{path} is damaged ({error}); delete it, and add the packages again") from None


def _load(root: str) -> None:
    inputs = tuple(inputs_of(root))
    try:
        if inputs:
            _loading.load(inputs, restore=True)
    except ImportError as error:
        error.add_note(f"The stubs in {root} load it. 'python -m metaffi_dotnet remove' takes an input out of an environment.")
        raise
