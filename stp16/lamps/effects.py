"""A lamp's level as time passes. It is all in small integers, so that it allocates nothing."""

from ..checks import const, fraction, whole

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsFloat, SupportsIndex

OVER = -1  # in place of a level
_ENDLESS = const(-1)
_TICKS_MASK = const((1 << 29) - 1)
_LONGEST_STEP_MS = const(500_000)  # in microseconds, two of these still make a small integer


class Effect:
    """A period's first part goes from `start` by `rise`, and its second from `fall` to 0."""

    start = rise = fall = 0
    per_ms = 1000  # times are in microseconds, so that a period such as 1/3 s does not drift
    left = _ENDLESS  # the periods that a counted effect has still to run
    delay = 0  # behind the others of its period

    def __init__(
        self, first: float, second: float, n: "SupportsIndex | None", phase: "SupportsFloat" = 0
    ) -> None:
        if first + second < 0.001:
            raise ValueError("the period is %g s: give at least 0.001 in all" % (first + second))
        if 1000 * (first + second) > _LONGEST_STEP_MS:
            self.per_ms = 1
        self.first = round(1000 * self.per_ms * first)
        self.period = round(1000 * self.per_ms * (first + second))
        if n is not None:
            self.left = whole("n", n, 0, 1_000_000_000)
        if fraction("phase", phase):
            self.delay = round(self.period * fraction("phase", phase)) % self.period

    def begin(self, now: int, others: "list[Effect | None]") -> None:
        """An endless effect falls into step with any other of its period."""
        self.then, self.at = now, -self.delay
        if self.left == _ENDLESS:
            for other in others:
                alike = other and other.period == self.period and other.per_ms == self.per_ms
                if other and alike and other.left == _ENDLESS:
                    self.then, self.at = other.then, other.at + other.delay - self.delay
                    break
            self.at %= self.period

    def advance(self, now: int) -> int:
        """The level at this reading of the clock, or OVER."""
        ms = (now - self.then) & _TICKS_MASK
        if ms > _TICKS_MASK - _LONGEST_STEP_MS:  # a callback began it just after that reading
            ms, now = 0, self.then
        while ms > _LONGEST_STEP_MS:
            self.advance((self.then + _LONGEST_STEP_MS) & _TICKS_MASK)
            ms -= _LONGEST_STEP_MS
        at = self.at + ms * self.per_ms
        first, period = self.first, self.period
        if at >= period:
            if self.left > 0:
                self.left = max(0, self.left - at // period)
            at %= period
        self.then, self.at = now, at
        if not self.left:
            return OVER
        if at < 0:
            return 0
        # Dividing by a 256th of a part tells how far it has come, from 0 to 255.
        if at < first:
            return self.start + (self.rise * (at // ((first >> 8) + 1)) >> 8)
        return self.fall and self.fall - (at - first) // ((period - first >> 8) + 1)


class Blink(Effect):
    start = 255


class Pulse(Effect):
    rise, fall = 256, 255


class Fade(Effect):
    def __init__(self, start: int, end: int, seconds: float) -> None:
        super().__init__(seconds, 0, 1)
        self.start = start
        self.rise = end - start
