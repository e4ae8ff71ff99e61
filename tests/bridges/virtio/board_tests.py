"""Plays QEMU and its guest against `linelock serve --device board`.

Messages are those of QEMU's vhost-user.rst; rings and requests those of virtio 1.2, 2.7, 5.16 and 5.18.
"""
import mmap
import os
import select
import socket
import stat
import struct
import time
import unittest

from guest import PATIENCE_S, Server

GET_FEATURES, SET_MEM_TABLE, SET_NUM, SET_ADDR, KICK, CALL, GET_CONFIG = 1, 5, 8, 9, 12, 13, 24
NEXT, WRITABLE, INDIRECT = 1, 2, 4
ENTRIES, MEMORY_BYTES, GUEST_BASE, QEMU_BASE = 8, 0x40000, 0x40000000, 0x7F0000000000
CHIP, FAILS_NEXT, READS = 0x5C, 1, 2
GET_NAMES, SET_DIRECTION, GET_VALUE, SET_VALUE, SET_TRIGGER = 1, 3, 4, 5, 6
RESET, POWER_DOWN, INTERRUPT = range(3)
OUTPUT, RISING, HIGH = 1, 1, 4


class Device:
    """Each ring has 64 KB: descriptors, then the two rings at 100h and 200h, then buffers."""

    def __init__(self, path, rings=1):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE_S)
        self.socket.connect(path)
        self.file = os.memfd_create("guest")
        os.ftruncate(self.file, MEMORY_BYTES)
        self.memory = mmap.mmap(self.file, MEMORY_BYTES)
        self.kicks, self.calls = ([os.eventfd(0) for _ in range(rings)] for _ in range(2))
        self.sent, self.answer_at = [0] * rings, [None] * rings
        self.send(SET_MEM_TABLE, struct.pack("<5Q", 1, GUEST_BASE, MEMORY_BYTES, QEMU_BASE, 0), self.file)
        for ring in range(rings):
            base = QEMU_BASE + (ring << 16)
            self.send(SET_NUM, struct.pack("<II", ring, ENTRIES))
            self.send(SET_ADDR, struct.pack("<II4Q", ring, 0, base, base + 0x200, base + 0x100, 0))
            self.send(CALL, struct.pack("<Q", ring), self.calls[ring])
            self.send(KICK, struct.pack("<Q", ring), self.kicks[ring])
        self.features = struct.unpack("<Q", self.ask(GET_FEATURES))[0]

    def send(self, kind, body=b"", *fds):
        socket.send_fds(self.socket, [struct.pack("<III", kind, 1, len(body)) + body], fds)

    def ask(self, kind, body=b""):
        self.send(kind, body)
        return self.socket.recv(1000)[12:]

    def offer(self, descriptors, ring=0, head=0, count=1):
        base = ring << 16
        for index, descriptor in enumerate(descriptors):
            struct.pack_into("<QIHH", self.memory, base + 16 * index, *descriptor)
        struct.pack_into("<H", self.memory, base + 0x104 + 2 * (self.sent[ring] % ENTRIES), head)
        self.sent[ring] += count
        struct.pack_into("<H", self.memory, base + 0x102, self.sent[ring])
        os.eventfd_write(self.kicks[ring], 1)

    def request(self, data, answer_bytes, ring=0):
        out, back = (ring << 16) + 0x1000, (ring << 16) + 0x8000
        self.memory[out:out + len(data)] = data
        self.answer_at[ring] = slice(back, back + answer_bytes)
        self.offer([(GUEST_BASE + out, len(data), NEXT, 1), (GUEST_BASE + back, answer_bytes, WRITABLE, 0)], ring)

    def answer(self, ring=0, patience_s=PATIENCE_S):
        while struct.unpack_from("<H", self.memory, (ring << 16) + 0x202)[0] != self.sent[ring]:
            if not select.select([self.calls[ring]], [], [], patience_s)[0]:
                return None
            os.eventfd_read(self.calls[ring])
        return self.memory[self.answer_at[ring]]

    def message(self, data=b"", count=0, flags=0, address=CHIP):
        self.request(struct.pack("<HHI", address << 1, 0, flags | (READS if count else 0)) + data, count + 1)
        return self.answer()

    def read(self, subaddress, count=1):
        self.message(bytes([subaddress]), flags=FAILS_NEXT)
        return self.message(count=count)

    def line(self, kind, line, value=0):
        self.request(struct.pack("<HHI", kind, line, value), 2)
        return self.answer()

    def is_dropped(self):
        try:
            return self.socket.recv(1) == b""
        except ConnectionResetError:
            return True

    def close(self):
        self.socket.close()
        self.memory.close()
        for fd in self.file, *self.kicks, *self.calls:
            os.close(fd)


