"""Measures for tests/bench/bridges.c, and prints the figures on one line."""
import os
import subprocess
import sys
import tempfile
import time

import guest as usb


def transfers():
    """Microseconds that a register read takes under `exec`: the best of some batches."""
    from smbus2 import SMBus

    def batch(bus, count=200):
        began = time.perf_counter()
        assert all(bus.read_byte_data(0x5C, 0x80) == 0x51 for _ in range(count))
        return (time.perf_counter() - began) * 1e6 / count

    with SMBus(9) as bus:
        print(min(batch(bus) for _ in range(10)))


def reading(*tools):
    """Seconds that `find` and `cat` take over the system's headers, which are small files: the best of some."""
    def once():
        began = time.perf_counter()
        subprocess.run([*tools, "find", "/usr/include", "-type", "f", "-exec", *tools, "cat", "{}", "+"],
                       stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - began

    return min(once() for _ in range(7))


def file_access():
    """How many times as long that takes under `exec`, for dynamic programs and for a static one."""
    def under_exec(*tools):
        return float(subprocess.check_output([sys.argv[1], "exec", "--quiet", "--", sys.executable, "-B",
                                              *sys.argv[:2], "reading", *tools]))

    print(*(under_exec(*tools) / reading(*tools) for tools in ([], ["busybox"])))


def capture(fields=100):
    """Per cent of a core, and MB, that `serve` takes to deliver moving PAL with raw VBI."""
    server = usb.Server("--device", "em2882", "--picture", "moving")
    try:
        stick = usb.Stick(server)
        stick.set_up(vbi=True)
        stick.frame()
        began, cpu_s = time.monotonic(), server.cpu_s()
        for _ in range(fields):
            assert len(stick.field()) == 4 + 18 * 720 + 288 * 1440
        elapsed_s = max(time.monotonic() - began, 0.001)
        print(100 * (server.cpu_s() - cpu_s) / elapsed_s, server.memory_mb("VmHWM"))
    finally:
        server.stop()


os.environ["LINELOCK"] = sys.argv[1]
if sys.argv[2] == "exec":
    subprocess.run([sys.argv[1], "exec", "--quiet", "--bus", "9", "--", sys.executable, "-B", *sys.argv[:2],
                    "transfers"], check=True)
elif sys.argv[2] == "files":
    file_access()
elif sys.argv[2] == "reading":
    print(reading(*sys.argv[3:]))
elif sys.argv[2] == "transfers":
    transfers()
else:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        capture()
