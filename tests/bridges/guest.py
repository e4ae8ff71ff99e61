"""Starts `linelock serve`, and plays QEMU and its guest on that server's socket."""
import os
import signal
import socket
import struct
import subprocess

HELLO, DEVICE_CONNECT, RESET, SET_CONFIGURATION, CONFIGURATION_STATUS = 0, 1, 3, 6, 8
CANCEL, CONTROL, BULK = 21, 100, 101
SUCCESS, CANCELLED, INVALID, IO_ERROR, STALL = range(5)
CAPABILITIES = 0b1110010  # device version, packet sizes, 64-bit ids, 32-bit lengths
GREETING = struct.pack("<III64sI", HELLO, 68, 0, b"test", CAPABILITIES)
PATIENCE_S = 20


def message(kind, body=b"", number=0):
    return struct.pack("<IIQ", kind, len(body), number) + body


def control_message(request_type, request, value, index, data):
    """`data` is bytes going out, or the number to come in."""
    length, payload = (data, b"") if request_type & 0x80 else (len(data), bytes(data))
    return message(CONTROL, struct.pack("<BBBBHHH", request_type & 0x80, request, request_type, 0,
                                        value, index, length) + payload)


def bulk_message(number=0, length=384 * 512, endpoint=0x82):
    return message(BULK, struct.pack("<BBHIH", endpoint, 0, length & 0xFFFF, 0, length >> 16), number)


class Server:
    def __init__(self, *arguments, path="usb.socket"):
        with open("server.log", "w") as log:
            self.process = subprocess.Popen(
                [os.environ["LINELOCK"], "serve", *arguments, *(["--socket", path] if path else [])],
                stdout=subprocess.PIPE, stderr=log, text=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.qemu_arguments = self.process.stdout.readline()
        self.process.stdout.close()
        assert self.qemu_arguments, self.log()
        self.path = path or self.qemu_arguments.split("path=")[1].split()[0]

    def connect(self):
        peer = socket.socket(socket.AF_UNIX)
        peer.settimeout(PATIENCE_S)
        peer.connect(self.path)
        return peer

    def stop(self, how=signal.SIGINT):
        self.process.send_signal(how)
        try:
            return self.process.wait(PATIENCE_S)
        finally:
            self.process.kill()

    def log(self):
        with open("server.log") as log:
            return log.read()

    def memory_mb(self, which="VmRSS"):
        with open(f"/proc/{self.process.pid}/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith(which)) / 1024

    def cpu_s(self):
        with open(f"/proc/{self.process.pid}/stat") as stat:
            return sum(map(int, stat.read().rsplit(")")[-1].split()[11:13])) / os.sysconf("SC_CLK_TCK")


class Guest:
    def __init__(self, server):
        self.socket = server.connect()
        self.stream = self.socket.makefile("rb")
        self.socket.sendall(GREETING)
        kind, length, _ = struct.unpack("<III", self.stream.read(12))
        assert kind == HELLO and self.stream.read(length).startswith(b"linelock ")
        self.usb_id = struct.unpack_from("<HH", self.receive(DEVICE_CONNECT)[1], 4)

    def close(self):
        self.stream.close()
        self.socket.close()

    def receive(self, wanted):
        while True:
            kind, length, number = struct.unpack("<IIQ", self.stream.read(16))
            body = self.stream.read(length)
            if kind == wanted:
                return number, body

    def control(self, *request):
        """Gives the status and the data."""
        self.socket.sendall(control_message(*request))
        body = self.receive(CONTROL)[1]
        return body[3], body[10:]

    def vendor(self, request, index, data, value=0):
        status, answer = self.control(0xC0 if isinstance(data, int) else 0x40, request, value, index, data)
        assert status == SUCCESS
        return answer


class Stick(Guest):
    """Drives an EM2860 with the requests that Linux's em28xx makes."""

    def set(self, register, *values):
        self.vendor(0, register, values)

    def set_decoder(self, subaddress, value):
        self.vendor(2, 0xB8, [subaddress, value])
        assert self.vendor(0, 0x05, 1) == b"\0"

    def wait_for_lock(self):
        for _ in range(100000):
            self.vendor(3, 0xB8, [0x88])
            if self.vendor(2, 0xB8, 1)[0] & 0x0E == 0x0E:
                return
        raise TimeoutError("no lock")

    def set_up(self, rows=576, vbi=False):
        self.set(0x06, 0x40)
        self.set(0x27, 0x34)
        self.set(0x11, 0x51 if vbi else 0x11)
        self.set(0x1B, 0, 0, 2 if vbi else 0, 720 // 4, rows // 4)
        self.set(0x34, 0, *((7, 180, 18) if rows == 576 else (9, 180, 12)))
        self.set_decoder(0x03, 0x6B)
        self.wait_for_lock()

    def start(self):
        self.set(0x12, 0x27)
        self.set(0x0C, 0x10)
        self.set(0x12, 0x67)

    def field(self, transfer_bytes=384 * 512):
        """As em28xx does, this looks for a header at the start of each transfer."""
        data = b""
        while True:
            self.socket.sendall(bulk_message(length=transfer_bytes))
            body = self.receive(BULK)[1]
            assert body[1] == SUCCESS
            if body[10:12] in (b"\x22\x5A", b"\x33\x95"):
                data = b""
            data += body[10:].removeprefix(b"\x88" * 4)
            if len(body) - 10 < transfer_bytes:
                return data

    def frame(self):
        """Restarts the capture, and gives its first two fields."""
        self.start()
        return self.field(), self.field()
