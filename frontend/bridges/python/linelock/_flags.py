"""Keyword arguments as the flags that they stand for."""
from __future__ import annotations

import os
import shlex
from typing import Mapping, Sequence, Union

PathLike = Union[str, "os.PathLike[str]"]
FlagValue = Union[None, bool, int, float, PathLike, Sequence[Union[int, PathLike]], Mapping[str, int]]


def texts_of(name: str, value: FlagValue) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={number}" for key, number in value.items()]
    if isinstance(value, (list, tuple)):
        texts = [text for item in value for text in texts_of(name, item)]
        return [",".join(texts)] if name == "colour" else texts
    if name == "address" and isinstance(value, int):
        return [f"{value:02X}"]
    return [os.fspath(value) if isinstance(value, os.PathLike) else str(value)]


def flag_line(flags: Mapping[str, FlagValue]) -> str:
    """True is a switch, None and False leave the flag out, and a list or a dict repeats it."""
    words = []
    for name, value in flags.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [f"{flag}={text}" for text in texts_of(name, value)]
    return shlex.join(words)
