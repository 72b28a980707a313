"""Loads the extension module, which starts .NET."""
from __future__ import annotations

import faulthandler
import os
import sys
from importlib.machinery import ExtensionFileLoader, ModuleSpec

RUNTIME_FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_runtime")
_STANDARD_ERROR = 2


def keep_fault_handler() -> None:
    """Disabling it would put back the handler from before .NET, and a null that a library catches would then end the process."""
    def disable() -> bool:
        faulthandler.enable(_STANDARD_ERROR)
        return True

    if sys.platform != "win32":
        faulthandler.disable = disable


def _load_extension() -> None:
    if "free-threading" in sys.version:
        raise ImportError("metaffi_dotnet needs Python's global lock, and this is a free-threaded build")

    suffix = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
    file = os.path.join(RUNTIME_FOLDER, f"xllr.dotnet.{suffix}")
    if not os.path.exists(file):
        raise ImportError(f"{file} is missing. Install metaffi_dotnet from its wheel, which build/package.sh makes")

    # Enabled after .NET has started, as pytest does it, the handler would take the faults that are .NET's to handle.
    if sys.platform != "win32" and not faulthandler.is_enabled():
        faulthandler.enable(_STANDARD_ERROR)

    name = f"{__package__}._native"
    loader = ExtensionFileLoader(name, file)
    module = loader.create_module(ModuleSpec(name, loader, origin=file))
    loader.exec_module(module)
    sys.modules[name] = module


_load_extension()
