"""One pass over the planes for each call, timed by waiting."""

from ..checks import const
from .engine import Plan
from .planes import pulse_widths
from .stepper import Stepper

_PASS_US = const(8000)
_LONGEST_PASS_US = const(16000)


class Polled(Stepper):
    unit_us = 0  # the pulse of the faintest plane
    hz = 0.0  # passes a second, at full brightness

    def begin(self) -> None:
        self.connect()
        if not self.unit_us:
            plan = self.plan(self.planes.bits)
            self.check_rate(plan.hz)
            self.hz, self.unit_us = plan.hz, plan.unit
        self.catch_up()

    def plan(self, bits: int) -> Plan:
        rows = self.planes.rows
        units = rows * ((1 << bits) - 1)
        busy_us = (rows + 1) * self.step_us + rows * (bits - 1) * self.plane_us
        lit_us = max(_PASS_US - busy_us, min(busy_us, _LONGEST_PASS_US - busy_us))
        unit_us = max(self.shortest_us, lit_us // units)
        pass_us = busy_us + units * float(unit_us)  # may not fit a small integer
        return Plan(1e6 / pass_us, unit_us, self.shortest_us)

    def dim(self) -> None:
        rows, bits, unit_us = self.planes.rows, self.planes.bits, self.unit_us
        brightness = self.scan.brightness()
        slower = self.slowdown()
        widths = pulse_widths(unit_us, bits, brightness * slower, self.shortest_us)
        room_us = unit_us * ((1 << bits) - 1) + int((slower - 1) * 1e6 / self.hz / rows)
        spare_us = max(0, room_us - sum(widths))
        self.steps = [
            self.step(row, self.frame(row, plane), plane == 0, 0 if plane else spare_us, width)
            for row in range(rows)
            for plane, width in enumerate(widths)
        ]
        self.brightness = brightness

    def refresh(self) -> None:
        if not self.playing():
            self.start()
        self.one_pass()

    def one_pass(self) -> None:
        try:
            self.swap_in_picture()
            for step in self.steps:
                self.gate.play(step)
            self.darken()
        except BaseException:
            self.darken()
            raise


class Resting(Polled):
    """For a display with steady channels, which stay lit from one pass to the next.

    Only at full brightness: between passes nothing dims them, so they would be too bright.
    """

    resting = False  # between passes

    def one_pass(self) -> None:
        self.resting = False
        self.gate.shut()
        super().one_pass()
        self.resting = True
        self.rest()

    def load(self) -> None:
        super().load()
        self.rest()

    def dim(self) -> None:
        super().dim()
        self.rest()

    def halt(self) -> None:
        self.resting = False
        super().halt()

    def rest(self) -> None:
        port = self.port
        if not self.resting:
            return
        if self.brightness != 1:
            self.darken()
            return
        port.send(self.scan.link.shown)  # it has only the steady channels
        if port.oe:
            port.oe(False)
