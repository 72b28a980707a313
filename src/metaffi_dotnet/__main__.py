"""`python -m metaffi_dotnet add` and `remove`."""
from __future__ import annotations

import argparse
import sys

from . import _environment

_INTERRUPTED = 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m metaffi_dotnet", description="Makes .NET libraries importable, with typed stubs.")
    commands = parser.add_subparsers(dest="command", required=True)
    add = commands.add_parser("add", help="add libraries to this environment, or with none list those that it has")
    add.add_argument("inputs", nargs="*", metavar="INPUT", help="a package as Name or Name@version, an assembly, a .nupkg or a folder")
    remove = commands.add_parser("remove", help="take libraries out of this environment")
    remove.add_argument("inputs", nargs="+", metavar="INPUT", help="as it was added; a package needs no version")
    return parser


def _main() -> int:
    arguments = _parser().parse_args()
    try:
        if arguments.inputs:
            (_environment.add if arguments.command == "add" else _environment.remove)(arguments.inputs)
        for each in _environment.added():
            print(each)
    except (_environment.Failure, ImportError, OSError) as error:
        print(f"error: {error}\n" if str(error) else "", end="", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


if __name__ == "__main__":
    sys.exit(_main())
