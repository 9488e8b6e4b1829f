"""Single LEDs that dim, blink and fade. A lamp's level is its value, from 0 to 255."""

from ..channels import distinct, position
from ..checks import const, fraction, number, truth, whole
from ..display import Display, check_engine, put, switch_off
from ..driver import link_of
from .effects import Blink, Effect, Fade, move

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import SupportsFloat, SupportsIndex, TypeAlias

    from ..driver import STP16
    from ..link import Link
    from .dimmed import Dimmed

    _Output: TypeAlias = "_Switched | Dimmed"


class Lamps(Display):
    """Single LEDs, each with its own brightness. Call update() often while any blinks or fades.

    leds: The STP16 that drives them.
    channels: The channel of each lamp. By default, all. The others stay with the driver.
    bits: 1 for on and off, or up to 16. By default, the most that do not flicker.
    gamma: A value v gives v ** gamma of full light.
    """

    def __init__(
        self,
        leds: "STP16",
        *,
        channels: "Iterable[SupportsIndex] | None" = None,
        bits: "SupportsIndex | None" = None,
        gamma: "SupportsFloat" = 2.2,
    ) -> None:
        self._link = link = link_of(leds)
        super().__init__(leds)
        if channels is None:
            channels = (link.steady and link.steady.listed()) or range(len(leds))
        self._channels = wired = distinct(channels, len(leds))
        if link.steady:
            link.steady.check_free(wired)
        if not wired:
            raise ValueError("channels is empty: give at least one")
        depth = None if bits is None else whole("bits", bits, 1, 16)
        curve = number("gamma", gamma, 0.1, 10, "where 1 is linear")
        self._values = [0.0] * len(wired)  # where an effect runs, that at its end
        self._effects: list[Effect | None] = [None] * len(wired)
        self._levels = bytearray(len(wired))
        self._sent = b""  # the levels that were last shown
        self._ticks_ms = link.port.ms_counter()
        self._test = self._closed = self._stopped = self._moving = False
        self._output: _Output = _Switched(link, wired, self._effects)
        if depth != 1:
            from .dimmed import Dimmed

            dimmed = Dimmed(link, wired, depth, curve)
            try:
                if dimmed.begin():
                    self._output = dimmed
                    return
            except BaseException:  # Ctrl-C must not leave an engine that nobody can stop
                dimmed.close()
                raise
        self._show()

    def __repr__(self) -> str:
        from ..channel_maps import spans

        state = "deinitialised" if self._closed else "%d bit(s)" % self.bits
        return "<Lamps, %s, channels %s>" % (state, spans(self._channels))

    def __len__(self) -> int:
        return len(self._channels)

    def __iter__(self) -> "Iterator[Lamp]":
        for index in range(len(self)):
            yield Lamp(self, index)

    def __getitem__(self, index: "SupportsIndex") -> "Lamp":
        return Lamp(self, position("lamp", index, len(self)))

    def __setitem__(self, index: "SupportsIndex", value: "SupportsFloat") -> None:
        self[index].value = value

    @property
    def bits(self) -> int:
        """The depth of a lamp's brightness. With 1, any value above 0 is fully on."""
        return self._output.bits

    @property
    def engine(self) -> "str | None":
        """The name of what dims the lamps in the background, or None."""
        return self._output.engine_name()

    @property
    def test(self) -> bool:
        """While True, every lamp is fully on. Values and effects go on underneath."""
        return self._test

    @test.setter
    def test(self, on: object) -> None:
        self._check_change()
        self._test = truth("test", on)
        self._show()

    def fill(self, value: "SupportsFloat") -> None:
        """Set every lamp, and end all effects."""
        set_lamps(self, range(len(self)), [fraction("value", value)] * len(self))

    def update(self) -> bool:
        """Move the effects on by the clock. Returns whether any still runs."""
        self._check_open()
        running = self._move_on()
        if not (self._stopped or self._moving):
            self._output.refresh()
        return running

    def start(self, engine: "str | None" = None) -> None:
        """Light the lamps again after stop(), or change to the engine that is named."""
        self._check_open()
        check_engine(engine)
        self._output.start(engine)
        self._stopped = False
        self._show()

    def stop(self) -> None:
        """Go dark until start(). Values and effects go on underneath."""
        if not self._closed:
            self._stopped = True
            self._output.stop()

    def detect(self, *, at_once: "SupportsIndex | None" = None) -> "list[int]":
        """The indices of the faulty lamps, sorted."""
        self._check_open()
        faulty = self._link.leds.detect(self._channels, at_once=at_once)
        return [index for index, channel in enumerate(self._channels) if channel in faulty]

    def deinit(self) -> None:
        """Go dark for good. The driver stays usable, and its other channels keep their state."""
        self._stopped = True
        try:
            if not self._closed:
                self._output.close()
        except KeyboardInterrupt:
            self._output.close()
            raise
        finally:
            self._closed = True

    def __enter__(self) -> "Lamps":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def _check_open(self) -> None:
        if self._closed:
            raise ValueError("these lamps were deinitialised: make new ones")
        self._link.check_open()

    def _check_change(self) -> None:
        """What _show() would refuse must change nothing."""
        self._check_open()
        if not self._stopped:
            self._output.check()

    def _begin(self, index: int, effect: Effect, end: float) -> None:
        self._check_change()
        effect.begin(self._ticks_ms(), self._effects)
        self._effects[index] = effect
        self._values[index] = end
        self._move_on()

    def _move_on(self) -> bool:
        if self._moving:  # this is a callback, and it has landed in the program's own call
            return True
        try:
            self._moving = True
            running = move(self._effects, self._levels, self._ticks_ms())
            if self._levels != self._sent and not self._test:
                self._show()
        finally:
            self._moving = False
        return running

    def _show(self) -> None:
        if not self._stopped:
            levels = bytes(self._levels)
            self._output.show(b"\xff" * len(self) if self._test else self._levels)
            self._sent = levels
            if self._stopped:  # by a callback, just now
                self._output.stop()


