"""Generates MetaFFI's stubs for a package or a framework assembly, binds them, and gives all their functions at once."""
import importlib.util
import os
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

STUB_FILES = "*/*_MetaFFIHost.py"


def bind(name: str, runs: str = "") -> SimpleNamespace:
    """`runs` is the module to load, where that is not the one that has the API."""
    folder = Path("stubs", Path(name).name).resolve()
    if not any(folder.glob(STUB_FILES)):
        folder.mkdir(parents=True, exist_ok=True)
        command = ["metaffi", "-c", "--idl-plugin", "dotnet", "--idl", name, "-h", "python3"]
        options = {"METAFFI_IDL_DOTNET_OPTIONS": "host=python3"}
        done = subprocess.run(command, cwd=folder, env=os.environ | options, capture_output=True, errors="replace")
        if done.returncode != 0 or not any(folder.glob(STUB_FILES)):
            shutil.rmtree(folder)
            raise RuntimeError(f"metaffi wrote no stubs for {name}:\n{done.stdout}{done.stderr}")

    functions = {}
    for file in folder.glob(STUB_FILES):
        spec = importlib.util.spec_from_file_location(file.parent.name, file)
        stubs = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(stubs)
        stubs.bind_module_to_code(runs or name, "dotnet")
        functions |= vars(stubs)
    return SimpleNamespace(**functions)
