"""Engines for a picture of one row, which has no need to go dark between its planes.

They only latch frames, and leave OE to the dimmer. So a channel that is on in every plane stays
lit, whatever holds the engine up.
"""

from .. import UnsupportedError
from ..checks import const
from .polled import Polled
from .stepper import UNTIL_NEXT_STEP, LatchGate
from .timer import TimerEngine

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..ports.interface import Pwm
    from . import Scan
    from .engine import Engine
    from .stepper import Step

_PWM_HZ = const(20_000)  # a slower one would beat with the planes
_TOO_MANY = const(1_000_000)  # ticks, so that they are never chosen


def latched_engine(scan: "Scan", name: "str | None") -> "Engine":
    if name == "thread":
        from .thread import LatchedThread

        return LatchedThread(scan)
    return LatchedTimer(scan) if name else LatchedPolled(scan)


class Constant:
    """The channels that are on in every plane."""

    def __init__(self, size: int) -> None:
        self.frame = bytearray(size)
        self.planes_alike = True  # no other channel is on at all

    def find(self, packed: bytearray) -> bool:
        """Returns whether they have changed."""
        size = len(self.frame)
        frame = packed[:size]
        for at in range(size, len(packed)):
            frame[at % size] &= packed[at]
        self.planes_alike = bytes(frame) * (len(packed) // size) == packed
        changed = frame != self.frame
        self.frame[:] = frame
        return changed


class Light:
    """OE, while an engine only latches."""

    def __init__(self, engine: "Engine") -> None:
        self._engine = engine
        self._hastened: tuple[Pwm, int] | None = None  # with its frequency before

    def follow(self) -> None:
        """Follow the driver's brightness: by PWM or, without that, by the planes."""
        engine = self._engine
        port, dimmer = engine.port, engine.scan.link.dimmer
        share = dimmer.brightness if dimmer else 1
        if dimmer and 0 < share < 1:
            try:
                pwm = dimmer.get_pwm()
                if pwm.own and not self._hastened and engine.name != "thread":  # a Pi's cannot
                    self._hastened = pwm, pwm.hz
                    pwm.hz = _PWM_HZ
                dimmer.resume()
                engine.scan.shade(engine, 1)
                return
            except UnsupportedError:
                dimmer.suspend()
        if port.oe:
            port.oe(not share)
        engine.scan.shade(engine, share)

    def end(self) -> None:
        """Zeros are latched by now."""
        engine = self._engine
        engine.brightness = None  # so that the next start lights OE again
        if engine.scan.link.dimmer:
            engine.scan.link.dimmer.suspend()
        if self._hastened:
            pwm, hz = self._hastened
            pwm.hz = hz
            self._hastened = None


class LatchedPolled(Polled):
    def __init__(self, scan: "Scan") -> None:
        super().__init__(scan)
        self.constant = Constant(self.planes.size)
        self.light = Light(self)

    def make_gate(self) -> LatchGate:
        return LatchGate(self.scan, self.constant.frame)

    def stays_lit(self) -> bool:
        return True

    def take_brightness(self) -> None:
        if self.brightness is None:
            self.dim()
        self.light.follow()

    def load(self) -> None:
        super().load()
        if self.constant.find(self.packed) and not self.name:  # a thread has the wires to itself
            self.port.send(self.constant.frame)

    def refresh(self) -> None:
        if not (self.constant.planes_alike or self.busy):
            self.one_pass()

    def one_pass(self) -> None:
        try:
            self.swap_in_picture()
            for step in self.steps:
                self.gate.play(step)
        except BaseException:
            self.gate.shut()
            raise

    def halt(self) -> None:
        super().halt()
        self.constant.find(bytearray(self.port.blank))
        self.light.end()


class LatchedTimer(TimerEngine):
    """A plane stays latched for its whole tick. The top plane fills up those of the faint ones."""

    gate: "_TickGate"

    def __init__(self, scan: "Scan") -> None:
        super().__init__(scan)
        self.constant = Constant(self.planes.size)
        self.light = Light(self)

    def make_gate(self) -> LatchGate:
        return LatchGate(self.scan, self.constant.frame)

    def connect(self) -> None:
        super().connect()
        self.gate = _TickGate(self.scan, self.frame(0, self.planes.bits - 1))

    def row_ticks(self, whole: int, faint: int) -> int:
        top = 1 << whole - 1
        return 2 * top - (not faint) if faint - 1 <= top else _TOO_MANY

    def lit_us(self, tick_us: int) -> int:
        return tick_us

    def tick_step(self, row: int, plane: int, width_us: int, period_us: int) -> "Step":
        width_us = width_us if plane < self.faint else UNTIL_NEXT_STEP
        return self.step(row, self.frame(row, plane), False, 0, width_us)

    def take_brightness(self) -> None:
        if self.brightness is None:
            self.dim()
            del self.steps[len(self.steps) - max(0, self.faint - 1) :]  # the time that it gains
        self.light.follow()

    def load(self) -> None:
        super().load()
        try:
            if self.constant.find(self.packed) or self.constant.planes_alike:
                self.gate.held = True
                self.swap_in_picture()
                # Now, since the program may be about to block the ticks.
                self.port.send(self.constant.frame)
        finally:
            self.gate.held = self.constant.planes_alike

    def halt(self) -> None:
        super().halt()
        self.constant.find(bytearray(self.port.blank))
        self.light.end()


class _TickGate(LatchGate):
    held = False  # the program is at the wires, or all planes are alike

    def play(self, step: "Step") -> None:
        if not self.held:
            super().play(step)

    def shut(self) -> None:
        """The next plane takes over with no gap."""