class Lamp:
    """One of some Lamps. Its value is from 0 for off to 1 for fully on, and times are seconds."""

    def __init__(self, lamps: Lamps, index: int) -> None:
        self._lamps = lamps
        self._index = index

    def __repr__(self) -> str:
        return "<Lamp %d at %g>" % (self._index, self.value)

    @property
    def value(self) -> float:
        """Setting it ends the lamp's effect, and shows at once."""
        lamps, index = self._lamps, self._index
        return lamps._levels[index] / 255 if lamps._effects[index] else lamps._values[index]

    @value.setter
    def value(self, value: "SupportsFloat") -> None:
        set_lamps(self._lamps, [self._index], [fraction("value", value)])

    def on(self) -> None:
        """Light it fully."""
        self.value = 1

    def off(self) -> None:
        """Turn it off."""
        self.value = 0

    def toggle(self) -> None:
        """Turn it off if it gives any light, or else fully on."""
        self.value = not self.value

    def blink(
        self,
        on_time: "SupportsFloat" = 1,
        off_time: "SupportsFloat" = 1,
        *,
        n: "SupportsIndex | None" = None,
        phase: "SupportsFloat" = 0,
    ) -> None:
        """Blink for ever, or `n` times. `phase` delays it by a fraction of the period."""
        blink = Blink(_time("on_time", on_time), _time("off_time", off_time), n, phase)
        self._lamps._begin(self._index, blink, 0.0)

    def pulse(
        self,
        fade_in_time: "SupportsFloat" = 1,
        fade_out_time: "SupportsFloat" = 1,
        *,
        n: "SupportsIndex | None" = None,
    ) -> None:
        """Fade in and out for ever, or `n` times."""
        pulse = Effect(
            _time("fade_in_time", fade_in_time), _time("fade_out_time", fade_out_time), n
        )
        self._lamps._begin(self._index, pulse, 0.0)

    def fade(self, value: "SupportsFloat", seconds: "SupportsFloat") -> None:
        """Go from the present value to this one, and stay there."""
        end, time = fraction("value", value), _time("seconds", seconds)
        running = self._lamps._effects[self._index]
        if time < 0.001 or (not running and self.value == end):
            self.value = end
            return
        fade = Fade(_level(self.value), _level(end), time)
        # A loop may ask for the same fade again and again.
        if not (type(running) is Fade and (running.end, running.period) == (fade.end, fade.period)):
            self._lamps._begin(self._index, fade, end)


def set_lamps(lamps: Lamps, indices: "Iterable[int]", values: "Iterable[float]") -> None:
    """End the effects of these lamps, and show their values together. Bar and Pixels use it too."""
    lamps._check_change()
    for index, value in zip(indices, values):
        lamps._effects[index] = None
        lamps._values[index] = value
        lamps._levels[index] = _level(value)
    lamps._show()


def link_behind(lamps: Lamps) -> "Link":
    """For Bar and Pixels. It raises whatever set_lamps() would."""
    if not isinstance(lamps, Lamps):
        raise TypeError("%r is not a driver: pass an STP16 or Lamps" % (lamps,))
    lamps._check_change()
    return lamps._link


def _level(value: float) -> int:
    return max(1, round(255 * value)) if value else 0


def _time(name: str, seconds: "SupportsFloat") -> float:
    return number(name, seconds, 0, 100_000, "in seconds")


class _Switched:
    """Lamps that are on or off, in the driver's own frame. Dimmed describes the methods."""

    bits = 1

    def __init__(self, link: "Link", channels: "list[int]", effects: "list[Effect | None]") -> None:
        self._link = link
        self._channels = channels
        self._effects = effects
        self._own = self._frame(b"\xff" * len(channels))

    def check(self) -> None:
        self._link.edit(self._own)

    def show(self, levels: "bytes | bytearray") -> None:
        self.check()
        put(self._link, self._own, self._frame(levels))
        self._link.show(draft=False)

    def _frame(self, levels: "bytes | bytearray") -> bytearray:
        lit = bytearray(self._link.size)
        for channel, level, effect in zip(self._channels, levels, self._effects):
            if level > (effect.too_faint if effect else 0):
                lit[~(channel >> 3)] |= 1 << (channel & 7)
        return lit

    def stop(self) -> None:
        switch_off(self._link, self._own)

    close = stop

    def engine_name(self) -> None:
        return None

    def start(self, engine: "str | None") -> None:
        self.check()

    def refresh(self) -> None:
        """They need no passes."""
