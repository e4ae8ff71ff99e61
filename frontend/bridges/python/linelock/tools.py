"""The commands that need no rig: <linelock/tools.h>."""
from __future__ import annotations

import contextlib
import ctypes
import itertools
import json
import os
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Union

from . import _native
from ._flags import FlagValue, PathLike, flag_line
from .errors import InputError

Capture = Union[PathLike, bytes, bytearray, memoryview]


@dataclass(frozen=True)
class Report:
    """A command's verdict, and its --json report. It is true if all is well."""

    passed: bool
    data: Any

    def __bool__(self) -> bool:
        return self.passed

    def __getitem__(self, key: str) -> Any:
        return self.data[key]


def call_tool(function: Any, operands: Iterable[Capture], flags: dict[str, FlagValue]) -> Report:
    report, error = ctypes.c_char_p(), ctypes.create_string_buffer(_native.ERROR_BYTES)
    with contextlib.ExitStack() as stack:
        paths = []
        for operand in operands:
            if isinstance(operand, (bytes, bytearray, memoryview)):
                path = Path(stack.enter_context(tempfile.TemporaryDirectory()), "stream.656")
                path.write_bytes(operand)
                operand = path
            paths.append(os.fspath(operand))
        line = f"{flag_line({**flags, 'json': True})} -- {shlex.join(paths)}"
        status = function(_native.c_text(line), ctypes.byref(report), error, len(error))
    text = _native.text_of(report.value)
    _native.library().ll_rig_free_text(report)
    if status == _native.BROKEN:
        raise InputError(_native.text_of(error.value))
    return Report(status == _native.PASSED, json.loads(text))


def inspect(capture: Capture, **flags: FlagValue) -> Report:
    """`linelock inspect` on a file, or on the bytes of a stream."""
    return call_tool(_native.library().ll_rig_inspect, [capture], flags)


def diff(first: Capture, second: Capture, **flags: FlagValue) -> Report:
    """`linelock diff`."""
    return call_tool(_native.library().ll_rig_diff, [first, second], flags)


def run_vectors(*paths: PathLike, **flags: FlagValue) -> Report:
    """`linelock test` on vector files and folders."""
    return call_tool(_native.library().ll_rig_test, paths, flags)


def chips() -> list[str]:
    library = _native.library()
    models = itertools.takewhile(bool, map(library.ll_model_at, itertools.count()))
    return [_native.text_of(library.ll_model_describe(model).contents.name) for model in models]


def hdl_arguments(simulator: str) -> list[str]:
    """What `linelock hdl` prints for "verilator", "icarus" or "ghdl"."""
    bundled = _native.BUNDLED / "bin" / "linelock"
    command = [str(bundled) if bundled.exists() else "linelock", "hdl",
               "iverilog" if simulator == "icarus" else simulator, "--one-per-line"]
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if done.returncode != 0:
        raise InputError(done.stderr.strip())
    return done.stdout.splitlines()
