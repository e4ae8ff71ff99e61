"""Prints the CPU time in which Python takes a frame, in microseconds. tests/bench/bindings.c does the same in C."""
import time

import linelock

FRAMES = 100

with linelock.Rig(picture="moving", quick_start=True) as rig:
    rig.next_frame()
    times = []
    for _ in range(10):
        start = time.process_time()
        for frame in rig.frames(FRAMES):
            pass
        times.append(time.process_time() - start)
print(min(times) / FRAMES * 1e6)
