"""A rig in the place of smbus2.SMBus, for a driver that was written for Linux."""
from __future__ import annotations

import contextlib
import errno
import importlib
import sys
import threading
import time
from types import ModuleType
from typing import Any, Iterator, Sequence

from . import _native
from .errors import InputError
from .rig import Rig, check_range

BLOCK_BYTES_MAX = 32
I2C_M_RD = 1


def block(data: Sequence[int]) -> list[int]:
    if len(data) > BLOCK_BYTES_MAX:
        raise InputError(f"an SMBus block has at most {BLOCK_BYTES_MAX} bytes")
    return list(data)


class SMBus:
    """Has the methods of smbus2.SMBus. A transfer that is not acknowledged raises an OSError, as on Linux.

    `step_us` of the board's time passes before each transfer, so that a loop that polls comes to its end.
    """

    def __init__(self, rig: Rig, step_us: float = 1000) -> None:
        self.rig, self.step_us = rig, step_us

    def open(self, bus: object) -> None:
        """The bus is always open."""

    def close(self) -> None:
        """The rig stays open."""

    def __enter__(self) -> SMBus:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _transfer(self, address: int, data: Sequence[int], count: int = 0) -> bytes:
        self.rig.run(us=self.step_us)
        return self.rig.transfer(data, count, address=address)

    def write_quick(self, i2c_addr: int, force: bool | None = None) -> None:
        self._transfer(i2c_addr, [])

    def read_byte(self, i2c_addr: int, force: bool | None = None) -> int:
        return self._transfer(i2c_addr, [], 1)[0]

    def write_byte(self, i2c_addr: int, value: int, force: bool | None = None) -> None:
        self._transfer(i2c_addr, [value & 0xFF])

    def read_byte_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return self._transfer(i2c_addr, [register], 1)[0]

    def write_byte_data(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> None:
        self._transfer(i2c_addr, [register, value & 0xFF])

    def read_word_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return int.from_bytes(self._transfer(i2c_addr, [register], 2), "little")

    def write_word_data(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> None:
        self._transfer(i2c_addr, [register, value & 0xFF, value >> 8 & 0xFF])

    def process_call(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> int:
        return int.from_bytes(self._transfer(i2c_addr, [register, value & 0xFF, value >> 8 & 0xFF], 2), "little")

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int, force: bool | None = None) -> list[int]:
        return list(self._transfer(i2c_addr, [register], len(block(range(length)))))

    def write_i2c_block_data(self, i2c_addr: int, register: int, data: Sequence[int],
                             force: bool | None = None) -> None:
        self._transfer(i2c_addr, [register, *block(data)])

    def write_block_data(self, i2c_addr: int, register: int, data: Sequence[int], force: bool | None = None) -> None:
        self._transfer(i2c_addr, [register, len(data), *block(data)])

    def read_block_data(self, i2c_addr: int, register: int, force: bool | None = None) -> list[int]:
        return self._counted_read(i2c_addr, [register])

    def block_process_call(self, i2c_addr: int, register: int, data: Sequence[int],
                           force: bool | None = None) -> list[int]:
        return self._counted_read(i2c_addr, [register, len(data), *block(data)])

    def i2c_rdwr(self, *i2c_msgs: Any) -> None:
        """Takes smbus2.i2c_msg objects, and joins them with repeated STARTs."""
        with self._transaction():
            for message in i2c_msgs:
                if message.flags & I2C_M_RD:
                    self._start(message.addr, True)
                    for index, byte in enumerate(self._receive(message.len)):
                        message.buf[index] = bytes([byte])
                else:
                    self._send(message.addr, bytes(message))

    # ---- The bus, event by event ----

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[None]:
        self.rig.run(us=self.step_us)
        try:
            yield
        finally:
            self.rig._library.ll_rig_stop(self.rig._handle)

    def _start(self, address: int, reads: bool) -> None:
        if not self.rig._library.ll_rig_start(self.rig._handle, check_range("a 7-bit address", address, 0x7F), reads):
            self.rig._check_result(_native.NACK_ADDRESS, address)

    def _send(self, address: int, data: bytes) -> None:
        self._start(address, False)
        if not all(self.rig._library.ll_rig_send(self.rig._handle, byte) for byte in data):
            self.rig._check_result(_native.NACK_DATA, address)

    def _receive(self, count: int, more: bool = False) -> list[int]:
        return [self.rig._library.ll_rig_receive(self.rig._handle, more or left > 1) for left in range(count, 0, -1)]

    def _counted_read(self, address: int, data: Sequence[int]) -> list[int]:
        with self._transaction():
            self._send(address, bytes(data))
            self._start(address, True)
            [count] = self._receive(1, more=True)
            if 1 <= count <= BLOCK_BYTES_MAX:
                return self._receive(count)
            self._receive(1)
            raise OSError(errno.EPROTO, f"the chip gave {count} as the length of an SMBus block")


@contextlib.contextmanager
def patched_smbus(rig: Rig, step_us: float = 1000) -> Iterator[SMBus]:
    """Meanwhile, an unchanged driver reaches the rig: every smbus2.SMBus or smbus.SMBus that it makes is this
    one, and this thread's time.sleep() lets the board's time pass in place of the clock's."""
    bus = SMBus(rig, step_us)
    thread, real_sleep = threading.get_ident(), time.sleep

    def sleep(seconds: float) -> None:
        if threading.get_ident() == thread:
            rig.run(seconds=seconds)
        else:
            real_sleep(seconds)

    pairs: list[tuple[object, object]] = [(real_sleep, sleep)]
    for name in ("smbus2", "smbus"):
        with contextlib.suppress(ImportError):
            pairs.append((importlib.import_module(name).SMBus, lambda *_, **__: bus))

    def swap(replacements: dict[int, object]) -> None:
        """A driver may have imported the names themselves, so every module is searched."""
        for names in [vars(module) for module in list(sys.modules.values()) if type(module) is ModuleType]:
            names.update({name: replacements[id(value)] for name, value in list(names.items())
                          if id(value) in replacements})

    swap({id(real): stand_in for real, stand_in in pairs})
    try:
        yield bus
    finally:
        swap({id(stand_in): real for real, stand_in in pairs})
