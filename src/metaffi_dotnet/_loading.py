"""Opens modules, and restores the packages that are not in the cache."""
from __future__ import annotations

import os
import sys

from . import _native
from ._startup import RUNTIME_FOLDER

COMMAND_LINE = os.path.join(RUNTIME_FOLDER, "metaffi-idl-dotnet.exe" if sys.platform == "win32" else "metaffi-idl-dotnet")


def load(modules: tuple[str | os.PathLike[str], ...], restore: bool) -> None:
    if not modules:
        raise TypeError("load needs at least one module")

    paths = tuple(part for module in modules for part in _parts_of(os.fsdecode(module)))
    restored: set[str] = set()
    while True:
        try:
            return _native.load(paths)
        except ImportError as error:
            missing = [path for path in paths if is_restorable(path, str(error)) and path not in restored]
            if not restore or not missing:
                raise

        restore_package(missing[0])
        restored.add(missing[0])


def is_restorable(path: str, error: str) -> bool:
    """The error about a package that the cache lacks ends with the command that restores it."""
    return f"metaffi-idl-dotnet restore {path}" in error


def restore_package(name: str) -> None:
    import subprocess

    print(f"metaffi_dotnet: restoring {name}", file=sys.stderr, flush=True)
    done = subprocess.run([COMMAND_LINE, "restore", name], capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode != 0:
        raise ImportError(f"{name} could not be restored:\n{done.stderr.strip()}") from None


def _parts_of(path: str) -> list[str]:
    parts = [] if os.path.exists(path) else [part.strip() for part in path.split(";") if part.strip()]
    return parts or [path]
