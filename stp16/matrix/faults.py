"""Detection on a matrix, row by row."""

from ..checks import const
from ..detection.search import Search, check_at_once
from ..rows import Selector
from .leds import led_at, row_frame

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsIndex

    from .output import Output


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
        self.search = Search(output.link.leds, rows)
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
