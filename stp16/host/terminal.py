"""Pictures of a panel as text: animated in a terminal, or printed one below the other."""

import os
import shutil
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from .picture import Picture

_SHADES = "·░▒▓█"
_ASCII_SHADES = ".:-=+*#@"
_DOT = "●"
_MARK = "X"

_HIDE_CURSOR = "\x1b[?25l"
_SHOW_CURSOR = "\x1b[?25h"
_PLAIN = "\x1b[0m"
_ERASE_BELOW = "\x1b[J"
_ERASE_RIGHT = "\x1b[K"
_ON_BLACK = "\x1b[48;5;16m"
_RED = 196
_DARKEST_GREY, _WHITE = 235, 255  # of the 256 colours


class Terminal:
    def __init__(self, stream: TextIO, height: int) -> None:
        """`height` is the panel's. Animating takes room for it, a caption and the cursor."""
        self._stream = stream
        capable = stream.isatty() and os.environ.get("TERM") != "dumb"
        self.animates = capable and shutil.get_terminal_size().lines >= height + 2
        self._colour = capable and not os.environ.get("NO_COLOR")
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
                    max(levels[x : x + sharing]),
                    any((at, y) in picture.marked for at in range(x, x + sharing)),
                    wide,
                )
                for x in range(0, width, sharing)
            )
            rows.append(_ON_BLACK + cells + _PLAIN if self._colour else cells)
        return rows

    def _cell(self, level: float, marked: bool, wide: bool) -> str:
        if self._colour:
            colour = _RED if marked else _DARKEST_GREY + _step(level, _WHITE - _DARKEST_GREY)
            return f"\x1b[38;5;{colour}m" + (_MARK if marked else self._dot) + " " * wide
        shade = _MARK if marked else self._shades[_step(level, len(self._shades) - 1)]
        return shade + (shade if marked or level else " ") * wide


def _step(level: float, top: int) -> int:
    """0 to `top`. Only a dark LED gets 0."""
    return max(1, round(level * top)) if level else 0


def _columns() -> int:
    """Some terminals wrap as soon as their last column is written, so it stays empty."""
    return max(1, shutil.get_terminal_size().columns - 1)
