"""Makes the wheel (PEP 517): the Python files, with linelock's own libraries and program beside them.

Those come from the finished build folder that LINELOCK_BUILD names, or else from the checkout's `build`, or
else from a build made now.
"""
from __future__ import annotations

import base64
import hashlib
import os
import re
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Iterator

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[2]
NATIVE = re.compile(r"bin/linelock|share/linelock/(vectors|hdl)/.*"
                    r"|lib.*/(liblinelock(-rig|-hdl)?\.so\.\d+|linelock\.vpi|ghdl\.so)")
METADATA = """Metadata-Version: 2.1
Name: linelock
Version: {version}
Summary: Cycle-accurate emulator of analog video decoder chips
Requires-Python: >=3.9
Provides-Extra: frames
Requires-Dist: numpy; extra == "frames"
"""
WHEEL = "Wheel-Version: 1.0\nGenerator: linelock\nRoot-Is-Purelib: false\nTag: {tag}\n"


def cmake(*arguments: object) -> None:
    try:
        subprocess.run(["cmake", *map(str, arguments)], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(f"linelock's C code could not be built: {error}\n"
                         "It needs CMake, a C compiler, pkg-config, cJSON, libpng and xxHash. "
                         "`./dev build` in a checkout installs them.") from None


def finished_build(scratch: Path) -> Path:
    if os.environ.get("LINELOCK_BUILD"):
        return Path(os.environ["LINELOCK_BUILD"])
    build = CHECKOUT / "build"
    cache = build / "CMakeCache.txt"
    if not (os.access(cache, os.W_OK) and f"CMAKE_HOME_DIRECTORY:INTERNAL={CHECKOUT}\n" in cache.read_text()):
        build = scratch / "build"
        cmake("-S", CHECKOUT, "-B", build, "-DLINELOCK_TESTS=OFF",
              *(f"-DLINELOCK_WITH_{library}=OFF" for library in ("SDL2", "UMOCKDEV", "USBREDIR")))
    cmake("--build", build, "--target", "linelock-product", "-j", os.cpu_count() or 1)
    return build


def contents(prefix: Path) -> Iterator[tuple[str, Path]]:
    for path in sorted((HERE / "linelock").iterdir()):
        if path.is_file():
            yield f"linelock/{path.name}", path
    for path in sorted(prefix.rglob("*")):
        name = path.relative_to(prefix).as_posix()
        if path.is_file() and NATIVE.fullmatch(name):
            yield f"linelock/native/{name}", path


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    top = CHECKOUT / "CMakeLists.txt"
    found = re.search(r"project\(linelock VERSION (\S+)", top.read_text()) if top.is_file() else None
    if not found:
        raise SystemExit("This folder must be installed from where it is in a whole checkout, by pip 21.3 or later.")
    tag = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
    name, info = f"linelock-{found[1]}-{tag}.whl", f"linelock-{found[1]}.dist-info"
    record = []

    with tempfile.TemporaryDirectory() as scratch:
        prefix = Path(scratch, "prefix")
        cmake("--install", finished_build(Path(scratch)), "--prefix", prefix, "--strip")
        with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
            def add(member: str, data: bytes, mode: int = 0o100644) -> None:
                entry = zipfile.ZipInfo(member)
                entry.external_attr = mode << 16
                wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
                digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
                record.append(f"{member},sha256={digest},{len(data)}\n")

            for member, path in contents(prefix):
                add(member, path.read_bytes(), path.stat().st_mode)
            add(f"{info}/METADATA", METADATA.format(version=found[1]).encode())
            add(f"{info}/WHEEL", WHEEL.format(tag=tag).encode())
            add(f"{info}/entry_points.txt", b"[pytest11]\nlinelock = linelock.pytest_plugin\n")
            add(f"{info}/RECORD", "".join([*record, f"{info}/RECORD,,\n"]).encode())
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise SystemExit("The source is the whole checkout. Build a wheel, or install from a git URL.")
