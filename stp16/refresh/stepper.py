"""Playing the planes from Python, one step at a time: latch a frame, switch the row, pulse OE."""

from struct import pack_into

from .engine import Engine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .scan import Scan

UNTIL_NEXT_STEP = -1  # in place of a pulse's width


def _nothing(_: object) -> None:
    pass


class Stepper(Engine):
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
        self.blank = bytes(size)
        self.wait_us = self.port.wait_us
        self.settle_us = max(1, self.rows.settle_us, scan.wake_us)
        self.steps: list[Any] = []

    def load(self) -> None:
        self.planes.pack(self.packed, 0, self.planes.size)
        pack_into(self.format, self.ready, 0, self.packed)

    def take_picture(self) -> None:
        pack_into(self.format, self.live, 0, self.ready)

    def connect(self) -> None:
        """Bind the pins. With OE tied to ground, latching a frame or zeros does OE's job."""
        port = self.port
        gate: Any = port.oe or port.send
        self.gate = gate
        shut = self.shut = True if port.oe else self.blank
        latch = port.send if port.oe else _nothing
        select = self.rows.select
        wait_us = self.wait_us

        def play(step: "Any", shut: "Any" = shut) -> None:  # a fifth cell would allocate
            frame, row, dark_us, opener, lit_us = step
            latch(frame)
            if row >= 0:
                select(row)
            wait_us(dark_us)
            if lit_us > 0:
                gate(opener)
                wait_us(lit_us)
                gate(shut)
            elif lit_us:
                gate(opener)

        self.play = play

    def measure(self) -> None:
        """Time, in the dark, the shortest pulse that Python can make and a step without one."""
        gate, shut, wait_us = self.gate, self.shut, self.wait_us
        dark_step = (self.blank, 0, self.settle_us, shut, UNTIL_NEXT_STEP)

        def four_pulses() -> None:
            gate(shut)
            wait_us(1)
            gate(shut)
            wait_us(1)
            gate(shut)
            wait_us(1)
            gate(shut)
            wait_us(1)

        def least_us(action: "Any") -> int:
            return min(self.scan.runtime.duration_us(action) for _ in range(3))

        self.pulse_us = max(1, (least_us(four_pulses) - least_us(lambda: None)) // 4)
        self.step_us = least_us(lambda: self.play(dark_step))
        self.rows.deselect()

    def step(self, row: int, plane: int, switch: bool, dark_us: int, width_us: int) -> "Any":
        """`width_us` is the OE pulse's, 0 for none, or UNTIL_NEXT_STEP."""
        frame = self.frames[row * self.planes.bits + plane]
        lit_us = width_us - self.pulse_us + 1 if width_us > 0 else width_us
        opener = False if self.port.oe else frame
        return (frame, row if switch else -1, max(1, dark_us), opener, lit_us)

    def darken(self) -> None:
        port = self.port
        if port.oe:
            port.oe(True)
        try:
            port.send(self.blank)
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
