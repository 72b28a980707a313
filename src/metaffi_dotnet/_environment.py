"""Keeps the tree of stubs in this environment's site-packages."""
from __future__ import annotations

import contextlib
import importlib.metadata
import os
import pkgutil
import site
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator

from . import _loading, _trees


class Failure(Exception):
    """Its text is for the user. It has none where the command line has already said why."""


def folder() -> str:
    """As with pip, it is the user's own where the installation's cannot be written."""
    usual = sysconfig.get_path("purelib")
    return usual if os.access(usual, os.W_OK) or not site.ENABLE_USER_SITE else site.getusersitepackages()


def added() -> list[str]:
    return _trees.inputs_of(folder())


def add(inputs: list[str]) -> None:
    wanted = {_identity(each): os.path.abspath(each) if os.path.exists(each) else each for each in inputs}
    with _locked():
        together = list(({_identity(each): each for each in added()} | wanted).values())

        # Loading restores what is missing, and shows that they work together before any file is changed.
        _loading.load(tuple(together), restore=True)
        _write(together)


def remove(inputs: list[str]) -> None:
    with _locked():
        remaining = {_identity(each): each for each in added()}
        for each in inputs:
            if remaining.pop(_identity(each), None) is None and remaining.pop(_identity(os.path.abspath(each)), None) is None:
                raise Failure(f"{each} has not been added; these have: {', '.join(added()) or 'none'}")
        _write(list(remaining.values()))


def _identity(name: str) -> str:
    """Another version of a package takes its place."""
    is_path = os.path.exists(name) or os.path.isabs(name)
    return os.path.normcase(os.path.abspath(name)) if is_path else name.partition("@")[0].lower()


def _write(inputs: list[str]) -> None:
    print(f"metaffi_dotnet: {'writing' if inputs else 'removing'} the stubs in {folder()}", file=sys.stderr, flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        taken = os.path.join(scratch, "taken.txt")
        with open(taken, "w", encoding="utf-8", errors="replace") as file:
            file.writelines(f"{name}\t{place}\n" for name, place in _modules_elsewhere())
        command = [_loading.COMMAND_LINE, "stubs", *(inputs or ["--remove"]), "-o", folder(), "--taken", taken]
        if subprocess.run(command).returncode != 0:
            raise Failure()


def _modules_elsewhere() -> Iterator[tuple[str, str]]:
    """The command line looks in the tree's own folder. The current one is on the path only by chance."""
    skipped = {os.path.realpath(folder()), os.path.realpath(os.getcwd())}
    for place in sys.path:
        if os.path.realpath(place) not in skipped and not os.path.exists(os.path.join(place, _trees.MANIFEST)):
            yield from ((module.name, os.path.join(place, module.name)) for module in pkgutil.iter_modules([place]))

    # These also have namespace packages, and those that an editable install finds by a hook.
    yield from ((name, f"the package {owners[0]}") for name, owners in importlib.metadata.packages_distributions().items())
    yield from ((name, "Python's standard library") for name in sys.stdlib_module_names)


@contextlib.contextmanager
def _locked() -> Iterator[None]:
    """Two commands at once would each write a tree without the other's input."""
    os.makedirs(folder(), exist_ok=True)
    if sys.platform == "win32":
        flags = os.O_CREAT | os.O_EXCL | os.O_TEMPORARY
        descriptor = os.open(os.path.join(folder(), _trees.MANIFEST + ".lock"), flags)
    else:
        import fcntl

        descriptor = os.open(folder(), os.O_RDONLY)
        with contextlib.suppress(OSError):  # Some network file systems have no locks.
            fcntl.flock(descriptor, fcntl.LOCK_EX)

    try:
        yield
    finally:
        os.close(descriptor)
