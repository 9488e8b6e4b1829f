"""Playing the planes from Python, one step at a time: switch the row, light a frame, go dark."""

from struct import pack_into

from ..checks import const
from .engine import Engine

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from ..ports.interface import Frame, Output
    from . import Scan

    # The row to switch to, if any; the frame; the wait before it is lit; the wait while it is.
    Step = tuple[int | None, Frame, int, int]

    class Gate(Protocol):
        """How a frame is lit for a time. No method allocates."""

        def play(self, step: Step) -> None:
            """Call shut() first, if the last step may still be lit."""

        def pulse(self, frame: Frame, lit_us: int) -> None:
            """The lit part of a step, by itself."""

        def shut(self) -> None:
            """Return once the last step's light has ended."""


class Stepper(Engine):
    gate: "Gate"
    # What measure() finds:
    pulse_us = 0  # the light of the shortest pulse that Python can make
    shortest_us = 0  # and of the shortest that is true
    step_us = 0  # a step that switches the row, up to the moment when it lights
    plane_us = 0  # the dark part of a step that stays in its row
    shut_us = 0

    def __init__(self, scan: "Scan") -> None:
        super().__init__(scan)
        size = self.planes.size
        length = self.planes.rows * self.planes.bits * size
        # A picture goes from one buffer to the next in a single call, so none is seen in part.
        self.packed = bytearray(length)
        self.ready = bytearray(length)
        self.live = bytearray(length)
        self.format = "%ds" % length
        view = memoryview(self.live)
        self.frames = [view[at : at + size] for at in range(0, length, size)]
        self.steps: list[Step] = []

    def connect(self) -> None:
        """Make the gate anew, since OE may have been a PWM meanwhile. Time it only once."""
        self.gate = self.make_gate()
        if not self.step_us:
            self.measure()

    def make_gate(self) -> "Gate":
        oe = self.port.oe
        return OeGate(self.scan, oe) if oe else LatchGate(self.scan, self.port.blank)

    def measure(self) -> None:
        """Time the gate and a step, with a frame of zeros."""
        gate, blank = self.gate, self.port.blank
        row_step = self.step(0, blank, True, 0, UNTIL_NEXT_STEP)
        plane_step = (None, blank, 1, 1)
        idle = self.time_us(lambda: None)
        shut = self.time_us(lambda: gate.shut())
        pulse = self.time_us(lambda: gate.pulse(blank, 1)) - shut  # from one edge to the other
        plane = self.time_us(lambda: gate.play(plane_step)) - pulse
        step = self.time_us(lambda: gate.play(row_step))
        gate.shut()
        self.rows.deselect()
        self.pulse_us = max(1, round(pulse - self.scan.lost_ns / 1000))
        self.shortest_us = max(self.pulse_us, self.scan.shortest_ns // 1000)
        self.shut_us = max(0, round(shut - idle))
        self.plane_us = max(1, round(plane))  # with the stopwatch's call, for the caller's loop
        self.step_us = max(1, round(step - idle))

    def time_us(self, action: "Callable[[], object]") -> float:
        """The least of three tries, each long enough for the platform's clock."""
        runtime = self.scan.runtime
        calls = runtime.calls_to_time()

        def repeat() -> None:
            for _ in range(calls):
                action()

        return min(runtime.duration_us(repeat) for _ in range(3)) / calls

    def step(self, row: int, frame: "Frame", switch: bool, spare_us: int, width_us: int) -> "Step":
        """`width_us` is the pulse's, 0 for none, or UNTIL_NEXT_STEP. `spare_us` is dark."""
        dark_us = max(1, self.scan.wake_us)
        if switch and self.rows.channels:  # these rows change with the latch
            dark_us = max(dark_us, self.rows.settle_us)
        lit_us = width_us - self.pulse_us + 1 if width_us > 0 else width_us
        return (row if switch and self.rows.pins else None, frame, dark_us + spare_us, lit_us)

    def frame(self, row: int, plane: int) -> "Frame":
        return self.frames[row * self.planes.bits + plane]

    def load(self) -> None:
        self.planes.pack(self.packed, 0, self.planes.size)
        pack_into(self.format, self.ready, 0, self.packed)

    def swap_in_picture(self) -> None:
        pack_into(self.format, self.live, 0, self.ready)

    def darken(self) -> None:
        port = self.port
        if port.oe:
            port.oe(True)
        try:
            port.send(port.blank)
        finally:
            self.rows.deselect()

    def halt(self) -> None:
        self.darken()

    def fail(self, error: BaseException) -> None:
        """End dark after an error in the background, and keep it for the foreground."""
        self.error = error
        try:
            self.darken()
        except Exception:  # the bus may be what failed; OE is high and the rows are off by now
            pass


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
    """OE stays low, so a frame is lit from its latch to that of `between`, usually zeros."""

    def __init__(self, scan: "Scan", between: "Frame") -> None:
        self._between = between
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
        self._send(self._between)

    def shut(self) -> None:
        self._send(self._between)
