"""The timer engine, where hardware times each pulse on OE.

Such a pulse takes no waiting, and ends by itself, so a stall is dark. If the hardware is all taken
when the engine starts, it works as any TimerEngine does.
"""

from ..checks import const
from .stepper import OeGate
from .timer import TimerEngine

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..ports.interface import Frame, Output, Pulser
    from . import Scan
    from .stepper import Gate, Step


class PulsedEngine(TimerEngine):
    pulsed = False  # it has the hardware, or had it when it last ran

    def __init__(self, scan: "Scan", pulser: "Pulser") -> None:
        super().__init__(scan)
        self.pulser = pulser

    def make_gate(self) -> "Gate":
        oe = self.port.oe
        pulsed = bool(oe) and self.pulser.open()
        if pulsed != self.pulsed:  # what was timed holds only for the other gate
            self.pulsed = pulsed
            self.step_us = self.hz = 0
            self.brightness = None
        return PulserGate(self.scan, oe, self.pulser) if oe and pulsed else super().make_gate()

    def measure(self) -> None:
        if not self.pulsed:
            super().measure()
            return
        self.pulse_us = 1
        self.shortest_us = max(1, self.scan.shortest_ns // 1000)
        gate, step = self.gate, self.step(0, self.port.blank, True, 0, 1)
        busy_us = self.time_us(lambda: gate.shut()) + self.time_us(lambda: gate.play(step))
        gate.shut()
        self.rows.deselect()
        self.step_us = round(busy_us) + 1

    def burns(self) -> bool:
        return not self.pulsed and super().burns()

    def lit_us(self, tick_us: int) -> int:
        """With no room to spare, a pulse that began late would delay all those after it."""
        return super().lit_us(tick_us) - (tick_us // 16 if self.pulsed else 0)

    def tick_step(self, row: int, plane: int, width_us: int, period_us: int) -> "Step":
        if self.pulsed:
            return self.step(row, self.frame(row, plane), True, 0, width_us)
        return super().tick_step(row, plane, width_us, period_us)

    def darken(self) -> None:
        self.pulser.wait()
        try:
            super().darken()
        finally:
            self.pulser.close()


class PulserGate(OeGate):
    def __init__(self, scan: "Scan", oe: "Output", pulser: "Pulser") -> None:
        super().__init__(scan, oe)
        self._pulser = pulser

    def pulse(self, frame: "Frame", lit_us: int) -> None:
        self._pulser.pulse(lit_us)

    def shut(self) -> None:
        self._pulser.wait()
