"""Which wires a forked helper can drive, and which of the program's open files that takes."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

_WIRE_FILES = ("anon_inode:gpio", "/dev/gpio", "/dev/spidev", "/sys/")


def is_blinkas(thing: object) -> bool:
    return type(thing).__module__.startswith("adafruit_blinka")


def can_share(pins: Iterable[object]) -> bool:
    """Whether all are the kernel's own. An expander or a USB adapter keeps state in the program."""
    if not (hasattr(os, "fork") and os.path.isdir("/proc/self/fd")):
        return False
    if not all(is_blinkas(pin) or is_exactly(pin, "digitalio", "DigitalInOut") for pin in pins):
        return False
    return bool(_board().any_embedded_linux)


def pi_gpio(pin: Any) -> int | None:
    """The number of a bare pin on a Raspberry Pi."""
    if is_blinkas(pin) and str(_board().id).startswith("RASPBERRY_PI"):
        return int(pin.id[-1] if isinstance(pin.id, tuple) else pin.id)
    return None


def drives(file: int, gpios: set[int | None]) -> bool:
    """Whether an open file may be needed for these GPIOs, where None is an unknown one, or SPI."""
    if not os.readlink(f"/proc/self/fd/{file}").startswith(_WIRE_FILES):
        return False
    lines = re.findall(
        rb"^gpio-line:\s*(\d+)", Path(f"/proc/self/fdinfo/{file}").read_bytes(), re.M
    )
    return not lines or None in gpios or not gpios.isdisjoint(map(int, lines))


def is_exactly(thing: object, module: str, name: str) -> bool:
    """Whether it is of this class of Blinka's. A subclass may do anything."""
    return (type(thing).__module__, type(thing).__name__) == (module, name)


def _board() -> Any:
    from adafruit_blinka.agnostic import detector  # it looks at the machine as it loads

    return detector.board
