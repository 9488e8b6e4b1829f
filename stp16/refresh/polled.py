"""One pass over the planes for each call, timed by waiting."""

from .planes import pulse_widths
from .stepper import Stepper

_PASS_US = 8000
_LONGEST_PASS_US = 16000


class Polled(Stepper):
    unit_us = 0  # the pulse of the faintest plane

    def begin(self) -> None:
        self.connect()
        if not self.unit_us:
            self.measure()
            planes = self.planes
            units = planes.rows * ((1 << planes.bits) - 1)
            busy_us = (planes.rows * planes.bits + 1) * self.step_us
            lit_us = max(_PASS_US - busy_us, min(busy_us, _LONGEST_PASS_US - busy_us))
            self.unit_us = max(self.pulse_us, lit_us // units)
            self.check_rate(1e6 / (busy_us + units * self.unit_us))
        self.dim()
        self.load()

    def dim(self) -> None:
        bits = self.planes.bits
        widths = pulse_widths(self.unit_us, bits, self.scan.brightness(), self.pulse_us)
        spare_us = max(0, self.unit_us * ((1 << bits) - 1) - sum(widths))
        self.steps = [
            self.step(
                row,
                plane,
                plane == 0,
                self.scan.wake_us if plane else self.settle_us + spare_us,
                width,
            )
            for row in range(self.planes.rows)
            for plane, width in enumerate(widths)
        ]

    def refresh(self) -> None:
        if not self.playing():
            self.start()
        self.one_pass()

    def one_pass(self) -> None:
        play = self.play
        try:
            self.take_picture()
            for step in self.steps:
                play(step)
            self.darken()
        except BaseException:
            self.darken()
            raise
