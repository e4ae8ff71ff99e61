"""Runs under `linelock exec --bus 9`: callers that work at once, and that are killed at work."""
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

from smbus2 import SMBus

CHIP, MEMORY = 0x5C, 0xB1


def start(work, *arguments, shared=None):
    pid = os.fork()
    if pid == 0:
        os._exit(work(shared or SMBus(9), *arguments))
    return pid


def check_own_register(bus, register):
    for value in range(100):
        bus.write_byte_data(CHIP, register, value)
        if bus.read_byte_data(CHIP, register) != value:
            return 1
    return 0


def poll_for_ever(bus):
    while True:
        bus.read_i2c_block_data(CHIP, 0x80, 4)


# Processes with their own descriptors, processes that share one, and threads that share it too.
bus = SMBus(9)
bus.write_quick(CHIP)
with ThreadPoolExecutor() as pool:
    threads = [pool.submit(check_own_register, bus, MEMORY + i) for i in (0, 1)]
    callers = [start(check_own_register, MEMORY + i, shared=bus if i < 5 else None) for i in range(2, 7)]
    assert [os.waitpid(caller, 0)[1] for caller in callers] == [0] * 5
    assert [thread.result() for thread in threads] == [0, 0]

for _ in range(10):
    caller = start(poll_for_ever)
    time.sleep(0.03)
    os.kill(caller, signal.SIGSTOP)
    time.sleep(0.01)
    os.kill(caller, signal.SIGKILL)
    os.waitpid(caller, 0)

assert SMBus(9).read_word_data(CHIP, 0x80) == 0x5051
