"""The C libraries, as ctypes sees them. The structures follow the headers in <linelock/>."""
from __future__ import annotations

import ctypes
import functools
import os
from ctypes import (c_bool, c_char_p, c_int, c_size_t, c_uint, c_uint8, c_uint16, c_uint32, c_uint64, c_void_p)
from pathlib import Path
from typing import Any

from .errors import InputError

BUNDLED = Path(__file__).parent / "native"
ERROR_BYTES = 1024
CLOCK_HZ = 27_000_000

PASSED, FAILED, BROKEN = range(3)
OK, NACK_ADDRESS, NACK_DATA, TIMED_OUT, BUS_STUCK = 0, 4, 5, 6, 11


class Sized(ctypes.Structure):
    """A structure that begins with its own size."""

    def __init__(self) -> None:
        super().__init__(ctypes.sizeof(self))


def members(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [(name, kind) for kind, names in groups for name in names.split()]


class Place(ctypes.Structure):
    _fields_ = members((c_uint64, "clock frame"), (c_uint16, "field line"), (c_uint32, "line_clock"))


class Diagnostic(Sized):
    _fields_ = members((c_size_t, "size"), (c_char_p, "id"), (c_int, "kind"), (c_void_p, "chip"), (c_uint, "channel"),
                       (Place, "place"), (c_char_p, "text"))


class Frame(Sized):
    _fields_ = members((c_size_t, "size"), (c_uint64, "count"), (c_uint, "width height"), (c_void_p, "y cb cr"))


class Packet(Sized):
    _fields_ = members((c_size_t, "size"), (c_uint64, "frame"), (c_uint, "channel line flags"), (c_int, "service"),
                       (c_size_t, "count"), (c_uint8 * 64, "data"))


class Status(Sized):
    _fields_ = members((c_size_t, "size"), (Place, "place"), (c_uint, "line_clocks standard connector"),
                       (c_bool, "running has_signal horizontal_lock vertical_lock colour_lock timing_codes"),
                       (c_bool, "signed_chroma interrupt"), (c_uint, "measured_lines measured_line_hz"),
                       (c_uint64, "signal_frame"), (c_uint, "fifo_bytes fifo_capacity_bytes sequence_length"),
                       (c_uint, "sequence_step"), (c_int * 16, "sequence"))


class Span(Sized):
    _fields_ = members((c_size_t, "size"), (Place, "place"), (c_size_t, "clocks"), (c_uint, "line_clocks standard"),
                       (c_bool, "locked"), (c_uint64, "port"), (c_void_p, "bytes second_bytes"))


class ModelInfo(Sized):
    _fields_ = members((c_size_t, "size"), (c_char_p, "name title summary"), (c_uint, "channels"))


class Register(Sized):
    _fields_ = members((c_size_t, "size"), (c_int, "space"), (c_uint16, "address"), (c_uint, "bits"),
                       (c_char_p, "name"), (c_uint, "element elements"), (c_uint16, "reset_value reserved_bits"),
                       (c_bool, "read_only is_port"), (c_int, "latch"), (c_uint16, "latch_address"), (c_int, "grade"),
                       (c_char_p, "source"))


class Field(Sized):
    _fields_ = members((c_size_t, "size"), (c_char_p, "name meaning"), (c_uint, "shift bits"), (c_bool, "is_signed"),
                       (c_int, "access effect grade"), (c_char_p, "source values"), (c_void_p, "assumption"))


TapFunction = ctypes.CFUNCTYPE(None, c_void_p, ctypes.POINTER(Span))
DiagnosticFunction = ctypes.CFUNCTYPE(None, c_void_p, ctypes.POINTER(Diagnostic))

P = c_void_p
# The functions that share a result and arguments.
PROTOTYPES: list[tuple[str, Any, list[Any]]] = [
    ("ll_rig_open", P, [c_char_p, c_char_p, c_size_t]),
    ("ll_rig_ok", c_bool, [P]),
    ("ll_rig_error", c_char_p, [P]),
    ("ll_rig_finish ll_rig_keep_packets", c_int, [P]),
    ("ll_rig_discard ll_rig_stop ll_rig_free_text", None, [P]),
    ("ll_rig_board ll_rig_chip ll_chip_model", P, [P]),
    ("ll_rig_run", None, [P, c_uint64]),
    ("ll_rig_frame_clocks ll_board_clock", c_uint64, [P]),
    ("ll_rig_transfer", c_int, [P, c_uint8, c_char_p, c_size_t, c_char_p, c_size_t]),
    ("ll_rig_start", c_bool, [P, c_uint8, c_int]),
    ("ll_rig_send", c_bool, [P, c_uint8]),
    ("ll_rig_receive", c_uint8, [P, c_bool]),
    ("ll_rig_apply ll_rig_steps ll_rig_save ll_rig_restore", c_int, [P, c_char_p]),
    ("ll_rig_diagnostic", c_bool, [P, c_size_t, P, P]),
    ("ll_rig_picture", c_bool, [P, c_uint, P]),
    ("ll_rig_keep_pictures", c_int, [P, c_uint]),
    ("ll_rig_take_packet", c_bool, [P, P]),
    ("ll_rig_test ll_rig_inspect ll_rig_diff", c_int, [c_char_p, P, c_char_p, c_size_t]),
    ("ll_board_preview", None, [P, DiagnosticFunction, P]),
    ("ll_chip_address", c_uint8, [P]),
    ("ll_channel_status", c_int, [P, c_uint, P]),
    ("ll_tap_add", c_int, [P, c_uint, c_int, TapFunction, P]),
    ("ll_tap_remove", None, [P, c_uint, TapFunction, P]),
    ("ll_model_at", P, [c_size_t]),
    ("ll_model_describe", ctypes.POINTER(ModelInfo), [P]),
    ("ll_model_space_name", c_char_p, [P, c_int]),
    ("ll_model_space_size", c_uint, [P, c_int]),
    ("ll_model_register", c_bool, [P, c_int, c_uint, P]),
    ("ll_model_field", c_bool, [P, c_int, c_uint, c_size_t, P]),
    ("ll_peek", c_uint8, [P, c_uint, c_uint8]),
    ("ll_peek_register", c_uint16, [P, c_uint, c_int, c_uint]),
    ("ll_read_register", c_int, [P, c_uint, c_int, c_uint, P]),
    ("ll_write_register", c_int, [P, c_uint, c_int, c_uint, c_uint16]),
    ("ll_result_text ll_standard_name ll_service_name ll_diagnostic_kind_name ll_access_name", c_char_p, [c_int]),
    ("ll_standard_lines", c_uint, [c_int]),
]


def declare(library: ctypes.CDLL, prototypes: list[tuple[str, Any, list[Any]]]) -> ctypes.CDLL:
    for names, result, arguments in prototypes:
        for name in names.split():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
    return library


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    """The rig that pip put in this package, or else the system's. It brings liblinelock's functions too."""
    name = "liblinelock-rig.so.1"
    try:
        return declare(ctypes.CDLL(str(next(BUNDLED.rglob(name), name))), PROTOTYPES)
    except OSError as error:
        raise ImportError(f"{error}; `pip install frontend/bridges/python` builds it into the package") from None


def c_text(text: str) -> bytes:
    if "\0" in text:
        raise InputError("a flag or a path holds a zero byte")
    return os.fsencode(text)


def text_of(data: bytes | None) -> str:
    return (data or b"").decode(errors="replace")
