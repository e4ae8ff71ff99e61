"""Helpers for cocotb 2. The chip and its clock run inside the simulator, and Python wakes only now and then."""
from __future__ import annotations

import ctypes
import os
from typing import Any, Callable

from cocotb.clock import Clock
from cocotb.triggers import Timer

from . import _native
from .errors import InputError
from .records import Frame
from .rig import Rig

CLOCK_PERIOD_PS = 18518
LOOK_US = 128  # two lines
STORE_ROWS, STORE_COLUMNS = 640, 1440  # of frontend/bridges/hdl/decoder.h


def start_clock(clk_54mhz: Any) -> None:
    """Drives the decoder's clock from cocotb's C++ side. A clock in the bench's own HDL is faster still."""
    Clock(clk_54mhz, CLOCK_PERIOD_PS, unit="ps", impl="gpi").start(start_high=False)


class Decoder:
    """An instance of linelock_decoder: `decoder = await Decoder.attach(dut.decoder)`.

    `rig` is its linelock.Rig. What is done through that takes no simulated time, so the pins jump.
    """

    def __init__(self, library: ctypes.CDLL, handle: int) -> None:
        self._library, self._handle = library, handle
        self.rig = Rig._borrow(library, library.ll_hdl_rig(handle))
        self.rig.last_frame()  # frames are kept from here on

    @classmethod
    async def attach(cls, instance: Any) -> Decoder:
        await Timer(1, "step")  # the instance opens at time 0
        try:
            library = ctypes.CDLL("liblinelock-hdl.so.1", os.RTLD_NOLOAD | os.RTLD_LAZY)
        except OSError:
            raise InputError("the simulation was built without linelock.hdl_arguments()") from None
        _native.declare(library, [*_native.PROTOTYPES, ("ll_hdl_find", ctypes.c_void_p, [ctypes.c_char_p]),
                                  ("ll_hdl_rig ll_hdl_frame_store", ctypes.c_void_p, [ctypes.c_void_p])])
        handle = library.ll_hdl_find(_native.c_text(instance._path))
        if not handle or not library.ll_hdl_rig(handle):
            raise InputError(f"{instance._path} is not a linelock_decoder, or it is running a SUITE")
        return cls(library, handle)

    async def until(self, condition: Callable[[], object], ms: float = 500, what: str = "the condition") -> None:
        """Lets the simulation run, and looks every two lines."""
        for _ in range(round(ms * 1000 / LOOK_US) + 1):
            if condition():
                return
            await Timer(LOOK_US, "us")
        raise self.rig._timeout(f"{what} did not come in {ms} ms")

    async def locked(self, ms: float = 500, channel: int = 1) -> None:
        await self.until(lambda: self.rig.status(channel).locked, ms, "lock")

    async def next_frame(self, ms: float = 500, channel: int = 0) -> Frame:
        """Waits until the chip has sent another whole frame, and gives it."""
        before = self.rig._picture(channel).count
        await self.until(lambda: self.rig._picture(channel).count != before, ms, "a whole frame")
        return self.rig._copy(self.rig._picture(channel))

    def received_frame(self, rows: int = 576, first_line: int = 0) -> Frame:
        """What the bench has handed to the module's received(), woven from each field's `first_line` on."""
        import numpy as np
        if rows < 1 or not 0 <= 2 * first_line <= STORE_ROWS - rows:
            raise InputError(f"the module keeps {STORE_ROWS // 2} lines of each field")
        store = ctypes.string_at(self._library.ll_hdl_frame_store(self._handle), STORE_ROWS * STORE_COLUMNS)
        uyvy = np.frombuffer(store, np.uint8).reshape(STORE_ROWS, STORE_COLUMNS)[2 * first_line:][:rows]
        return Frame(uyvy[:, 1::2].copy(), uyvy[:, 0::4].copy(), uyvy[:, 2::4].copy())
