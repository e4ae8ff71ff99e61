"""Runs under `linelock exec --bus 9 --gpiochip 7`: what only the trap offers.

The GPIO structures and error numbers are those of <linux/gpio.h>, version 2.
"""
import ctypes
import errno
import fcntl
import os
import select
import signal
import stat
import struct
import time
import unittest

from smbus2 import SMBus

CHIP, SLAVE, RDWR = 0x5C, 0x703, 0x707
RESET, POWER_DOWN, INTERRUPT = range(3)
USED, ACTIVE_LOW, INPUT, OUTPUT, RISING, FALLING = (1 << bit for bit in range(6))
PULL_UP, PULL_DOWN = 1 << 8, 1 << 9
LINE_INFO, GET_LINE, GET_VALUES, SET_VALUES = 0xC100B405, 0xC250B407, 0xC010B40E, 0xC010B40F


class Trap(unittest.TestCase):
    def setUp(self):
        self.bus = SMBus(9)
        self.addCleanup(self.bus.close)
        self.gpio = os.open("/dev/gpiochip7", os.O_RDWR)
        self.addCleanup(os.close, self.gpio)

    def fails(self, number, function, *arguments):
        with self.assertRaises(OSError) as caught:
            function(*arguments)
        self.assertEqual(errno.errorcode[caught.exception.errno], errno.errorcode[number])

    def request(self, line, flags):
        data = bytearray(struct.pack("<I252x32sQ264xI28x", line, b"test", flags, 1))
        fcntl.ioctl(self.gpio, GET_LINE, data)
        return open(struct.unpack_from("<i", data, 588)[0], "rb", buffering=0)

    def value(self, lines):
        return struct.unpack("<QQ", fcntl.ioctl(lines, GET_VALUES, struct.pack("<QQ", 0, 1)))[0]

    def test_descriptors_are_character_devices(self):
        low = os.dup2(self.bus.fd, 20)
        self.addCleanup(os.close, low)
        for fd, path in (self.bus.fd, "/dev/i2c-9"), (low, "/dev/i2c-9"), (self.gpio, "/dev/gpiochip7"):
            self.assertTrue(stat.S_ISCHR(os.fstat(fd).st_mode))
            self.assertTrue(os.path.samestat(os.fstat(fd), os.stat(path)))

    def test_other_spellings_of_the_path(self):
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir("/dev")
        for path in "i2c-9", "./i2c-9", "//dev/../dev/i2c-9":
            self.assertEqual(os.major(os.stat(path).st_rdev), 89)
        self.assertEqual(os.path.realpath("/sys/dev/char/254:7/subsystem"), "/sys/bus/gpio")
        self.assertLessEqual({"i2c-9", "gpiochip7", "null"}, set(os.listdir("/dev")))
        self.fails(errno.ENOENT, os.stat, "/dev/i2c-1048575")
        self.fails(errno.ENOTDIR, os.listdir, "/dev/i2c-9")

    def test_wild_pointers(self):
        libc = ctypes.CDLL(None, use_errno=True)
        self.bus.write_quick(CHIP)
        for call in (lambda: libc.ioctl(self.bus.fd, RDWR, ctypes.c_void_p(8)),
                     lambda: libc.read(self.bus.fd, ctypes.c_void_p(8), 1),
                     lambda: libc.write(self.bus.fd, ctypes.c_void_p(8), 1)):
            self.assertEqual((call(), ctypes.get_errno()), (-1, errno.EFAULT))

    def test_signals_neither_lose_nor_repeat_a_read(self):
        signal.signal(signal.SIGALRM, lambda *_: None)
        signal.setitimer(signal.ITIMER_REAL, 0.0003, 0.0003)
        self.addCleanup(signal.setitimer, signal.ITIMER_REAL, 0)
        fcntl.ioctl(self.bus.fd, SLAVE, CHIP)
        for _ in range(50):
            os.write(self.bus.fd, b"\x80")
            self.assertEqual(b"".join(os.read(self.bus.fd, 1) for _ in range(4)), b"\x51\x50\x04\x00")

    def test_reset_and_power_down(self):
        self.bus.write_byte_data(CHIP, 0x09, 0x42)
        for line, brightness in (POWER_DOWN, 0x42), (RESET, 0x80):  # SLES209E: power-down keeps registers
            with self.request(line, OUTPUT) as lines:
                self.fails(errno.ENXIO, self.bus.write_quick, CHIP)
                fcntl.ioctl(lines, SET_VALUES, struct.pack("<QQ", 1, 1))
                self.assertEqual(self.value(lines), 1)
            time.sleep(0.03)
            self.assertEqual(self.bus.read_byte_data(CHIP, 0x09), brightness)

    def test_a_line_has_one_holder(self):
        def description():
            data = fcntl.ioctl(self.gpio, LINE_INFO, struct.pack("<64xI188x", RESET))
            name, consumer, flags = struct.unpack_from("<32s32s8xQ", data)
            return name.rstrip(b"\0"), consumer.rstrip(b"\0"), flags

        with self.request(RESET, OUTPUT | ACTIVE_LOW):
            self.assertEqual(description(), (b"reset", b"test", USED | OUTPUT | ACTIVE_LOW))
            self.fails(errno.EBUSY, self.request, RESET, INPUT)
            self.bus.write_quick(CHIP)  # inactive, so high
        with self.request(RESET, INPUT) as lines:
            self.fails(errno.EPERM, fcntl.ioctl, lines, SET_VALUES, struct.pack("<QQ", 1, 1))
        self.assertEqual(description(), (b"reset", b"", INPUT))

    def test_bad_requests(self):
        for line, flags in (3, INPUT), (RESET, INPUT | OUTPUT), (RESET, 1 << 40), (INTERRUPT, RISING):
            self.fails(errno.EINVAL, self.request, line, flags)
        self.fails(errno.EIO, self.request, INTERRUPT, OUTPUT)
        self.fails(errno.EFAULT, fcntl.ioctl, self.gpio, LINE_INFO, 0)

    def test_a_floating_interrupt_follows_the_bias(self):
        self.bus.write_byte_data(CHIP, 0x03, 0x01)
        for bias, level in (0, 1), (PULL_UP, 1), (PULL_DOWN, 0):
            with self.request(INTERRUPT, INPUT | bias) as lines:
                self.assertEqual(self.value(lines), level)

    def test_edges_carry_the_time_of_the_board(self):
        """With VBLK on the pin (SLES209E, 03h and 0Fh), PAL's fields begin 312 and 313 lines apart."""
        self.bus.write_byte_data(CHIP, 0x0F, 0x0A)
        self.bus.write_byte_data(CHIP, 0x03, 0xAF)
        time.sleep(0.3)
        with self.request(INTERRUPT, INPUT | RISING) as lines:
            self.assertTrue(select.select([lines], [], [], 20)[0])
            events = [struct.unpack("<QIIII24x", lines.read(48)) for _ in range(3)]
        self.assertEqual([event[1:] for event in events], [(1, INTERRUPT, n, n) for n in (1, 2, 3)])
        self.assertAlmostEqual(events[2][0] - events[0][0], 40e6, delta=1e6)


unittest.main()
