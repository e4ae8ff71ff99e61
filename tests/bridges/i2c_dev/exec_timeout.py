"""Runs under `linelock exec --bus 9`, with a chip that holds SCL for 300 ms after each of two data bytes."""
import errno
import fcntl

from smbus2 import SMBus

CHIP, TIMEOUT = 0x5C, 0x702

with SMBus(9) as bus:
    fcntl.ioctl(bus.fd, TIMEOUT, 29)  # tens of milliseconds
    try:
        bus.write_i2c_block_data(CHIP, 0x09, [0x42, 0x43])
        raise AssertionError("the write did not time out")
    except OSError as error:
        assert error.errno == errno.ETIMEDOUT, error
    fcntl.ioctl(bus.fd, TIMEOUT, 31)
    assert bus.read_byte_data(CHIP, 0x0A) == 0x80, "the byte after the time-out was sent"
    bus.write_i2c_block_data(CHIP, 0x09, [0x42, 0x43])
    assert bus.read_byte_data(CHIP, 0x0A) == 0x43
