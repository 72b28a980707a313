"""Generates MetaFFI's stubs for a package or a framework assembly, binds them, and gives all their functions at once."""
import importlib.util
import os
import subprocess
from pathlib import Path
from types import SimpleNamespace


def bind(name: str, runs: str = "") -> SimpleNamespace:
    """`runs` is the module to load, where that is not the one that has the API."""
    folder = Path("stubs", Path(name).name).resolve()
    if not folder.exists():
        folder.mkdir(parents=True)
        command = ["metaffi", "-c", "--idl-plugin", "dotnet", "--idl", name, "-h", "python3"]
        options = {"METAFFI_IDL_DOTNET_OPTIONS": "host=python3"}
        subprocess.run(command, cwd=folder, env=os.environ | options, check=True, capture_output=True)

    functions = {}
    for file in folder.glob("*/*_MetaFFIHost.py"):
        spec = importlib.util.spec_from_file_location(file.parent.name, file)
        stubs = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(stubs)
        stubs.bind_module_to_code(runs or name, "dotnet")
        functions |= vars(stubs)
    return SimpleNamespace(**functions)
