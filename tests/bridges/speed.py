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


def capture(fields=100):
    """Per cent of a core, and MB, that `serve` takes to deliver moving PAL with raw VBI."""
    server = usb.Server("--device", "em2860", "--picture", "moving")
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
elif sys.argv[2] == "transfers":
    transfers()
else:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        capture()
