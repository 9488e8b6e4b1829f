"""Someone who answers find_wiring()'s questions, and knows only what the simulated LEDs show."""

import builtins
from unittest import mock

from rigs.bench import glowing
from stp16 import STP16, Matrix, RowChannels, RowDecoder, RowPins, Segments
from stp16.selftest import find_wiring
from stp16.sim import Chain, MicroPythonBoard, Panel


def as_pixel(x, y):
    return f"{x} {y}"


def as_segment(x, y):
    """Digits are simulated as a panel with a line for each digit."""
    return f"{y} {'abcdefg.'[x]}"


class Person:
    """look() gives the places that are lit. `slips` has what to type for some questions instead."""

    def __init__(self, look, words=as_pixel, slips=None):
        self.look, self.words, self.slips = look, words, slips or {}
        self.questions = 0

    def __call__(self, _prompt=""):
        self.questions += 1
        assert self.questions < 3000, "it asks for ever"
        lit = self.look()
        answer = "many" if len(lit) > 1 else self.words(*lit[0]) if lit else "none"
        slip = self.slips.get(self.questions, answer)
        if isinstance(slip, type):
            raise slip
        return slip(answer) if callable(slip) else slip

    def find_wiring(self, display):
        with mock.patch.object(builtins, "input", self):
            return find_wiring(display)


def made_by(source, leds, rows=None, pins=None):
    names = {"leds": leds, "rows": rows, "pins": pins}
    exec(source, names)
    return names["display"]


class Unknown:
    """A panel that `place` wires, as a pixel_map would, and the plain display that a user makes."""

    def __init__(self, size, place, kind=None, *, board=MicroPythonBoard, channels=None, **chain):
        """`kind` is None, "pins", "active low", "decoder" or "channels"."""
        self.size = width, height = size
        self.places = [(x, y) for x in range(width) for y in range(height) if place(x, y)]
        self.scanned = 1 + max(place(*each)[0] for each in self.places)
        self.channels = channels or 1 + max(place(*each)[1] for each in self.places)
        switches = list(range(self.channels, self.channels + self.scanned * (kind == "channels")))
        self.chain = Chain((self.channels + len(switches) + 15) // 16, **chain)
        self.board = board(self.chain)
        high = kind != "active low"
        self.panel = Panel(
            self.chain,
            *size,
            kind if high else "pins",
            active_high=high,
            pixel_map=place,
            row_channels=switches or None,
        )
        self.leds = STP16(**self.board.pins(), chips=self.chain.chips, part="STP16DPS05")
        self.pins = self.panel.row_pins(self.board)
        self.rows = None
        if kind == "decoder":
            self.rows = RowDecoder(self.pins)
        elif kind:
            self.rows = RowChannels(switches) if switches else RowPins(self.pins, high)
        self.dead = set()

    def matrix(self):
        return Matrix(self.leds, self.channels, self.scanned, rows=self.rows)

    def digits(self, **options):
        return Segments(self.leds, self.size[1], rows=self.rows, **options)

    def kill(self, *places):
        for place in places:
            self.panel.break_led(*place)
            self.dead.add(place)

    def look(self):
        self.chain.sleep(1e-5)
        return glowing(self.panel.shares(0.01 if self.rows else 1e-5))

    def solve(self, display, **slips):
        """Answer the questions, and check the source in every pixel. Returns the source."""
        digits = isinstance(display, Segments)
        self.person = Person(self.look, as_segment if digits else as_pixel, **slips)
        source = self.person.find_wiring(display)
        assert not self.look(), "it must end dark"
        display.deinit()
        with made_by(source, self.leds, self.rows, self.pins) as made:
            assert digits or (made.width, made.height) == self.size, source
            self.check(made, source)
        return source

    def check(self, display, source):
        for lit in telling_pictures(self.places):
            draw(display, lit, self.size)
            if not self.leds.auto_write:
                self.leds.show()
            self.chain.sleep(1e-5)
            self.panel.reset_meter()
            display.refresh()
            self.chain.sleep(1e-5)
            assert glowing(self.panel.lit_ns()) == sorted(set(lit) - self.dead), source


def telling_pictures(places):
    """A few pictures, in which no two places are lit alike. So they check every pixel."""
    return [
        [place for number, place in enumerate(places, 1) if number >> bit & 1]
        for bit in range(len(places).bit_length())
    ]


def draw(display, places, size):
    if isinstance(display, Segments):
        for digit in range(size[1]):
            display.set_digit_raw(digit, sum(1 << x for x, y in places if y == digit))
    else:
        display.fill(0)
        for place in places:
            display[place] = 1
        display.show()
