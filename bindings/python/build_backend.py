"""Builds the wheel, with the command exactvlp in it (PEP 517, PEP 660).

It needs only Go and the standard library, so pip has nothing to fetch from an index. GOOS and
GOARCH choose another platform. The command is static, and the package is plain Python, so one
wheel serves every version of Python on a platform.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Optional

Settings = Optional[Mapping[str, str]]

_HERE = Path(__file__).resolve().parent
_ROOT = _HERE.parent.parent
_PACKAGE = _HERE / "exactvlp"
_COMMAND = "./cmd/exactvlp"

_LINUX_PROCESSORS = {"amd64": "x86_64", "arm64": "aarch64", "386": "i686", "ppc64le": "ppc64le", "s390x": "s390x"}
_OTHER_PLATFORMS = {
    ("darwin", "amd64"): "macosx_12_0_x86_64",  # Go 1.26 needs macOS 12
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "386"): "win32",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    """Write the wheel, and return its name."""
    sources = [*_PACKAGE.glob("*.py"), _PACKAGE / "py.typed", *_HERE.glob("exactvlp_*.py")]
    files = {path.relative_to(_HERE).as_posix(): path.read_bytes() for path in sources}
    with tempfile.TemporaryDirectory() as folder:
        command = _compile(Path(folder))
        files[f"exactvlp/bin/{command.name}"] = command.read_bytes()
    return _write_wheel(Path(wheel_directory), files)


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    """Put the command into the source tree, and write a wheel that points there."""
    _compile(_PACKAGE / "bin")
    return _write_wheel(Path(wheel_directory), {"exactvlp.pth": os.fsencode(_HERE) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    """Write the files that git tracks, from whose top the wheel can be built."""
    stem = f"exactvlp-{_version()}"
    tracked = subprocess.run(["git", "ls-files", "-z"], cwd=_ROOT, check=True, stdout=subprocess.PIPE).stdout
    with tarfile.open(Path(sdist_directory, stem + ".tar.gz"), "w:gz") as archive:
        for name in os.fsdecode(tracked).split("\0")[:-1]:
            archive.add(_ROOT / name, f"{stem}/{name}")
        metadata, entry = _metadata(), tarfile.TarInfo(stem + "/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return stem + ".tar.gz"


def platform_tags(system: str, processor: str) -> list[str]:
    """Return the wheel's tags for Go's names of a platform."""
    if system == "linux" and processor in _LINUX_PROCESSORS:  # the command uses no C library
        policies = ("manylinux2014", "manylinux_2_17", "musllinux_1_1")
        return [f"{policy}_{_LINUX_PROCESSORS[processor]}" for policy in policies]
    if (system, processor) not in _OTHER_PLATFORMS:
        raise SystemExit(f"exactvlp: no tag of a wheel is known for {system}/{processor}")
    return [_OTHER_PLATFORMS[system, processor]]


def _go(*args: str) -> str:
    if shutil.which("go") is None:
        raise SystemExit("exactvlp: building from source needs Go on PATH; installing a wheel does not")
    if not (_ROOT / "go.mod").exists():
        raise SystemExit(f"exactvlp: {_HERE} can be built only within the whole repository")
    environment = {**os.environ, "CGO_ENABLED": "0"}
    done = subprocess.run(["go", *args], cwd=_ROOT, env=environment, check=True, stdout=subprocess.PIPE)
    return os.fsdecode(done.stdout).strip()


def _compile(folder: Path) -> Path:
    command = folder / ("exactvlp" + _go("env", "GOEXE"))
    _go("build", "-trimpath", "-ldflags=-s -w", "-o", str(command), _COMMAND)
    return command


def _version() -> str:
    return str(re.findall(r'^__version__ = "(.+)"', (_PACKAGE / "__init__.py").read_text("utf-8"), re.MULTILINE)[0])


def _metadata() -> bytes:
    fields = f"""\
Metadata-Version: 2.1
Name: exactvlp
Version: {_version()}
Summary: Vector linear programs and polyhedra in exact arithmetic, with proof
License: MIT
Classifier: Topic :: Scientific/Engineering :: Mathematics
Classifier: Typing :: Typed
Requires-Python: >=3.9
Provides-Extra: numpy
Requires-Dist: numpy; extra == "numpy"
Description-Content-Type: text/markdown

"""
    return fields.encode() + (_ROOT / "docs" / "python.md").read_bytes()


def _licences() -> dict[str, bytes]:
    """Return the notices of all that is compiled into the command."""
    modules = _go("list", "-deps", "-f", "{{with .Module}}{{.Path}} {{.Dir}}{{end}}", _COMMAND).splitlines()
    notices = {}
    for module in {"go " + _go("env", "GOROOT"), *filter(None, modules)}:
        name, _, folder = module.partition(" ")
        for path in Path(folder).iterdir():
            if path.is_file() and path.name.upper().startswith(("LICENSE", "LICENCE", "COPYING", "NOTICE")):
                notices[f"licenses/{name}/{path.name}"] = path.read_bytes()
    return notices


def _write_wheel(folder: Path, contents: Mapping[str, bytes]) -> str:
    stem, tags = f"exactvlp-{_version()}", platform_tags(*_go("env", "GOOS", "GOARCH").split())
    wheel = ["Wheel-Version: 1.0", "Generator: exactvlp", "Root-Is-Purelib: false"]
    info = {
        "METADATA": _metadata(),
        "WHEEL": "".join(line + "\n" for line in wheel + [f"Tag: py3-none-{tag}" for tag in tags]).encode(),
        "entry_points.txt": b"[console_scripts]\nexactvlp = exactvlp.__main__:main\n",
        **_licences(),
    }
    files = dict(sorted(contents.items())) | {f"{stem}.dist-info/{name}": info[name] for name in sorted(info)}
    record = f"{stem}.dist-info/RECORD"
    lines = [f"{name},sha256={_digest(content)},{len(content)}\n" for name, content in files.items()]
    files[record] = "".join([*lines, f"{record},,\n"]).encode()

    name = f"{stem}-py3-none-{'.'.join(tags)}.whl"
    with zipfile.ZipFile(folder / name, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)  # with a fixed date, so that a build repeats
            entry.create_system = 3  # Unix, whose modes follow
            entry.external_attr = (0o100755 if path.startswith("exactvlp/bin/") else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
