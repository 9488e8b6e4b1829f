"""A lamp's level as time passes. It is all in small integers, so that it allocates nothing."""

from ..checks import const, fraction, whole

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsFloat, SupportsIndex

_ENDLESS = const(-1)
_TICKS_MASK = const(0x1FFFFFFF)
_LONG_MS = const(4_000_000)  # 255 times as many are no small integer


def move(effects: "list[Effect | None]", levels: bytearray, now: int) -> bool:
    """Set the levels for this reading of the clock. Returns whether any effect still runs."""
    running = False
    for index in range(len(effects)):
        effect = effects[index]
        if effect:
            at = (now - effect.then) & _TICKS_MASK
            if at >= effect.period:
                at = effect.turn_over(at)
                if not effect.left and effects[index] is effect:
                    effects[index] = None
                    levels[index] = effect.end
                    continue
            running = True
            level = effect.level(at)
            if effects[index] is effect:  # a callback may have just set the lamp
                levels[index] = level
    return running


class Effect:
    """Its period has two parts, and began at the tick `then`. Times are in milliseconds."""

    then = 0
    too_faint = 127  # for one bit to show, so that a pulse becomes a blink there
    left = _ENDLESS  # the periods that a counted effect has still to run
    end = 0  # its level after those
    delay = 0  # behind the others of its period
    # What a period such as 1/3 s has beyond whole milliseconds, and the sum of that so far.
    extra_us = carry_us = 0

    def __init__(
        self, first: float, second: float, n: "SupportsIndex | None", phase: "SupportsFloat" = 0
    ) -> None:
        period_us = round((first + second) % 1 * 1e6)
        self.first = round(1000 * first)
        self.period = 1000 * int(first + second) + period_us // 1000
        if not self.period:
            raise ValueError("the period is %g s: give at least 0.001 in all" % (first + second))
        if period_us % 1000:
            self.extra_us = period_us % 1000
        if n is not None:
            self.left = whole("n", n, 0, 1_000_000_000)
        if fraction("phase", phase) and self.left:
            self.delay = round(self.period * fraction("phase", phase))

    def begin(self, now: int, others: "list[Effect | None]") -> None:
        """An endless effect falls into step with any other of its period."""
        shift = self.delay
        if self.left == _ENDLESS:
            for other in others:
                if other and (other.left, other.period) == (_ENDLESS, self.period):
                    now, shift = other.then, shift - other.delay
                    if self.extra_us:
                        self.carry_us = other.carry_us
                    break
        if not self.left or (self.left == _ENDLESS and shift > 0):
            shift -= self.period
        self.then = (now + shift) & _TICKS_MASK

    def turn_over(self, at: int) -> int:
        """Leave whole periods behind. Returns the time in the present one, negative before it."""
        if at > _TICKS_MASK >> 1:
            return at - _TICKS_MASK - 1
        while at >= self.period and self.left:
            laps = min(max(1, at // (self.period + 1)), 1_000_000)
            ms = laps * self.period
            if self.extra_us:
                self.carry_us += laps * self.extra_us
                ms += self.carry_us // 1000
                self.carry_us %= 1000
            if self.left > 0:
                self.left = max(0, self.left - laps)
            self.then = (self.then + ms) & _TICKS_MASK
            at -= ms
        return at

    def level(self, at: int) -> int:
        """Up in the first part, and down in the second."""
        part = self.first
        if at >= part:
            at, part = self.period - at, self.period - part
        if at <= 0:
            return 0
        return 255 * at // part if part < _LONG_MS else at // (part // 255 + 1)


class Blink(Effect):
    def level(self, at: int) -> int:
        return 255 if 0 <= at < self.first else 0


class Fade(Effect):
    too_faint = 0

    def __init__(self, start: int, end: int, seconds: float) -> None:
        super().__init__(seconds, 0, 1)
        self.first = self.period
        self.start = start
        self.end = end

    def level(self, at: int) -> int:
        return self.start + (self.end - self.start) * Effect.level(self, at) // 255
