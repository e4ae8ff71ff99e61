"""Run by serve.sh, in an empty folder."""
import os
import random
import select
import shlex
import signal
import socket
import stat
import struct
import subprocess
import time
import unittest

import guest as usb
import pictures

STICK = ("--device", "em2860", "--step-us", "10000")


class Case(unittest.TestCase):
    def serve(self, *arguments, **options):
        self.server = usb.Server(*arguments, **options)
        self.addCleanup(self.check_the_end, self.server)
        return self.server

    def check_the_end(self, server):
        self.assertEqual(server.stop(), 0, server.log())
        self.assertFalse(os.path.exists(server.path))

    def connect(self, kind=usb.Guest):
        guest = kind(self.server)
        self.addCleanup(guest.close)
        return guest

    def peer(self):
        peer = self.server.connect()
        self.addCleanup(peer.close)
        return peer

    def assert_same_rows(self, got, wanted):
        self.assertEqual(len(got), len(wanted))
        self.assertEqual([row for row in range(len(got)) if got[row] != wanted[row]], [])


class Socket(Case):
    def refusal(self, path):
        result = subprocess.run(["linelock", "serve", "--socket", path], capture_output=True,
                                text=True, timeout=usb.PATIENCE_S)
        self.assertEqual(result.returncode, 2)
        return result.stderr

    def test_it_is_private_and_goes_with_any_signal(self):
        os.environ["TMPDIR"] = os.getcwd()
        for how in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            server = self.serve(path=None)
            self.assertEqual(os.stat(server.path).st_mode, stat.S_IFSOCK | 0o600)
            self.assertEqual(server.stop(how), 0)
            self.assertFalse(os.path.exists(server.path))

    def test_the_arguments_survive_a_shell_and_qemu(self):
        words = shlex.split(self.serve(path="é, b's").qemu_arguments)
        name = f"linelock{self.server.process.pid}"
        self.assertEqual(words, ["-device", "qemu-xhci", "-chardev", f"socket,id={name},path=é,, b's",
                                 "-device", f"usb-redir,chardev={name}"])

    def test_only_a_stale_socket_is_replaced(self):
        with open("file", "w") as file:
            file.write("precious")
        self.assertIn("not a socket", self.refusal("file"))
        self.assertEqual(os.path.getsize("file"), 8)
        self.assertIn("107 bytes", self.refusal("x" * 200))
        self.assertIn("No such file", self.refusal("absent/socket"))
        with socket.socket(socket.AF_UNIX) as stale:
            stale.bind("usb.socket")
        self.serve()
        guest = self.connect()
        self.assertIn("another program is listening", self.refusal("usb.socket"))
        self.assertEqual(guest.vendor(0, 0, 2, value=0x1234), b"\x34\x12")

    def test_once_ends_with_the_guest_and_saves_a_vector_that_passes(self):
        self.serve("--once", "--save-vector", "saved.json", "-o", "live.656", "--deterministic")
        guest = self.connect()
        guest.vendor(2, 0, [], value=10)
        guest.vendor(7, 0x5C, [0x03, 0x09])
        guest.vendor(5, 0x5C, [0x80])
        guest.vendor(6, 0x5C, 2)
        guest.close()
        self.assertEqual(self.server.process.wait(usb.PATIENCE_S), 0)
        subprocess.run("linelock run saved.json -o again.656 && cmp live.656 again.656", shell=True,
                       check=True, stdout=subprocess.DEVNULL)


