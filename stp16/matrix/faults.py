"""Detection on a matrix, row by row."""

from ..detection.search import Search, check_at_once

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import SupportsIndex

    from .output import Output


class Faults:
    def __init__(self, output: "Output") -> None:
        layout = output.layout
        self.search = Search(output.link.leds, layout.rows)
        self._output = output
        self._run_whole = output.link.port.runtime().run_whole
        self._frames = [layout.frame(row) for row in range(layout.rows.count)]

    def find(self, at_once: "SupportsIndex | None") -> "list[tuple[int, int, str]]":
        """The faulty LEDs, sorted, as Layout.led() names them."""
        most_lit = check_at_once(at_once)
        output = self._output
        paused = output.pause()
        try:
            faulty = self._run_whole(lambda: self.search.find(self._frames, most_lit))
        finally:
            if paused:
                output.resume()
        leds = (output.layout.led(row, each) for row, found in enumerate(faulty) for each in found)
        return sorted(led for led in leds if led)
