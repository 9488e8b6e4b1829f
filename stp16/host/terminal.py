"""Pictures of a panel as text: animated in a terminal, or printed one below the other."""

import os
import shutil
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from .picture import Level, Picture, step

_SHADES = "·░▒▓█"
_ASCII_SHADES = ".:-=+*#@"
_DOT = "●"
_MARK = "X"
_HUES = " RGYBMCW"  # by the bits 1 for red, 2 for green and 4 for blue

_HIDE_CURSOR = "\x1b[?25l"
_SHOW_CURSOR = "\x1b[?25h"
_PLAIN = "\x1b[0m"
_ERASE_BELOW = "\x1b[J"
_ERASE_RIGHT = "\x1b[K"
_ON_BLACK = "\x1b[48;5;16m"
_RED = 196
_DARKEST_GREY, _WHITE = 235, 255  # of the 256 colours
_CUBE = 16  # the first of their 6 x 6 x 6 mixtures
_DARK = 38  # _DARKEST_GREY in true colour


class Terminal:
    def __init__(self, stream: TextIO, height: int) -> None:
        """`height` is the panel's. Animating takes room for it, a caption and the cursor."""
        self._stream = stream
        capable = stream.isatty() and os.environ.get("TERM") != "dumb"
        self.animates = capable and shutil.get_terminal_size().lines >= height + 2
        self._colour = capable and not os.environ.get("NO_COLOR")
        self._true_colour = os.environ.get("COLORTERM") in ("truecolor", "24bit")
        self._shades = _SHADES if self._can_encode(_SHADES) else _ASCII_SHADES
        self._dot = _DOT if self._can_encode(_DOT) else "O"
        self._lines_drawn = 0

    def say(self, text: str) -> None:
        """Print a paragraph."""
        self._write(textwrap.fill(text, _columns()) + "\n")

    def print(self, picture: Picture) -> None:
        """Print a picture that stays."""
        self.say(picture.caption)
        self._write("\n".join(self._rows(picture)) + "\n\n")

    @contextmanager
    def animation(self) -> Iterator[None]:
        """Call draw() within this."""
        try:
            self._write(_HIDE_CURSOR)
            yield
        finally:
            self._write((_PLAIN if self._colour else "") + _SHOW_CURSOR + "\n")

    def draw(self, picture: Picture) -> None:
        """Draw a picture over the last one."""
        lines = [picture.caption[: _columns()], *self._rows(picture)]
        back = f"\r\x1b[{self._lines_drawn}A" if self._lines_drawn else ""
        self._write(back + "".join(line + _ERASE_RIGHT + "\n" for line in lines) + _ERASE_BELOW)
        self._lines_drawn = len(lines)

    def _write(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()

    def _can_encode(self, text: str) -> bool:
        try:
            text.encode(self._stream.encoding or "ascii")
        except UnicodeError:
            return False
        return True

    def _rows(self, picture: Picture) -> list[str]:
        """An LED takes two characters if there is room, else one, else it shares one."""
        width, columns = len(picture.levels[0]), _columns()
        wide = 2 * width <= columns
        sharing = -(-width // columns)
        rows = []
        for y, levels in enumerate(picture.levels):
            cells = "".join(
                self._cell(
                    max(levels[x : x + sharing], key=_peak),
                    any((at, y) in picture.marked for at in range(x, x + sharing)),
                    wide,
                )
                for x in range(0, width, sharing)
            )
            rows.append(_ON_BLACK + cells + _PLAIN if self._colour else cells)
        return rows

    def _cell(self, level: Level, marked: bool, wide: bool) -> str:
        if self._colour:
            ink = f"5;{_RED}" if marked else self._ink(level)
            return f"\x1b[38;{ink}m" + (_MARK if marked else self._dot) + " " * wide
        if marked:
            return _MARK * (1 + wide)
        peak = _peak(level)
        shade = self._shades[step(peak, len(self._shades) - 1)]
        if not peak:
            return shade + " " * wide
        return (_hue(level) if isinstance(level, tuple) else shade) + shade * wide

    def _ink(self, level: Level) -> str:
        """The end of the escape sequence that sets this colour."""
        if not (isinstance(level, tuple) and any(level)):
            return f"5;{_DARKEST_GREY + step(_peak(level), _WHITE - _DARKEST_GREY)}"
        if self._true_colour:
            return "2;" + ";".join(str(_DARK + step(part, 255 - _DARK)) for part in level)
        red, green, blue = (step(part, 5) for part in level)
        return f"5;{_CUBE + 36 * red + 6 * green + blue}"


def _peak(level: Level) -> float:
    return max(level) if isinstance(level, tuple) else level


def _hue(level: tuple[float, ...]) -> str:
    """The letter of the nearest primary or mixed colour, for text that has no colours."""
    return _HUES[sum(1 << at for at, part in enumerate(level) if part > max(level) / 2)]


def _columns() -> int:
    """Some terminals wrap as soon as their last column is written, so it stays empty."""
    return max(1, shutil.get_terminal_size().columns - 1)
