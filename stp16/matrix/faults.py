"""Detection on a matrix, row by row. It reads the layout backwards: which LED hangs where."""

from .. import WiringError
from ..checks import const
from ..detection.search import Search, check_at_once
from ..frames import channels_in
from ..rows import Selector

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import SupportsIndex

    from ..driver import STP16
    from . import Output
    from .layout import Layout

_SAMPLES = const(8)  # columns that are tried with every row off


def detect(
    output: "Output", at_once: "SupportsIndex | None"
) -> "list[tuple[int, int]] | list[tuple[int, int, str]]":
    faulty = faults_of(output).find(at_once)
    return faulty if output.layout.order else [(x, y) for x, y, _ in faulty]


def faults_of(output: "Output") -> "Faults":
    output.check_open()
    output.faults = output.faults or Faults(output)
    return output.faults


class Faults:
    def __init__(self, output: "Output") -> None:
        layout = output.layout
        rows = layout.rows or Selector(None, 1, layout.count)
        self.search = RowSearch(output.link.leds, rows, channels_in(layout.own))
        self._output = output
        self._run_whole = output.link.port.runtime().run_whole
        self._frames = [row_frame(layout, row) for row in range(rows.count)]

    def find(self, at_once: "SupportsIndex | None") -> "list[tuple[int, int, str]]":
        """The faulty LEDs, sorted, as led_at() names them."""
        most_lit = check_at_once(at_once)
        output = self._output
        paused = output.pause()
        try:
            faulty = self._run_whole(lambda: self.search.find(self._frames, most_lit))
        finally:
            if paused:
                output.resume()
        layout = output.layout
        leds = (led_at(layout, row, each) for row, found in enumerate(faulty) for each in found)
        return sorted(led for led in leds if led)


class RowSearch(Search):
    """A row that is on out of turn feeds its columns, and so hides the other rows' open LEDs."""

    def __init__(self, leds: "STP16", rows: Selector, columns: "list[int]") -> None:
        super().__init__(leds, rows)
        self._rows = rows
        self._columns = columns[:: (len(columns) + _SAMPLES - 1) // _SAMPLES]

    def begin(self, at_once: "int | None") -> None:
        super().begin(at_once)
        rows = self._rows
        if rows.channels or (rows.pins and rows.stay_off):  # a decoder always has a row on
            fed = self._conducting(self._columns, at_once, 1)
            cause = fed and self._why_fed(fed, at_once)
            if cause:
                self.probe.check_wires()
                raise WiringError("LEDs conduct while every row should be off: " + cause)

    def _why_fed(self, fed: "list[int]", at_once: "int | None") -> "str | None":
        rows = self._rows
        fed = self._conducting(fed, at_once, 3)
        if fed and rows.pins and not rows.decoded:
            for output, level in zip(rows.outputs, rows.rest):
                output(not level)
            still_fed = self._conducting(fed, at_once, 3)
            rows.deselect()
            if not still_fed:
                return "the rows work the other way round, so pass active_high=%s" % rows.rest[0]
        if 2 * len(fed) <= len(self._columns):  # a short feeds one column, and a row most of them
            return None
        cause = "a row is stuck on, so check each row's switch and its wire"
        if rows.channels:
            return cause + ". A row must be on only while its channel is"
        return cause + ", and that off= selects no row" * rows.decoded

    def _conducting(self, columns: "list[int]", at_once: "int | None", times: int) -> "list[int]":
        """Those that carry their current in most of so many measurements."""
        faults = self.tally(columns, at_once or _SAMPLES, times)
        return [column for column in columns if 2 * faults.get(column, 0) < times]


def led_at(layout: "Layout", row: int, channel: int) -> "tuple[int, int, str] | None":
    """The picture's x and y of the LED there, if there is one, and its colour or ""."""
    cell = layout.sources[(row + 1) * layout.count - 1 - channel]
    if cell >= layout.dark:
        return None
    y, rest = divmod(cell, layout.per_line)
    x, color = divmod(rest, layout.per_pixel)
    return x, y, layout.order and "RGB"[color]


def all_leds(layout: "Layout") -> "Iterator[tuple[tuple[int, int, str], int, int]]":
    """Each LED as led_at() names it, with its row and its channel."""
    for row in range(len(layout.sources) // layout.count):
        for channel in range(layout.count):
            led = led_at(layout, row, channel)
            if led:
                yield led, row, channel


def row_frame(layout: "Layout", row: int) -> bytearray:
    """A frame with all of a row's LEDs on."""
    frame = bytearray(layout.count // 8)
    first = row * layout.count
    for at in range(layout.count):
        if layout.sources[first + at] < layout.dark:
            frame[at >> 3] |= 128 >> (at & 7)
    return frame
