"""A board with its inputs, script, output files and report: <linelock/rig.h>."""
from __future__ import annotations

import ctypes
import errno
import functools
import json
import os
import weakref
from typing import Any, Iterable, Iterator, Mapping, Sequence

from . import _native
from ._flags import FlagValue, PathLike, flag_line
from ._native import CLOCK_HZ, c_text, text_of
from .errors import DriverError, Error, ExpectationError, InputError, NackError, WaitTimeout
from .records import Diagnostic, Frame, Packet, Status
from .registers import Registers

BUS_ERRNOS = {_native.NACK_ADDRESS: errno.ENXIO, _native.NACK_DATA: errno.EREMOTEIO, _native.BUS_STUCK: errno.EBUSY}
PACKET_LOST, PACKET_HAS_ERROR = 8, 16
SLICE_CLOCKS = CLOCK_HZ // 5  # Python can take a signal between slices


def check_range(what: str, value: int, most: int) -> int:
    if not 0 <= value <= most:
        raise InputError(f"{what} must be from 0 to {most:#x}, not {value:#x}")
    return value


class Rig:
    """An emulated chip on its board. Time is the board's own, and passes only in these calls.

    `flags` and the keywords are the flags of `linelock exec`: Rig("-s ntsc") is Rig(standard="ntsc"). Use it in
    a `with` statement, or call close(), for its files to be written. A rig belongs to one thread at a time.
    """

    def __init__(self, flags: str = "", *, chip: str | None = None, standard: str | None = None,
                 picture: PathLike | None = None, **more: FlagValue) -> None:
        library = _native.library()
        line = flag_line({"chip": chip, "standard": standard, "picture": picture, **more})
        error = ctypes.create_string_buffer(_native.ERROR_BYTES)
        handle = library.ll_rig_open(c_text(f"{flags} {line}"), error, len(error))
        if not handle:
            raise InputError(text_of(error.value))
        self._adopt(library, handle)
        self._free = weakref.finalize(self, library.ll_rig_discard, handle)

    @classmethod
    def _borrow(cls, library: ctypes.CDLL, handle: int) -> Rig:
        """A rig that a simulator owns."""
        rig = cls.__new__(cls)
        rig._adopt(library, handle)
        return rig

    def _adopt(self, library: ctypes.CDLL, handle: int) -> None:
        self._library, self._open_handle = library, handle
        self._last_diagnostics: list[Diagnostic] = []
        self._raised = ""  # the first failed expectation, which close() need not raise again
        model = library.ll_model_describe(library.ll_chip_model(self._chip)).contents
        self.chip: str = text_of(model.name)
        self.channels: int = model.channels
        self._check_result(library.ll_rig_keep_packets(handle))

    # ---- Closing ----

    def close(self) -> None:
        """Completes the files and the report. Raises where the program's exit status would not be 0."""
        if not self._open_handle or not hasattr(self, "_free"):
            return
        status = self._library.ll_rig_finish(self._handle)
        message = self._message()
        self._last_diagnostics = self._raised_diagnostics()
        self._open_handle = 0
        self._free()
        if status == _native.BROKEN:
            raise InputError(message)
        if status == _native.FAILED and message != self._raised:
            raise ExpectationError(message)

    def __enter__(self) -> Rig:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        """The files are written after an exception too, since they help to explain it."""
        try:
            self.close()
        except Error:
            if not kind:
                raise

    # ---- I2C ----

    @property
    def address(self) -> int:
        """The chip's 7-bit address."""
        return int(self._library.ll_chip_address(self._chip))

    def transfer(self, data: Iterable[int] = b"", count: int = 0, *, address: int | None = None) -> bytes:
        """START, `data`, a repeated START, `count` bytes read, STOP. Either part may be empty."""
        sent = bytes(check_range("a byte", byte, 0xFF) for byte in data)
        got = ctypes.create_string_buffer(check_range("the count", count, 1 << 24))
        target = self.address if address is None else check_range("a 7-bit address", address, 0x7F)
        self._check_result(self._library.ll_rig_transfer(self._handle, target, sent, len(sent), got, count), target)
        return got.raw

    def write(self, subaddress: int, data: int | Iterable[int], *, address: int | None = None) -> None:
        self.transfer([subaddress, *(data if isinstance(data, Iterable) else [data])], address=address)

    def read(self, subaddress: int, count: int = 1, *, address: int | None = None) -> bytes:
        return self.transfer([subaddress], count, address=address)

    def peek(self, subaddress: int, channel: int = 1) -> int:
        """What a read would give, with no transfer and no side effects."""
        return int(self._library.ll_peek(self._chip, self._check_channel(channel),
                                         check_range("a subaddress", subaddress, 0xFF)))

    @functools.cached_property
    def registers(self) -> Registers:
        """By name: rig.registers["BRIGHTNESS"] = 140."""
        return Registers(self)

    # ---- Time ----

    @property
    def clock(self) -> int:
        """27 MHz clocks since the board was built."""
        return int(self._library.ll_board_clock(self._library.ll_rig_board(self._handle)))

    def run(self, frames: float = 0, *, fields: float = 0, lines: float = 0, clocks: int = 0, seconds: float = 0,
            ms: float = 0, us: float = 0) -> None:
        """Lets time pass. The lengths add up."""
        length = (frames + fields / 2) * self._library.ll_rig_frame_clocks(self._handle) + clocks
        length += (seconds + ms / 1e3 + us / 1e6) * CLOCK_HZ + (lines * self.status().line_clocks if lines else 0)
        if not 0 <= length < 2 ** 62:
            raise InputError(f"cannot run for {length} clocks")
        end = self.clock + round(length)
        while True:
            self._library.ll_rig_run(self._handle, min(max(end - self.clock, 0), SLICE_CLOCKS))
            self._check_working()
            if self.clock >= end:
                return

    def status(self, channel: int = 1) -> Status:
        now = _native.Status()
        self._library.ll_channel_status(self._chip, self._check_channel(channel), ctypes.byref(now))
        return Status(text_of(self._library.ll_standard_name(now.standard)), now.running, now.has_signal,
                      now.horizontal_lock and now.vertical_lock, now.colour_lock, now.interrupt, now.place.frame,
                      now.place.field, now.place.line, now.place.line_clock, now.line_clocks)

    def wait_for_lock(self, seconds: float = 2, channel: int = 1) -> None:
        self.steps({"wait": "lock", "channel": channel, "timeout": {"seconds": seconds}, "optional": True})
        if not self.status(channel).locked:
            raise self._timeout(f"no lock in {seconds} s")

    # ---- The world outside the chip ----

    def apply(self, flags: str = "", **more: FlagValue) -> None:
        """Does now what flags of the signal or the script say."""
        self._change(self._library.ll_rig_apply, f"{flags} {flag_line(more)}")

    def connect(self, standard: str = "pal", picture: PathLike | None = None, **more: FlagValue) -> None:
        """Replaces the whole signal. Takes the signal's flags, `channel` and `connector`."""
        self.apply(flag_line({"standard": standard, "picture": picture, **more}))

    def disconnect(self, channel: int | None = None) -> None:
        self.apply(no_signal=True, channel=channel)

    def fault(self, kind: str, *, channel: int | None = None, **settings: float) -> None:
        """Starts a fault, as --fault does: fault("signal-loss", frames=3)."""
        self.apply(fault=",".join([kind, *(f"{key}={value}" for key, value in settings.items())]), channel=channel)

    def set_pins(self, **levels: int) -> None:
        """Sets inputs, which then hold: set_pins(resetb=0)."""
        self.steps({"pins": {name: int(level) for name, level in levels.items()}})

    def steps(self, steps: Mapping[str, Any] | Sequence[Mapping[str, Any]] | str) -> None:
        """Runs a vector's step, or a list of them. Raises ExpectationError if one fails."""
        self._change(self._library.ll_rig_steps, steps if isinstance(steps, str) else json.dumps(steps))

    def save(self, path: PathLike) -> None:
        """Writes a snapshot, for restore() or Rig(restore=path)."""
        self._change(self._library.ll_rig_save, os.fspath(path))

    def restore(self, path: PathLike) -> None:
        self._change(self._library.ll_rig_restore, os.fspath(path))

    # ---- What comes out ----

    def last_frame(self, channel: int = 0) -> Frame | None:
        """The last whole frame. Frames of other channels than the first are kept once they have been asked for."""
        found = self._picture(channel)
        return self._copy(found) if found.count else None

    def next_frame(self, channel: int = 0, *, seconds: float = 2) -> Frame:
        """Runs until another whole, locked frame has been sent."""
        return next(self.frames(1, channel, seconds=seconds))

    def frames(self, count: int, channel: int = 0, *, seconds: float = 2) -> Iterator[Frame]:
        """The next `count` frames. Time moves a frame at a time, and each must come within `seconds`."""
        for _ in range(count):
            found, waited = self._picture(channel), 0
            before = found.count
            while found.count == before:
                if waited > seconds * CLOCK_HZ:
                    raise self._timeout(f"no whole frame in {seconds} s")
                step = self._library.ll_rig_frame_clocks(self._handle)
                self._library.ll_rig_run(self._handle, step)
                self._check_working()
                self._library.ll_rig_picture(self._handle, channel, ctypes.byref(found))
                waited += step
            yield self._copy(found)

    def stream(self, frames: float = 1, channel: int = 1) -> bytes:
        """Runs, and gives the data port's bytes as a .656 file has them."""
        parts: list[bytes] = []

        def take(_: object, pointer: Any) -> None:
            span = pointer.contents
            data = ctypes.string_at(span.bytes, span.clocks)
            if span.second_bytes:
                both = bytearray(2 * span.clocks)
                both[0::2], both[1::2] = data, ctypes.string_at(span.second_bytes, span.clocks)
                data = bytes(both)
            parts.append(data)

        tap = _native.TapFunction(take)
        self._check_result(self._library.ll_tap_add(self._chip, self._check_channel(channel), 0, tap, None))
        try:
            self.run(frames)
        finally:
            self._library.ll_tap_remove(self._chip, channel, tap, None)
        return b"".join(parts)

    def packets(self) -> list[Packet]:
        """What the chip has sliced since the last call, up to the latest 65,536 lines."""
        taken, packet = [], _native.Packet()
        while self._library.ll_rig_take_packet(self._handle, ctypes.byref(packet)):
            taken.append(Packet(text_of(self._library.ll_service_name(packet.service)),
                                bytes(packet.data[:packet.count]), packet.frame, packet.line, packet.channel,
                                bool(packet.flags & PACKET_HAS_ERROR), bool(packet.flags & PACKET_LOST)))
        return taken

    def diagnostics(self) -> list[Diagnostic]:
        """Those so far, and then those that the end of the run would raise now. It works after close() too."""
        if not self._open_handle:
            return list(self._last_diagnostics)
        return self._raised_diagnostics() + self._pending_diagnostics()

    def driver_errors(self) -> list[Diagnostic]:
        return [each for each in self.diagnostics() if each.kind == "driver-error"]

    def check(self, allow: Iterable[str] = ()) -> None:
        """Raises DriverError if there is a driver error whose id is not among those allowed."""
        allowed = {allow} if isinstance(allow, str) else set(allow)
        errors = [str(each) for each in self.driver_errors() if each.id not in allowed]
        if errors:
            raise DriverError("\n".join(errors))

    # ---- Talking to C ----

    @property
    def _handle(self) -> int:
        if not self._open_handle:
            raise InputError("the rig is closed")
        return self._open_handle

    @property
    def _chip(self) -> int:
        return int(self._library.ll_rig_chip(self._handle))

    def _message(self) -> str:
        return text_of(self._library.ll_rig_error(self._handle))

    def _check_channel(self, channel: int) -> int:
        if not 1 <= channel <= self.channels:
            raise InputError(f"the {self.chip} has no channel {channel}")
        return channel

    def _check_working(self) -> None:
        if not self._library.ll_rig_ok(self._handle):
            raise InputError(self._message())

    def _check_result(self, result: int, address: int | None = None) -> None:
        self._check_working()
        if result == _native.OK:
            return
        text = text_of(self._library.ll_result_text(result))
        if result in BUS_ERRNOS:
            raise NackError(BUS_ERRNOS[result], f"at {self.address if address is None else address:02X}h, {text}")
        raise (WaitTimeout if result == _native.TIMED_OUT else InputError)(text)

    def _change(self, function: Any, text: str) -> None:
        status = function(self._handle, c_text(text))
        if status == _native.FAILED:
            self._raised = self._raised or self._message()
            raise ExpectationError(self._message())
        if status != _native.PASSED:
            raise InputError(self._message())

    def _timeout(self, text: str) -> WaitTimeout:
        return WaitTimeout("\n".join([text, *map(str, self._pending_diagnostics())]))

    def _picture(self, channel: int) -> _native.Frame:
        found = _native.Frame()
        if not self._library.ll_rig_picture(self._handle, channel, ctypes.byref(found)):
            self._check_result(self._library.ll_rig_keep_pictures(
                self._handle, channel and self._check_channel(channel)))
        return found

    @staticmethod
    def _copy(found: _native.Frame) -> Frame:
        import numpy as np
        rows, width = found.height, found.width
        planes = np.empty(2 * rows * width, np.uint8)
        ctypes.memmove(planes.ctypes.data, found.y, planes.size)  # the planes lie one after the other
        chroma = planes[rows * width:].reshape(2, rows, width // 2)
        return Frame(planes[:rows * width].reshape(rows, width), chroma[0], chroma[1], found.count)

    def _diagnostic(self, found: _native.Diagnostic, count: int) -> Diagnostic:
        return Diagnostic(text_of(found.id), text_of(self._library.ll_diagnostic_kind_name(found.kind)),
                          text_of(found.text), found.channel, found.place.clock, found.place.frame, found.place.line,
                          count)

    def _raised_diagnostics(self) -> list[Diagnostic]:
        found, count = _native.Diagnostic(), ctypes.c_uint64()
        raised: list[Diagnostic] = []
        while self._library.ll_rig_diagnostic(self._handle, len(raised), ctypes.byref(found), ctypes.byref(count)):
            raised.append(self._diagnostic(found, count.value))
        return raised

    def _pending_diagnostics(self) -> list[Diagnostic]:
        pending: list[Diagnostic] = []
        take = _native.DiagnosticFunction(lambda _, found: pending.append(self._diagnostic(found.contents, 1)))
        self._library.ll_board_preview(self._library.ll_rig_board(self._handle), take, None)
        return pending
