"""The two ways in which Python lights a frame for a time. No method allocates."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..ports.interface import Frame, Output
    from .scan import Scan

    # The row to switch to, if any; the frame; the wait before it is lit; the wait while it is.
    Step = tuple[int | None, Frame, int, int]

UNTIL_NEXT_STEP = -1  # in place of the last wait: the frame stays lit until shut()


class OeGate:
    """The frame is latched in the dark, and lit while OE is low."""

    def __init__(self, scan: "Scan", oe: "Output") -> None:
        self._oe = oe
        self._send = scan.port.send
        self._select = scan.rows.select
        self._settle_us = max(1, scan.rows.settle_us)
        self._wait_us = scan.runtime.waiter()

    def play(self, step: "Step") -> None:
        row, frame, dark_us, lit_us = step
        if row is not None:  # before the latch: if OE is a decoder's, the columns are never dark
            self._select(row)
            self._wait_us(self._settle_us)
        self._send(frame)
        self._wait_us(dark_us)
        if lit_us > 0:
            self.pulse(frame, lit_us)
        elif lit_us == UNTIL_NEXT_STEP:
            self._oe(False)

    def pulse(self, frame: "Frame", lit_us: int) -> None:
        self._oe(False)
        self._wait_us(lit_us)
        self._oe(True)

    def shut(self) -> None:
        self._oe(True)


class LatchGate:
    """OE is tied to ground, so a frame is lit from its latch until zeros have been shifted in."""

    def __init__(self, scan: "Scan") -> None:
        self._blank = scan.port.blank
        self._send = scan.port.send
        self._select = scan.rows.select
        self._settle_us = scan.rows.settle_us
        self._wait_us = scan.runtime.waiter()

    def play(self, step: "Step") -> None:
        row, frame, dark_us, lit_us = step
        if row is not None:
            self._select(row)
            dark_us += self._settle_us
        self._wait_us(dark_us)
        if lit_us > 0:
            self.pulse(frame, lit_us)
        elif lit_us == UNTIL_NEXT_STEP:
            self._send(frame)

    def pulse(self, frame: "Frame", lit_us: int) -> None:
        self._send(frame)
        self._wait_us(lit_us)
        self._send(self._blank)

    def shut(self) -> None:
        self._send(self._blank)
