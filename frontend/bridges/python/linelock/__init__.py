"""Analog video decoder chips, emulated clock by clock. docs/python.md is the guide.

    with linelock.Rig(chip="tvp5150am1", standard="ntsc") as rig:
        rig.write(0x03, 0x09)
        luma = rig.next_frame().y
"""
from .errors import DriverError, Error, ExpectationError, InputError, NackError, WaitTimeout
from .records import Diagnostic, Frame, Packet, Status
from .registers import Field, Register, Registers
from .rig import Rig
from .smbus import SMBus, patched_smbus
from .tools import Report, chips, diff, hdl_arguments, inspect, run_vectors

__all__ = [
    "Diagnostic", "DriverError", "Error", "ExpectationError", "Field", "Frame", "InputError", "NackError", "Packet",
    "Register", "Registers", "Report", "Rig", "SMBus", "Status", "WaitTimeout", "chips", "diff", "hdl_arguments",
    "inspect", "patched_smbus", "run_vectors",
]
