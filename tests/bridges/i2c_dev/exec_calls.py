"""Runs under `linelock exec --chip tvp5150am1 --bus 9`.

Error numbers come from Linux's drivers/i2c/i2c-dev.c, i2c-core-smbus.c and algos/i2c-algo-bit.c.
The teletext filter registers from B1h on serve as ten bytes of plain memory.
"""
import ctypes
import errno
import fcntl
import os
import stat
import struct
import subprocess
import sys
import unittest

from smbus2 import I2cFunc, SMBus, i2c_msg
from smbus2.smbus2 import i2c_rdwr_ioctl_data, i2c_smbus_ioctl_data

CHIP, NOBODY, MEMORY = 0x5C, 0x5D, 0xB1
RETRIES, TIMEOUT, SLAVE, TENBIT, FUNCS, SLAVE_FORCE, RDWR, PEC = range(0x701, 0x709)
SMBUS = 0x720
M_TEN, M_RECV_LEN, M_IGNORE_NAK, M_NOSTART, M_STOP = 0x10, 0x400, 0x1000, 0x4000, 0x8000


def crc8(data):
    """The remainder of a long division by x^8 + x^2 + x + 1."""
    value = int.from_bytes(bytes(data), "big") << 8
    while value >> 8:
        value ^= 0x107 << (value.bit_length() - 9)
    return value


def flagged(message, flags):
    message.flags |= flags
    return message


