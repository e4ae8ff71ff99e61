"""The plain values that a rig hands out."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Diagnostic:
    """The first of its kind, and how often it came. docs/diagnostics.md lists the ids."""

    id: str
    kind: str  # "driver-error", "advice", "not-modelled" or "assumed"
    text: str
    channel: int  # 0 for the whole chip
    clock: int
    frame: int
    line: int
    count: int

    def __str__(self) -> str:
        repeats = f" ({self.count} times)" if self.count > 1 else ""
        return f"{self.kind} {self.id}, frame {self.frame} line {self.line}: {self.text}{repeats}"


@dataclass(frozen=True)
class Packet:
    """One line of VBI data, as the chip sliced it."""

    service: str
    data: bytes  # what follows the framing code
    frame: int  # of the signal
    line: int
    channel: int
    has_error: bool
    was_lost: bool  # the chip's FIFO had no room


@dataclass(frozen=True)
class Status:
    """What a channel is doing, whatever its registers show."""

    standard: str
    running: bool
    has_signal: bool
    locked: bool  # horizontally and vertically
    colour_lock: bool
    interrupt: bool
    frame: int
    field: int
    line: int
    line_clock: int
    line_clocks: int


@dataclass(frozen=True, eq=False)
class Frame:
    """Both fields, woven: 4:2:2 planes of BT.601 codes, as arrays of rows that are the caller's own."""

    y: NDArray[np.uint8]
    cb: NDArray[np.uint8]
    cr: NDArray[np.uint8]
    number: int = 0  # of the channel's whole frames, from 1

    def __eq__(self, other: object) -> bool:
        """Whether the pictures are the same."""
        return isinstance(other, Frame) and all(
            ours.shape == theirs.shape and bool((ours == theirs).all())
            for ours, theirs in ((self.y, other.y), (self.cb, other.cb), (self.cr, other.cr)))

    def uyvy(self) -> NDArray[np.uint8]:
        """Rows of Cb Y Cr Y, as BT.656 sends them."""
        import numpy as np
        rows = np.empty((self.y.shape[0], 2 * self.y.shape[1]), np.uint8)
        rows[:, 0::4], rows[:, 1::2], rows[:, 2::4] = self.cb, self.y, self.cr
        return rows

    def rgb(self) -> NDArray[np.uint8]:
        """Rows of (R, G, B) from 0 to 255, by BT.601's matrix."""
        import numpy as np
        y = (self.y - 16.0) / 219
        cb, cr = ((plane.repeat(2, axis=1) - 128.0) / 224 for plane in (self.cb, self.cr))
        red, blue = y + 1.402 * cr, y + 1.772 * cb
        green = (y - 0.299 * red - 0.114 * blue) / 0.587
        pixels: NDArray[np.uint8] = np.rint(255 * np.dstack((red, green, blue)).clip(0, 1)).astype(np.uint8)
        return pixels
