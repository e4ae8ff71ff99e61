"""What the package raises."""


class Error(Exception):
    """The base of them all."""


class InputError(Error, ValueError):
    """A wrong flag, name or value, or a file that cannot be read or written."""


class NackError(Error, OSError):
    """A transfer was not acknowledged, or the bus is stuck. `errno` is the one that Linux gives."""


class WaitTimeout(Error, TimeoutError):
    """What was waited for did not come in the board's time."""


class ExpectationError(Error, AssertionError):
    """A step's expectation failed, or the rig was strict and saw a driver error."""


class DriverError(Error, AssertionError):
    """The driver broke a rule of the chip's manual."""