class Adapter(Case):
    def setUp(self):
        self.serve()
        self.guest = self.connect()

    def test_enumeration(self):
        self.assertEqual(self.guest.usb_id, (0x0403, 0xC631))
        _, device = self.guest.control(0x80, 6, 0x100, 0, 64)
        self.assertEqual((len(device), device[0], device[8:12]), (18, 18, b"\x03\x04\x31\xC6"))
        _, head = self.guest.control(0x80, 6, 0x200, 0, 9)
        self.assertEqual(len(self.guest.control(0x80, 6, 0x200, 0, 255)[1]), head[2])
        _, maker = self.guest.control(0x80, 6, 0x300 | device[14], 0x409, 255)
        self.assertEqual(maker[2:].decode("utf-16-le"), "linelock")
        for configuration, status in (1, usb.SUCCESS), (2, usb.STALL):
            self.guest.socket.sendall(usb.message(usb.SET_CONFIGURATION, bytes([configuration])))
            self.assertEqual(tuple(self.guest.receive(usb.CONFIGURATION_STATUS)[1]), (status, 1))

    def test_transfers(self):
        self.guest.vendor(5, 0x5C, [0x80])
        self.assertEqual(self.guest.vendor(6, 0x5C, 4, value=1), b"\x51\x50\x04\x00")
        self.assertEqual(self.guest.vendor(3, 0, 1), b"\1")
        self.guest.vendor(7, 0x5D, [])
        self.assertEqual(self.guest.vendor(3, 0, 1), b"\2")

    def test_unknown_requests_stall(self):
        for request in (0xC1, 8, 0, 0, 1), (0x80, 6, 0xF00, 0, 5), (0xA1, 1, 0, 0, 1), (0xC1, 7, 1, 0x5C, 9000):
            self.assertEqual(self.guest.control(*request), (usb.STALL, b""))
        self.guest.socket.sendall(usb.bulk_message())
        self.assertEqual(self.guest.receive(usb.BULK)[1][1], usb.INVALID)

    def test_the_next_guest_finds_the_registers_kept_and_the_bus_free(self):
        self.guest.vendor(5, 0x5C, [0x09, 0x42])
        self.guest.close()
        guest = self.connect()
        guest.vendor(5, 0x5C, [0x09])
        self.assertEqual(guest.vendor(6, 0x5C, 1, value=1), b"\x42")


