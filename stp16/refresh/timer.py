"""MicroPython: one step for each tick of a timer.

Every tick is dark for equally long, so a plane that is shown for two ticks is exactly twice as
bright. Planes fainter than one tick get a tick each, and a pulse timed by waiting.
"""

from .planes import pulse_widths
from .stepper import UNTIL_NEXT_STEP, Stepper

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .scan import Scan

_AIM_HZ = 126
_GOOD_HZ = 100


class TimerEngine(Stepper):
    name = "timer"
    at = -1  # the next step; a tick may still arrive after the timer has stopped

    def __init__(self, scan: "Scan") -> None:
        super().__init__(scan)
        self.timer = scan.runtime.timer()

    def begin(self) -> None:
        self.connect()
        self.measure()
        self.check_rate(self.choose_tick())
        self.dim()
        self.load()
        self.take_picture()
        self.steps = self.next_steps
        self.at = 0
        self.timer.start(self.tick_us, self.tick)

    def choose_tick(self) -> float:
        """Set the tick and the count of faint planes, as few as give a good rate. Returns it."""
        shortest, resolution = self.timer.shortest_us, self.timer.resolution_us
        shortest = max(shortest, 5 * self.step_us // 2)  # the program needs time too
        shortest += -shortest % resolution
        bits = self.planes.bits
        best = 0.0
        for faint in range(bits):
            ticks = self.planes.rows * ((1 << bits - faint) - 1 + faint)
            tick_us = max(shortest, 1_000_000 // (_AIM_HZ * ticks) // resolution * resolution)
            hz = 1e6 / tick_us / ticks
            fits = (tick_us - self.step_us) >> faint >= self.pulse_us
            if fits and best < min(hz, _GOOD_HZ):
                best, self.tick_us, self.faint = hz, tick_us, faint
        return best

    def dim(self) -> None:
        faint = self.faint
        room_us = self.tick_us - self.step_us
        widths = pulse_widths(room_us >> faint, faint + 1, self.scan.brightness(), self.pulse_us)
        steps = []
        for row in range(self.planes.rows):
            for plane in range(self.planes.bits):
                width = widths[min(plane, faint)]
                dark_us = self.settle_us
                if 2 * width > room_us:  # waiting out the dark part costs less
                    dark_us += room_us - width
                    width = UNTIL_NEXT_STEP
                steps += [self.step(row, plane, True, dark_us, width)] * (
                    1 << max(0, plane - faint)
                )
        self.next_steps = steps

    def tick(self, _timer: object) -> None:
        at = self.at
        if at < 0:
            return
        try:
            self.gate(self.shut)
            self.play(self.steps[at])
            at += 1
            if at == len(self.steps):
                at = 0
                self.take_picture()
                self.steps = self.next_steps
            self.at = at
        except BaseException as error:
            self.at = -1
            self.timer.stop()
            self.fail(error)

    def halt(self) -> None:
        self.at = -1
        self.timer.stop()
        self.darken()
