"""A chain's wires in the helper, which moves them by the program's open files."""

import os
import struct
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import SimpleNamespace
from typing import NamedTuple

from ..circuitpython.bitbang import BitBang
from ..interface import HelperStep, Line

with suppress(ImportError):  # Windows has none, and no helper
    import fcntl

# The ioctls that get and set a line, by the name of its file: linux/gpio.h has two versions.
LINE_IOCTLS = {
    "anon_inode:gpio-line": (0xC010B40E, 0xC010B40F),
    "anon_inode:gpio-linehandle": (0xC040B408, 0xC040B409),
}
_LEVELS = [struct.pack("QQ48x", level, 1) for level in (0, 1)]  # suits both versions
_SPI_MODE, _SPI_SPEED = 0x40016B01, 0x40046B04


class Wiring(NamedTuple):
    """The wires are "le", "oe", "clk" and "sdi", and the rows, which have numbers."""

    rest: dict[str | int, bool]  # each wire's level in the dark
    files: dict[str | int, int]  # the open file of each that has one, and of "spi" and "pio"
    ids: dict[str | int, object]  # Blinka's id of each other wire
    blank: bytes
    baudrate: int
    shares_bus: bool


class FileLine:
    def __init__(self, file: int) -> None:
        self._file = file
        self._get, self._set = LINE_IOCTLS[os.readlink(f"/proc/self/fd/{file}")]

    @property
    def value(self) -> bool:
        return fcntl.ioctl(self._file, self._get, _LEVELS[0])[0] & 1 == 1

    @value.setter
    def value(self, level: bool) -> None:
        fcntl.ioctl(self._file, self._set, _LEVELS[level])

    def switch_to_output(self, value: bool = False) -> None:
        self.value = value

    def switch_to_input(self) -> None:
        raise NotImplementedError("only the program configures a line")


@cache  # also since some back ends reset a pin when its object goes
def _blinka_line(pin_id: object, level: bool) -> Line:
    """RPi.GPIO and its like keep no file for a pin, and let a second process take it too."""
    from digitalio import DigitalInOut

    line: Line = DigitalInOut(SimpleNamespace(id=pin_id))
    line.switch_to_output(value=level)
    line.value = level
    return line


def wait_until(end_ns: int) -> None:
    left_us = (end_ns - time.monotonic_ns()) // 1000
    if left_us > 300:  # sleep() overshoots by 50 to 200 us, so the rest is spun
        time.sleep((left_us - 200) / 1e6)
    while time.monotonic_ns() < end_ns:
        pass


class Wires:
    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        ids, files = wiring.ids, wiring.files
        self._lines = lines = {
            wire: _blinka_line(ids[wire], level) if wire in ids else FileLine(files[wire])
            for wire, level in wiring.rest.items()
        }
        self._oe = lines.get("oe")
        self._shift = BitBang(lines["clk"], lines["sdi"]).write if "clk" in lines else self._by_spi

    def play(self, steps: list[HelperStep], settle_us: int, beat: Callable[[], None]) -> None:
        """One pass. A pulse is timed between the starts of two writes, which take equally long."""
        oe = self._oe
        for rows, frame, dark_us, lit_us in steps:
            beat()
            for row, level in rows:
                self._lines[row].value = level
            if rows:
                wait_until(time.monotonic_ns() + 1000 * settle_us)
            if oe:
                self._send(frame)
            wait_until(time.monotonic_ns() + 1000 * dark_us)
            if lit_us:
                end_ns = time.monotonic_ns() + 1000 * lit_us
                if oe:
                    oe.value = False
                else:
                    self._send(frame)
                wait_until(end_ns)
                self.shut()
        self.darken()

    def shut(self) -> None:
        """End a pulse. With OE that is one write, which cannot upset a scan that goes on."""
        if self._oe:
            self._oe.value = True
        else:
            self._send(self.wiring.blank)

    def darken(self) -> None:
        if self._oe:
            self._oe.value = True
        try:
            self._send(self.wiring.blank)
        finally:
            self.deselect()

    def deselect(self) -> None:
        for wire, level in self.wiring.rest.items():
            if isinstance(wire, int):
                self._lines[wire].value = level

    def _send(self, frame: bytes) -> None:
        self._shift(frame)
        self._lines["le"].value = True
        self._lines["le"].value = False

    def _by_spi(self, frame: bytes) -> None:
        bus = self.wiring.files["spi"]
        fcntl.ioctl(bus, _SPI_MODE, b"\0")  # another device may have had the bus
        fcntl.ioctl(bus, _SPI_SPEED, struct.pack("I", self.wiring.baudrate))
        os.write(bus, frame)