class Calls(unittest.TestCase):
    def setUp(self):
        self.bus = SMBus(9)
        self.addCleanup(self.bus.close)
        self.store([0] * 10)

    def store(self, data):
        self.bus.write_i2c_block_data(CHIP, MEMORY, data)

    def stored(self, count):
        return self.bus.read_i2c_block_data(CHIP, MEMORY, count)

    def fails(self, number, function, *arguments):
        with self.assertRaises(OSError) as caught:
            function(*arguments)
        self.assertEqual(errno.errorcode[caught.exception.errno], errno.errorcode[number])

    def ioctl(self, request, argument):
        return fcntl.ioctl(self.bus.fd, request, argument)

    def test_the_node_is_a_character_device(self):
        node = os.stat("/dev/i2c-9")
        self.assertTrue(stat.S_ISCHR(node.st_mode))
        self.assertEqual((os.major(node.st_rdev), os.minor(node.st_rdev)), (89, 9))
        wanted = I2cFunc.I2C | I2cFunc.SMBUS_EMUL | I2cFunc.SMBUS_READ_BLOCK_DATA
        self.assertEqual(self.bus.funcs & wanted, wanted)

    def test_quick_byte_and_word(self):
        self.bus.write_quick(CHIP)
        self.bus.write_byte(CHIP, 0x80)
        self.assertEqual(self.bus.read_byte(CHIP), 0x51)
        self.assertEqual(self.bus.read_word_data(CHIP, 0x80), 0x5051)
        self.bus.write_word_data(CHIP, MEMORY, 0x1234)
        self.bus.write_byte_data(CHIP, MEMORY + 2, 0x56)
        self.assertEqual(self.stored(3), [0x34, 0x12, 0x56])

    def test_blocks_carry_their_length(self):
        self.bus.write_block_data(CHIP, MEMORY, [7, 8, 9])
        self.assertEqual(self.stored(4), [3, 7, 8, 9])
        self.assertEqual(self.bus.read_block_data(CHIP, MEMORY), [7, 8, 9])
        for length in 0, 33:
            self.store([length])
            self.fails(errno.EPROTO, self.bus.read_block_data, CHIP, MEMORY)

    def test_process_calls_read_on_from_where_they_wrote(self):
        self.store([0, 0, 2, 0x11, 0x22])
        self.assertEqual(self.bus.process_call(CHIP, MEMORY, 0xBEEF), 0x1102)
        self.assertEqual(self.stored(2), [0xEF, 0xBE])
        self.assertEqual(self.bus.block_process_call(CHIP, MEMORY, [5]), [0x11, 0x22])

    def test_packet_error_codes(self):
        self.assertEqual(crc8(b"123456789"), 0xF4)  # the published check value of CRC-8/SMBUS
        self.bus.pec = 1
        self.bus.write_byte_data(CHIP, MEMORY, 0x42)
        self.assertEqual(self.stored(2), [0x42, crc8([CHIP << 1, MEMORY, 0x42])])
        self.fails(errno.EBADMSG, self.bus.read_byte_data, CHIP, MEMORY)
        self.store([0x42, crc8([CHIP << 1, MEMORY, CHIP << 1 | 1, 0x42])])
        self.assertEqual(self.bus.read_byte_data(CHIP, MEMORY), 0x42)

    def test_combined_messages(self):
        identity = i2c_msg.read(CHIP, 4)
        request = i2c_rdwr_ioctl_data.create(i2c_msg.write(CHIP, [0x80]), identity)
        self.assertEqual(self.ioctl(RDWR, request), 2)
        self.assertEqual(list(identity), [0x51, 0x50, 0x04, 0x00])

    def test_message_flags(self):
        self.bus.i2c_rdwr(flagged(i2c_msg.write(NOBODY, [1]), M_IGNORE_NAK | M_STOP),
                          i2c_msg.write(CHIP, [MEMORY]),
                          flagged(i2c_msg.write(CHIP, [2, 5, 6]), M_NOSTART))
        block = flagged(i2c_msg.read(CHIP, 33), M_RECV_LEN)
        block.buf[0] = b"\1"
        self.bus.i2c_rdwr(i2c_msg.write(CHIP, [MEMORY]), block)
        self.assertEqual(list(block)[:4], [2, 5, 6, 0])
        block.len, block.buf[0] = 32, b"\1"
        self.fails(errno.EINVAL, self.bus.i2c_rdwr, block)
        self.fails(errno.EAFNOSUPPORT, self.bus.i2c_rdwr, flagged(i2c_msg.read(CHIP, 1), M_TEN))

    def test_a_failed_transfer_changes_no_buffer(self):
        identity = i2c_msg.read(CHIP, 1)
        self.fails(errno.ENXIO, self.bus.i2c_rdwr, i2c_msg.write(CHIP, [0x80]), identity,
                   i2c_msg.write(NOBODY, []))
        self.assertEqual(list(identity), [0])

    def test_read_and_write_use_the_address_of_their_own_file(self):
        other = os.open("/dev/i2c-9", os.O_RDWR)
        self.addCleanup(os.close, other)
        self.fails(errno.ENXIO, os.read, other, 1)
        fcntl.ioctl(other, SLAVE_FORCE, NOBODY)
        self.assertEqual(os.write(self.bus.fd, b"\x80"), 1)
        self.assertEqual(os.read(self.bus.fd, 2), b"\x51\x50")
        self.fails(errno.ENXIO, os.write, other, b"\x80")
        self.assertEqual(len(os.read(self.bus.fd, 10000)), 8192)

    def test_copies_of_a_descriptor_share_its_address(self):
        copy = os.dup(self.bus.fd)
        self.addCleanup(os.close, copy)
        self.assertEqual((os.write(copy, b"\x80"), os.read(copy, 1)), (1, b"\x51"))
        fcntl.ioctl(copy, SLAVE, NOBODY)
        self.fails(errno.ENXIO, os.read, self.bus.fd, 1)
        program = f"import fcntl, os; fcntl.ioctl(0, {SLAVE}, {CHIP}); os.write(0, bytes([0x81]))"
        subprocess.run([sys.executable, "-c", program], stdin=copy, check=True)
        self.assertEqual(os.read(self.bus.fd, 1), b"\x50")

    def test_offsets_mean_nothing(self):
        self.assertEqual((os.pwrite(self.bus.fd, b"\x80", 7), os.pread(self.bus.fd, 1, 9)), (1, b"\x51"))
        self.fails(errno.ESPIPE, os.lseek, self.bus.fd, 0, os.SEEK_SET)

    def test_each_piece_of_a_vectored_call_is_a_transfer(self):
        self.assertEqual(os.writev(self.bus.fd, [b"\xb1\x12", b"\xb2\x34", b"\xb1"]), 5)
        pieces = [bytearray(1), bytearray(1)]
        self.assertEqual((os.readv(self.bus.fd, pieces), pieces), (2, [b"\x12", b"\x34"]))

    def test_the_access_mode_holds(self):
        with open("/dev/i2c-9", "rb", buffering=0) as reader, open("/dev/i2c-9", "wb") as writer:
            self.fails(errno.EBADF, os.write, reader.fileno(), b"\x80")
            self.fails(errno.EBADF, os.read, writer.fileno(), 1)
            for file in reader, writer:
                fcntl.ioctl(file, SLAVE, CHIP)
            writer.write(b"\x80")
            writer.flush()
            self.assertEqual(reader.read(2), b"\x51\x50")

    def test_nobody_at_the_address(self):
        self.fails(errno.ENXIO, self.bus.write_quick, NOBODY)
        self.fails(errno.ENXIO, self.bus.read_byte_data, NOBODY, 0)

    def test_settings(self):
        self.assertEqual((self.ioctl(RETRIES, 3), self.ioctl(TIMEOUT, 100)), (0, 0))
        self.fails(errno.EINVAL, self.ioctl, SLAVE, 0x80)
        self.ioctl(TENBIT, 1)
        self.ioctl(SLAVE, 0x3FF)
        self.fails(errno.EINVAL, self.ioctl, SLAVE, 0x400)
        self.fails(errno.ENOTTY, self.ioctl, 0x799, 0)

    def test_bad_message_lists(self):
        for request in FUNCS, RDWR, SMBUS:
            self.fails(errno.EFAULT, self.ioctl, request, 0)
        self.fails(errno.EINVAL, self.ioctl, RDWR, struct.pack("PI0P", 0, 1))
        self.fails(errno.EINVAL, self.bus.i2c_rdwr)
        self.bus.i2c_rdwr(*[i2c_msg.read(CHIP, 1)] * 42)
        self.fails(errno.EINVAL, self.bus.i2c_rdwr, *[i2c_msg.read(CHIP, 1)] * 43)
        self.fails(errno.EINVAL, self.bus.i2c_rdwr, i2c_msg.read(CHIP, 8193))
        nowhere = ctypes.POINTER(ctypes.c_char)()
        self.fails(errno.EFAULT, self.bus.i2c_rdwr, i2c_msg(addr=CHIP, len=1, buf=nowhere))

    def test_bad_smbus_calls(self):
        for read_write, size, length in (2, 2, 0), (0, 9, 1), (0, 5, 33), (1, 8, 33), (0, 7, 33), (1, 8, 0):
            request = i2c_smbus_ioctl_data.create(read_write, MEMORY, size)
            request.data.contents.byte = length
            self.fails(errno.EINVAL, self.ioctl, SMBUS, request)
        self.fails(errno.EINVAL, self.ioctl, SMBUS, struct.pack("BBIP", 1, 0, 2, 0))


unittest.main()
