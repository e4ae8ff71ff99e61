"""Starts a TVP5150 on /dev/i2c-9, as it would on a board."""
import sys
import time

from smbus2 import SMBus

ADDRESS, MISCELLANEOUS, STATUS_1 = 0x5C, 0x03, 0x88
PORT_AND_CLOCK_ON, LOCKED, IS_50_HZ = 0x09, 0x06, 0x20

with SMBus(9) as bus:
    for _ in range(200):
        time.sleep(0.01)
        status = bus.read_byte_data(ADDRESS, STATUS_1)
        if status & LOCKED == LOCKED:
            break
    else:
        sys.exit("no signal")
    print("locked to", "50 Hz" if status & IS_50_HZ else "60 Hz")
    bus.write_byte_data(ADDRESS, MISCELLANEOUS, PORT_AND_CLOCK_ON)
    time.sleep(0.2)
