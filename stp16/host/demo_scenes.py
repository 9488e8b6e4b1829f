"""What the demo does: the driver runs a simulated matrix, and the panel's meter is read."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from .. import STP16
from ..matrix import Matrix
from ..rows import RowPins
from ..sim import Chain, Panel
from .picture import Picture, seen_levels

WIDTH, HEIGHT = 32, 8
PART = "STP16DPS05"
CHIPS = WIDTH // 16

_FRAME_SECONDS = 0.04
_MOST_SCROLL_FRAMES = 150
_FASTEST_SCROLL = 2  # pixels a frame; any faster cannot be read
_FADE_FRAMES = 45
_WAVE_FRAMES = 25
_GREY_BITS = 8


@dataclass(frozen=True)
class Step:
    """One frame. It sets all that it needs, so the steps before it may be left out."""

    caption: str
    draw: Callable[[], None]
    seconds: float = _FRAME_SECONDS
    still: bool = False  # one of the few that tell the story without animation


class Stage:
    """A multiplexed matrix with broken LEDs, and the driver on its pins."""

    def __init__(self, faults: Iterable[tuple[int, int, str]]) -> None:
        self._chain = Chain(CHIPS, PART)
        self.panel = Panel(self._chain, WIDTH, HEIGHT, rows="pins")
        for x, y, fault in faults:
            self.panel.break_led(x, y, fault)
        self._leds = STP16(**self._chain.pins(), chips=CHIPS, part=PART)
        self._matrices = {
            bits: Matrix(self._leds, WIDTH, HEIGHT, rows=RowPins(self.panel.row_pins()), bits=bits)
            for bits in (1, _GREY_BITS)
        }
        self._matrix = self._matrices[1]
        self.found: list[tuple[int, int]] = []

    def steps(self, text: str) -> Iterator[Step]:
        shown = self._shorten(text)
        length = self._length(shown)
        last_x = min((WIDTH - length) // 2, WIDTH - length - 3)
        stride = math.ceil((WIDTH - last_x) / _MOST_SCROLL_FRAMES)
        places = range(last_x, WIDTH, stride)[::-1]
        still_x = next((x for x in places if x < stride), last_x)
        caption = "1/4 Scrolling text" + ("" if shown == text else ", cut short to fit the time")
        for x in places:
            yield Step(caption, partial(self._text, shown, x, 1), still=x == still_x)

        for frame in range(_FADE_FRAMES):
            brightness = round(math.cos(math.pi * frame / (_FADE_FRAMES - 1)) ** 2, 2)
            yield Step(
                f"2/4 Fading: brightness = {brightness:.2f}",
                partial(self._text, shown, last_x, brightness),
                still=frame == _FADE_FRAMES // 3,
            )

        for frame in range(_WAVE_FRAMES):
            yield Step(
                f"3/4 Greyscale: {_GREY_BITS} bits, from pulses on OE",
                partial(self._wave, frame / _WAVE_FRAMES),
                2 * _FRAME_SECONDS,
                still=frame == 0,
            )

        yield Step("4/4 Finding faults: every LED is switched on", self._all_on, 1)
        yield Step("4/4 Finding faults: matrix.detect() asks the chips", self._detect, 2, True)

    def play(self, step: Step) -> Picture:
        """Draw a step, and see what light one pass of the scan gives."""
        step.draw()
        self._matrix.show()
        clock = self._chain.clock
        start = clock.ns
        self.panel.reset_meter()
        self._matrix.refresh()
        levels = seen_levels(self.panel, self.panel.lit_ns(), clock.ns - start)
        return Picture(levels, step.seconds, step.caption, frozenset(self.found))

    def close(self) -> None:
        self._leds.deinit()

    def _length(self, text: str) -> int:
        return self._matrices[1].text(text, WIDTH)  # off the edge: it only measures

    def _shorten(self, text: str) -> str:
        room = _MOST_SCROLL_FRAMES * _FASTEST_SCROLL - 3
        text = text[:room]
        while self._length(text) > room:
            text = text[:-1]
        return text

    def _begin(self, bits: int, brightness: float) -> Matrix:
        self._matrix = matrix = self._matrices[bits]
        if brightness != self._leds.brightness:
            self._leds.brightness = brightness
        matrix.fill(0)
        return matrix

    def _text(self, text: str, x: int, brightness: float) -> None:
        self._begin(1, brightness).text(text, x)

    def _wave(self, phase: float) -> None:
        matrix = self._begin(_GREY_BITS, 1)
        for y in range(HEIGHT):
            for x in range(WIDTH):
                matrix[x, y] = round(255 * math.sin(math.pi * ((x + y) / WIDTH - phase)) ** 2)

    def _all_on(self) -> None:
        self._begin(1, 1).fill(True)

    def _detect(self) -> None:
        self._all_on()
        self.found = self._matrix.detect()
