"""Tests a driver that was written for smbus2, with no change to it. Run it with pytest."""
import time

import pytest
from smbus2 import SMBus


def start_capture() -> bool:
    """The driver. It says whether the signal has 50 fields a second."""
    with SMBus(1) as bus:
        while bus.read_byte_data(0x5C, 0x88) & 0x06 != 0x06:
            time.sleep(0.1)
        bus.write_byte_data(0x5C, 0x03, 0x09)
        return bool(bus.read_byte_data(0x5C, 0x88) & 0x20)


@pytest.mark.linelock(standard="ntsc")
def test_ntsc_is_captured(linelock_rig, linelock_smbus):
    assert not start_capture()
    assert linelock_rig.next_frame().y.shape == (480, 720)


@pytest.mark.linelock(standard="pal", fault="nack-address")
def test_a_missing_acknowledge_reaches_the_caller(linelock_smbus):
    with pytest.raises(OSError):
        start_capture()
