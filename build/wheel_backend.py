"""Makes the wheel of metaffi_dotnet, with nothing but Python's own library.

pip calls it as a build back end. Usage for package.sh: wheel_backend.py TARGET FOLDER FILE...
"""
from __future__ import annotations

import base64
import hashlib
import io
import re
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = re.findall(r"<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text(encoding="utf-8"))[0]
STEM = f"{PROJECT['name']}-{VERSION}"
PLATFORM_TAGS = {
    "linux-x64": "manylinux_2_28_x86_64",
    "linux-arm64": "manylinux_2_28_aarch64",
    "win-x64": "win_amd64",
    "osx-x64": "macosx_12_0_x86_64",
    "osx-arm64": "macosx_12_0_arm64",
}


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    if sys.platform == "win32":
        raise SystemExit("On Windows, build the wheel with build\\windows.ps1 package, and install that")
    done = subprocess.run(["bash", ROOT / "build/wheel.sh", wheel_directory], stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        raise SystemExit("The wheel could not be built, for the reason above")
    return Path(done.stdout.strip()).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{STEM}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for part in ("src", "build", "pyproject.toml", "Directory.Build.props", ".editorconfig", "README.md", "LICENSE"):
            archive.add(ROOT / part, f"{STEM}/{part}")
        description = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        description.size = len(metadata())
        archive.addfile(description, io.BytesIO(metadata()))
    return name


def metadata() -> bytes:
    fields = {
        "Metadata-Version": "2.1",
        "Name": PROJECT["name"],
        "Version": VERSION,
        "Summary": PROJECT["description"],
        "License": PROJECT["license"],
        "Requires-Python": PROJECT["requires-python"],
        "Description-Content-Type": "text/markdown",
    }
    return "".join(f"{key}: {value}\n" for key, value in fields.items()).encode() + b"\n" + (ROOT / PROJECT["readme"]).read_bytes()


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(target: str, folder: Path, runtime_files: list[Path]) -> Path:
    tag = f"cp311-abi3-{PLATFORM_TAGS.get(target, target)}"
    sources = sorted(file for file in (ROOT / "src/metaffi_dotnet").iterdir() if file.is_file())
    contents = {f"metaffi_dotnet/{file.name}": file.read_bytes() for file in sources}
    contents |= {f"metaffi_dotnet/_runtime/{file.name}": file.read_bytes() for file in runtime_files}
    about = f"{STEM}.dist-info"
    contents[f"{about}/METADATA"] = metadata()
    contents[f"{about}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    contents[f"{about}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: wheel_backend\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(record_line(name, content) for name, content in contents.items())
    contents[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()

    wheel = folder / f"{STEM}-{tag}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if "/_runtime/" in name else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


if __name__ == "__main__":
    print(write_wheel(sys.argv[1], Path(sys.argv[2]), [Path(file) for file in sys.argv[3:]]))