class Capture(Case):
    def stick(self, *arguments, rows=576, vbi=False):
        self.serve(*STICK, "--standard", "pal" if rows == 576 else "ntsc", *arguments)
        stick = self.connect(usb.Stick)
        stick.set_up(rows, vbi)
        return stick

    def noisy_stick(self, rows=576, vbi=False):
        self.source = pictures.noise(rows)
        pictures.write_y4m("noise.y4m", self.source)
        return self.stick("--picture", "noise.y4m", rows=rows, vbi=vbi)

    def middle_row(self, stick, width=720):
        rows = pictures.rows_of(stick.frame()[0][4:], width)
        return rows[len(rows) // 2]

    def test_625_lines_arrive_bit_for_bit(self):
        top, bottom = self.noisy_stick().frame()
        self.assertEqual((top[:4], bottom[:4]), (b"\x22\x5A\0\0", b"\x22\x5A\1\0"))
        self.assert_same_rows(pictures.rows_of(top[4:]), self.source[0::2])
        self.assert_same_rows(pictures.rows_of(bottom[4:]), self.source[1::2])

    def test_525_lines_with_vbi_begin_on_lines_22_and_285(self):
        for parity, field in enumerate(self.noisy_stick(480, vbi=True).frame()):
            self.assertEqual(field[:4], bytes([0x33, 0x95, parity, 0]))
            self.assert_same_rows(pictures.rows_of(field[4 + 12 * 720:])[1:], self.source[parity:478:2])

    def test_colours_that_look_like_headers_stay_pixels(self):
        rows = [bytes(pair) * 720 for pair in ([0x22, 0x5A], [0x33, 0x95], [0x88, 0x88]) for _ in range(192)]
        pictures.write_y4m("headers.y4m", rows)
        stick = self.stick("--picture", "headers.y4m")
        stick.start()
        self.assert_same_rows(pictures.rows_of(stick.field(64 * 512)[4:]), rows[0::2])

    def test_vbi_rows_are_the_lines_that_the_driver_declares(self):
        stick = self.stick("--picture", "flat", "--vbi", "cc@21=Hello", "--vbi", "cc@273=Hello", rows=480, vbi=True)
        for field, wanted in zip(stick.frame(), ([21 - 10], [273 - 273])):
            rows = pictures.rows_of(field[4:4 + 12 * 720], 360)
            self.assertEqual([row for row in range(12) if max(rows[row]) > 100], wanted)

    def test_the_window_crops(self):
        stick = self.noisy_stick()
        stick.set(0x1C, 8, 10, 640 // 4, 400 // 4)
        self.assert_same_rows(pictures.rows_of(stick.frame()[0][4:], 640),
                              [row[16:16 + 1280] for row in self.source[20:420:2]])

    def test_the_scaler_gives_the_size_that_the_driver_works_out(self):
        stick = self.stick()
        stick.set(0x26, 0x30)
        for width, height in (360, 288), (640, 480), (176, 144):
            stick.set(0x30, *struct.pack("<HH", (720 << 12) // width - 4096, (576 << 12) // height - 4096))
            self.assertEqual(len(stick.frame()[1]), 4 + width * height)
            self.assertEqual(pictures.bar_colours(self.middle_row(stick, width)), pictures.BARS)

    def test_the_bridge_has_levels_and_rgb(self):
        stick = self.stick()
        stick.set(0x23, 5, 0x100 - 7)
        self.assertEqual(pictures.bar_colours(self.middle_row(stick))[0], (235, 133, 121))
        stick.set(0x23, 0, 0)
        stick.set(0x27, 0x24)
        words = struct.unpack("<720H", self.middle_row(stick))[45::90]
        levels = [(word >> 11, word >> 5 & 63, word & 31) for word in words]
        self.assertEqual(levels[0], (31, 63, 31))
        for got, wanted in zip(levels[5] + levels[6], (23, 0, 0, 0, 0, 23)):
            self.assertAlmostEqual(got, wanted, delta=1)

    def test_wrong_decoder_settings_spoil_the_picture(self):
        stick = self.stick()
        stick.set_decoder(0x0D, 0x67)  # two's complement chroma
        self.assertEqual(pictures.bar_colours(self.middle_row(stick))[1], (162, 44 ^ 128, 142 ^ 128))
        stick.set_decoder(0x0D, 0x47)
        stick.set_decoder(0x11, 22)  # SAV comes 90 pixels late
        stick.set_decoder(0x12, 2)
        self.assertEqual(pictures.bar_colours(self.middle_row(stick))[:7], pictures.BARS[1:])

    def test_wrong_decoder_settings_stop_the_picture(self):
        stick = self.stick()
        for register, bad, good in (0x03, 0x63, 0x6B), (0x03, 0x6A, 0x6B), (0x0D, 0x40, 0x47):
            stick.set_decoder(register, bad)
            stick.start()
            stick.socket.sendall(usb.bulk_message(7) + usb.message(usb.CANCEL, number=7))
            number, body = stick.receive(usb.BULK)
            self.assertEqual((number, body[1], len(body)), (7, usb.CANCELLED, 10))
            stick.set_decoder(register, good)
            self.assertEqual(pictures.bar_colours(self.middle_row(stick)), pictures.BARS)

    def test_a_window_for_625_lines_gets_short_fields_from_525(self):
        stick = self.stick(rows=480)
        stick.set(0x1F, 576 // 4)
        self.assertLess(len(stick.frame()[0]), 4 + 288 * 1440)
        self.server.stop()
        self.assertRegex(self.server.log(), r"(\d+) fields captured, \1 of them short")

    def test_a_missing_acknowledge_shows_in_the_status(self):
        self.serve(*STICK)
        stick = self.connect()
        self.assertEqual((stick.usb_id, stick.vendor(0, 0x0A, 1)), ((0xEB1A, 0x5051), bytes([34])))
        stick.vendor(2, 0xA0, 1)
        self.assertEqual(stick.vendor(0, 0x05, 1), b"\x10")
        self.assertEqual(stick.control(0xC0, 0, 0, 0xFF, 2)[0], usb.STALL)

    def test_by_the_wall_clock_a_slow_guest_loses_whole_frames(self):
        self.serve("--device", "em2860")
        stick = self.connect(usb.Stick)
        stick.set_up()
        began = time.monotonic()
        stick.start()
        time.sleep(0.4)
        self.assertEqual([stick.field()[2] for _ in range(16)], [0, 1] * 8)
        self.assertGreater(time.monotonic() - began, 0.4 + 9 * 0.02)
        self.server.stop()
        self.assertRegex(self.server.log(), r"0 of them short, [1-9]\d* not fetched in time")


class BadPeers(Case):
    def setUp(self):
        self.serve("--device", "em2860")

    def tearDown(self):
        self.assertEqual(self.connect().vendor(0, 0x0A, 1), bytes([34]))

    def assert_dropped(self, data, then_end=False):
        with self.server.connect() as peer:
            try:
                peer.sendall(data)
                if then_end:
                    peer.shutdown(socket.SHUT_WR)
                while peer.recv(65536):
                    pass
            except ConnectionError:
                pass

    def flood(self, guest, request):
        """Sends without reading until the server stops listening, and gives the bytes sent."""
        guest.socket.setblocking(False)
        sent, batch = 0, request * 256
        while sent < 1 << 26 and select.select([], [guest.socket], [], 0.3)[1]:
            sent += guest.socket.send(batch[sent % len(request):])
        return sent

    def test_malformed_messages(self):
        cases = [b"GET / HTTP/1.1\r\n\r\n", struct.pack("<III", 7, 0, 0)]
        cases += [usb.GREETING + bad for bad in (
            usb.message(999), usb.message(usb.CONTROL, b"\0\0"), usb.message(usb.RESET, b"extra"),
            usb.message(usb.HELLO, bytes(68)), usb.message(usb.DEVICE_CONNECT, bytes(10)),
            usb.message(usb.CONTROL, struct.pack("<BBBBHHH", 0, 0, 0x40, 0, 0, 0, 50) + b"short"),
            usb.message(12, b"\x81\1\1"), usb.message(13, b"\x81"), usb.message(15, b"\x81"),
            usb.message(16, b"\x81"), usb.message(18, bytes(8)), usb.message(19, bytes(4)),
            usb.message(22), usb.message(23, b"-1,-1,-1,-1,1\0"), usb.message(24),
            usb.message(25, bytes(8) + b"\x82\1"), usb.message(26, bytes(4) + b"\x82"),
            usb.message(102, b"\1\0\1\0x"), usb.message(103, b"\1\0\1\0x"), usb.message(104, bytes(10)))]
        for data in cases:
            with self.subTest(data[-24:]):
                self.assert_dropped(data)
        self.server.stop()
        self.assertEqual(self.server.log().count("broke the usbredir protocol"), len(cases))
        self.serve("--device", "em2860")

    def test_oversize_messages(self):
        before = self.server.memory_mb("VmHWM")
        for length in 70000, 100 << 20, 0xFFFFFFFF:
            self.assert_dropped(usb.GREETING + struct.pack("<IIQ", usb.BULK, length, 0) + bytes(20 << 20))
        self.assertLess(self.server.memory_mb("VmHWM") - before, 16)

    def test_messages_that_are_cut_short_or_damaged(self):
        whole = usb.GREETING + usb.control_message(0x40, 2, 0, 0xB8, [9, 1]) + usb.bulk_message()
        dice = random.Random(1)
        for end in range(len(whole)):
            damaged = bytearray(whole)
            damaged[end] = dice.randrange(256)
            for data in whole[:end], damaged:
                self.assert_dropped(data, then_end=True)

    def test_peers_that_stall_keep_nobody_out(self):
        self.peer()
        self.peer().sendall(usb.GREETING[:30])
        self.connect().socket.sendall(usb.bulk_message()[:20])
        guest = self.connect()
        self.peer()  # a silent newcomer does not displace a guest
        self.assertEqual(guest.vendor(0, 0x0A, 1), bytes([34]))

    def test_a_guest_that_never_reads_is_no_longer_heard(self):
        before = self.server.memory_mb()
        self.assertLess(self.flood(self.connect(), usb.control_message(0xC0, 0, 0, 0, 256)), 1 << 22)
        stick = self.connect(usb.Stick)
        stick.set_up()
        stick.start()
        self.assertLess(self.flood(stick, usb.bulk_message(length=1 << 26)), 1 << 22)
        time.sleep(0.5)
        self.assertLess(self.server.memory_mb() - before, 16)


unittest.main()