class Board(unittest.TestCase):
    def setUp(self):
        self.server = Server("--device", "board", path="board.socket")
        self.addCleanup(lambda: self.assertEqual(self.server.stop(), 0, self.server.log()))

    def connect(self, suffix="", rings=1):
        device = Device("board.socket" + suffix, rings)
        self.addCleanup(device.close)
        return device

    def test_the_sockets_are_private_and_go(self):
        for path in "board.socket", "board.socket.gpio":
            self.assertEqual(stat.S_IMODE(os.stat(path).st_mode), 0o600)
            self.assertIn(f"path={path} ", self.server.qemu_arguments)
        self.server.stop()
        self.assertEqual([name for name in os.listdir() if name.startswith("board")], [])

    def test_messages(self):
        bus = self.connect()
        self.assertEqual(bus.features & (1 << 32 | 1), 1 << 32 | 1)
        self.assertEqual(bus.read(0x80, 2), b"\x51\x50\0")  # SLES209E p.54
        self.assertEqual((bus.message(), bus.message(address=0x5D)), (b"\0", b"\1"))
        for _ in range(2 * ENTRIES):
            self.assertEqual(bus.message(b"\x09\x42"), b"\0")
        self.assertEqual(bus.message(flags=FAILS_NEXT, address=0x5D), b"\1")
        self.assertEqual(bus.message(b"\x09\x43"), b"\1")
        self.assertEqual(bus.read(0x09), b"\x42\0")

    def test_reset_is_let_go_when_the_guest_leaves(self):
        bus, gpio = self.connect(), self.connect(".gpio", 2)
        lines, names_bytes = struct.unpack("<12xHxxI", gpio.ask(GET_CONFIG, struct.pack("<III8x", 0, 8, 0)))
        gpio.request(struct.pack("<HHI", GET_NAMES, 0, 0), 1 + names_bytes)
        self.assertEqual((lines, gpio.answer()), (3, b"\0reset\0power-down\0interrupt\0"))
        self.assertEqual((gpio.line(GET_VALUE, 3)[0], gpio.line(SET_DIRECTION, INTERRUPT, OUTPUT)[0]), (1, 1))
        bus.message(b"\x09\x42")
        self.assertEqual(gpio.line(SET_DIRECTION, RESET, OUTPUT), b"\0\0")
        self.assertEqual(bus.message(), b"\1")
        gpio.socket.close()
        self.assertEqual(self.connect(".gpio", 2).line(GET_VALUE, RESET), b"\0\1")
        time.sleep(0.01)
        self.assertEqual(bus.read(0x09), b"\x80\0")

    def test_a_level_interrupts_for_as_long_as_it_lasts(self):
        bus, gpio = self.connect(), self.connect(".gpio", 2)
        gpio.line(SET_TRIGGER, INTERRUPT, HIGH)
        gpio.request(struct.pack("<H", INTERRUPT), 1, ring=1)
        self.assertIsNone(gpio.answer(1, 0.3))
        for write in b"\x1e\x01", b"\xc2\x05", b"\x03\x21", b"\xc1\x40":  # lock, active high
            bus.message(write)
        self.assertEqual(gpio.answer(1), b"\1")
        gpio.request(struct.pack("<H", INTERRUPT), 1, ring=1)
        self.assertEqual(gpio.answer(1), b"\1")
        bus.message(b"\xc0\x40")
        gpio.request(struct.pack("<H", INTERRUPT), 1, ring=1)
        self.assertIsNone(gpio.answer(1, 0.1))
        gpio.line(SET_TRIGGER, INTERRUPT, 0)
        self.assertEqual(gpio.answer(1), b"\0")

    def test_an_edge_is_latched(self):
        bus, gpio = self.connect(), self.connect(".gpio", 2)
        gpio.line(SET_TRIGGER, INTERRUPT, RISING)
        for write in b"\x0f\x0a", b"\x03\x61", b"\x03\x21":  # a pulse of GPCL
            bus.message(write)
        for wanted, patience_s in (b"\1", PATIENCE_S), (None, 0.1):
            gpio.request(struct.pack("<H", INTERRUPT), 1, ring=1)
            self.assertEqual(gpio.answer(1, patience_s), wanted)

    def test_a_bad_guest_is_dropped_and_the_next_is_served(self):
        buffer = GUEST_BASE + 0x1000

        def shrink(bus):
            os.ftruncate(bus.file, 0)
            os.eventfd_write(bus.kicks[0], 1)

        for reason, misbehave in (
                ("outside the guest's memory", lambda bus: bus.offer([(8, 8, 0, 0)])),
                ("outside the guest's memory", lambda bus: bus.offer([(2**64 - 4, 8, WRITABLE, 0)])),
                ("outside the guest's memory", shrink),
                ("loops", lambda bus: bus.offer([(buffer, 1, NEXT, 0)])),
                ("outside a ring of 8", lambda bus: bus.offer([], head=ENTRIES)),
                ("9 requests wait", lambda bus: bus.offer([], count=9)),
                ("a request has over", lambda bus: bus.offer([(buffer, 2**32 - 1, 0, 0)])),
                ("indirect", lambda bus: bus.offer([(buffer, 16, INDIRECT, 0)])),
                ("lacks its header", lambda bus: bus.offer([(buffer, 8, 0, 0)])),
                ("cannot have 3 entries", lambda bus: bus.send(SET_NUM, struct.pack("<II", 0, 3))),
                ("no ring 7", lambda bus: bus.send(SET_NUM, struct.pack("<II", 7, 8))),
                ("not within its file",
                 lambda bus: bus.send(SET_MEM_TABLE, struct.pack("<5Q", 1, 0, 2**63, 0, 0), bus.file)),
                ("needs one eventfd", lambda bus: bus.send(KICK, bytes(8), bus.file)),
                ("was not offered", lambda bus: bus.send(99)),
                ("has 4294967295 bytes", lambda bus: bus.socket.send(struct.pack("<III", 1, 1, 2**32 - 1)))):
            with self.subTest(reason):
                bus = self.connect()
                misbehave(bus)
                self.assertTrue(bus.is_dropped())
                self.assertIn(reason, self.server.log().split("dropping a guest")[-1])
        self.assertEqual(self.connect().read(0x80), b"\x51\0")

    def test_a_guest_that_stalls_in_mid_transfer_loses_the_device(self):
        stalled = self.connect()
        stalled.message(b"\x80", flags=FAILS_NEXT)
        stalled.socket.send(b"\1\0\0")
        self.assertEqual(self.connect().read(0x81), b"\x50\0")
        self.assertTrue(stalled.is_dropped())


unittest.main()
