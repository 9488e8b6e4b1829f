"""Detection on a matrix, row by row."""

from ..detection.search import Search, check_at_once

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import SupportsIndex

    from .output import Output


class Faults:
    def __init__(self, output: "Output") -> None:
        self.search = Search(output.link, output.layout.rows)
        self._output = output
        self._run_whole = output.link.port.runtime().run_whole
        self._frames = output.layout.frames()

    def find(self, at_once: "SupportsIndex | None") -> "list[tuple[int, int]]":
        most_lit = check_at_once(at_once)
        output = self._output
        paused = output.pause()
        try:
            faulty = self._run_whole(lambda: self.search.find(self._frames, most_lit))
        finally:
            if paused:
                output.resume()
        if not any(faulty):
            return []
        pixels = output.layout.pixels()
        return sorted((x, y) for x, y, row, channel in pixels if channel in faulty[row])
