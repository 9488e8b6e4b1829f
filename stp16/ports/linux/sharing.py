"""Which wires another process can drive, and by which of the program's open files."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ..interface import Line


def is_blinkas(thing: object) -> bool:
    return type(thing).__module__.startswith("adafruit_blinka")


def can_share(wires: Iterable[object]) -> bool:
    """Whether all are the kernel's own. An expander or a USB adapter keeps state in the program."""
    # A frozen or embedded Python names the application itself as its executable.
    python = os.path.basename(sys.executable or "").startswith(("python", "pypy"))
    if not (python and hasattr(os, "posix_spawn") and os.path.isdir("/proc/self/fd")):
        return False
    exact = {("digitalio", "DigitalInOut"), ("busio", "SPI")}  # a subclass may do anything
    if not all(is_blinkas(w) or (type(w).__module__, type(w).__name__) in exact for w in wires):
        return False
    return bool(board().any_embedded_linux)


def line_files() -> dict[int, Line]:
    """Each of the program's open files that is a GPIO line."""
    from .wires import FileLine

    found: dict[int, Line] = {}
    for file in map(int, os.listdir("/proc/self/fd")):
        with suppress(OSError, KeyError):
            found[file] = FileLine(file)
    return found


def file_of(line: Line, rest: bool, followers: dict[int, Line]) -> int | None:
    """Which of these follows a line as it moves. Few of Blinka's back ends would tell us."""
    for level in (not rest, rest) * 3:
        line.value = level
        followers = {file: each for file, each in followers.items() if _reads(each, level)}
    return next(iter(followers)) if len(followers) == 1 else None


def _reads(line: Line, level: bool) -> bool:
    try:
        return line.value == level
    except OSError:  # another thread has closed it
        return False


# Blinka has no public way to these two, but has kept them in the same place for years.


def pin_id(line: Line) -> object:
    return vars(line)["_pin"].id


def bus_file(bus: object) -> int:
    return int(vars(vars(bus)["_spi"])["_spi"].handle)


def pi_gpio(pin: Any) -> int | None:
    """The number of a bare pin on a Raspberry Pi."""
    if is_blinkas(pin) and str(board().id).startswith("RASPBERRY_PI"):
        return int(pin.id[-1] if isinstance(pin.id, tuple) else pin.id)
    return None


def board() -> Any:
    from adafruit_blinka.agnostic import detector  # it looks at the machine as it loads

    return detector.board
