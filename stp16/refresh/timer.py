"""MicroPython: one step for each tick of a timer.

Every tick is dark for equally long, so a plane that is shown for two ticks is exactly twice as
bright. Planes fainter than one tick get a tick each, and a pulse timed by waiting.
"""

from ..checks import const
from .engine import Plan
from .planes import pulse_widths
from .stepper import UNTIL_NEXT_STEP, Stepper

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from . import Scan
    from .stepper import Step

_AIM_HZ = const(126)
_GOOD_HZ = const(100)


class TimerEngine(Stepper):
    name = "timer"
    running = False  # a tick may still arrive after the timer has stopped
    at = 0  # the next step
    hz = 0.0  # passes a second, at full brightness
    tick_us = 0  # likewise
    faint = 0  # how many planes are fainter than one tick
    period_us = 0  # the tick at the present brightness

    def __init__(self, scan: "Scan") -> None:
        super().__init__(scan)
        self.timer = scan.runtime.timer()

    def begin(self) -> None:
        self.connect()
        if not self.hz:
            self.hz, self.tick_us, self.faint = self.choose_tick(self.planes.bits)
        self.check_rate(self.hz)
        self.catch_up()
        self.swap_in_picture()
        self.at = 0
        self.running = True
        self.timer.start(self.period_us, self.tick, self.fail, self.burns())

    def burns(self) -> bool:
        """Whether a row that is meant to have only its turn stays lit if the ticks stop."""
        return self.planes.rows > 1

    def playing(self) -> bool:
        if self.running and not self.busy:
            self.timer.check()
        return super().playing()

    def show(self) -> None:
        super().show()
        if self.error:  # playing() may only just have found it
            self.stop()

    def plan(self, bits: int) -> Plan:
        hz, tick_us, faint = self.choose_tick(bits)
        for_program = self.least_tick_us(True) / tick_us
        return Plan(hz, self.lit_us(tick_us) >> faint, self.shortest_us, for_program)

    def choose_tick(self, bits: int) -> "tuple[float, int, int]":
        """The rate, the tick and the count of faint planes, as few as give a good rate."""
        resolution = self.timer.resolution_us
        shortest = self.whole_tick(max(self.timer.shortest_us, self.least_tick_us(bits > 1)))
        best = (0.0, shortest, 0)
        for faint in range(bits):
            ticks = self.planes.rows * self.row_ticks(bits - faint, faint)
            tick_us = max(shortest, 1_000_000 // _AIM_HZ // ticks // resolution * resolution)
            hz = 1e6 / tick_us / ticks
            fits = self.lit_us(tick_us) >> faint >= self.shortest_us
            if fits and best[0] < min(hz, _GOOD_HZ):
                best = (hz, tick_us, faint)
        return best

    def row_ticks(self, whole: int, faint: int) -> int:
        """For so many planes of whole ticks, and so many fainter ones."""
        return (1 << whole) - 1 + faint

    def lit_us(self, tick_us: int) -> int:
        return tick_us - self.step_us

    def least_tick_us(self, pulsed: bool) -> int:
        """The program needs time too. Where steps wait, sending zeros first counts as well."""
        return 5 * (self.step_us + (self.shut_us if pulsed and self.scan.by_latch else 0)) // 2

    def whole_tick(self, us: int) -> int:
        return us + -us % self.timer.resolution_us

    def dim(self) -> None:
        if self.running:
            self.timer.check()
        if self.error:  # no tick would take the new brightness up
            self.stop()
        faint, brightness = self.faint, self.scan.brightness()
        unit_us = self.lit_us(self.tick_us) >> faint
        slower = self.slowdown()
        period_us = self.whole_tick(int(self.tick_us * slower) + (slower > 1))
        share = brightness * (period_us / self.tick_us)
        widths = pulse_widths(unit_us, faint + 1, share, self.shortest_us)
        steps: list[Step] = []
        for row in range(self.planes.rows):
            for plane in range(self.planes.bits):
                step = self.tick_step(row, plane, widths[min(plane, faint)], period_us)
                steps += [step] * (1 << max(0, plane - faint))
        self.steps = steps
        if self.running and period_us != self.period_us:
            self.retime(period_us)
        self.period_us = period_us
        self.brightness = brightness

    def retime(self, period_us: int) -> None:
        try:
            self.timer.stop()
            self.timer.start(period_us, self.tick, self.fail, self.burns())
        except BaseException:  # Ctrl-C must not leave a row lit with no timer
            self.stop()
            raise

    def tick_step(self, row: int, plane: int, width_us: int, period_us: int) -> "Step":
        spare_us = period_us - self.step_us - width_us - round(self.scan.lost_ns / 1000)
        if spare_us < width_us:  # waiting out the dark part costs less
            return self.step(row, self.frame(row, plane), True, max(0, spare_us), UNTIL_NEXT_STEP)
        return self.step(row, self.frame(row, plane), True, 0, width_us)

    def tick(self) -> None:
        if not self.running:
            return
        gate, steps, at = self.gate, self.steps, self.at
        gate.shut()
        gate.play(steps[at])
        self.at = at = (at + 1) % len(steps)
        if not at:
            self.swap_in_picture()
        if not self.running:  # another thread has stopped it in mid-step
            self.darken()

    def fail(self, error: BaseException) -> None:
        self.running = False
        super().fail(error)
        self.timer.stop()
        if isinstance(error, KeyboardInterrupt):  # it cannot leave a callback
            print("stp16: Ctrl-C stopped only the display: press it again to stop the program")

    def halt(self) -> None:
        self.running = False
        self.timer.stop()
        self.darken()
