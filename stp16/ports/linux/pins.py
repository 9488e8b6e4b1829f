"""Blinka's Port over pins that the driver owns."""

import os
from typing import Any

from ...errors import UnsupportedError
from ..circuitpython import pins as circuitpython
from ..interface import Pin, Pins, Runtime
from ..spi import SECOND_GPIO, no_clocks
from . import sharing
from .sharing import is_blinkas


class PinPort(circuitpython.PinPort):
    def open(self) -> None:
        self._further_pins: list[Pin] = []  # the rows of each matrix
        super().open()

    def bus_modules(self) -> tuple[str, ...]:
        """On a USB adapter, busio.SPI takes any pins, and then sends by its own."""
        clk, sdi = self.pins["clk"], self.pins["sdi"]
        if not (is_blinkas(clk) and is_blinkas(sdi)):
            return ()
        known = [tuple(lines[:2]) for _, *lines in self._spi_ports()]
        board = self.firmware("board")
        for bus in ("", "0", "1"):
            for clock in ("SCLK", "SCK"):
                known.append(
                    (getattr(board, clock + bus, None), getattr(board, "MOSI" + bus, None))
                )
        fits = any(_same(clk, sck) and _same(sdi, mosi) for sck, mosi in known)
        return ("busio",) if fits else ()

    def make_line(self, pin: Any, name: str) -> None:
        if is_blinkas(pin) and pin.id in self._kernels_pins():
            or_bus = ", or enable SPI and pass spi=board.SPI()" if name in ("clk", "sdi") else ""
            raise UnsupportedError(
                f"{name}={pin!r} belongs to the kernel's SPI, which would lose it until a reboot: "
                f"use another GPIO{or_bus}"
            )
        super().make_line(pin, name)

    def check_clocks(self) -> None:
        super().check_clocks()
        if self.bus:
            raise no_clocks("hardware SPI holds clk= and sdi=", SECOND_GPIO)

    def start_pwm(self) -> None:
        from .pwm import Pwm

        self.pwm = Pwm(self)

    def wait_us(self, us: int) -> None:
        time = self.time
        end = time.monotonic_ns() + 1000 * us
        if us > 300:  # sleep() overshoots by 50 to 200 us, so the rest is spun
            time.sleep((us - 200) / 1e6)
        while time.monotonic_ns() < end:
            pass

    def runtime(self) -> Runtime:
        from .runtime import Runtime

        return Runtime(self)

    def claim(self, pins: Pins) -> None:
        super().claim(pins)
        self._further_pins += pins.values()

    def release(self, pin: Pin) -> None:
        super().release(pin)
        if pin in self._further_pins:
            self._further_pins.remove(pin)

    def on_linux_board(self) -> bool:
        """Whether LE is a pin of the machine that Python runs on, and that machine can fork."""
        return sharing.can_share([self.pins["le"]])

    def can_share(self) -> bool:
        """Whether a forked helper could drive all of the wires."""
        return sharing.can_share(self._driven_pins())

    def needs_file(self, file: int) -> bool:
        """Whether a forked helper must keep this open file."""
        gpios = {sharing.pi_gpio(pin) for pin in self._driven_pins()}
        return sharing.drives(file, gpios)

    def _driven_pins(self) -> list[Pin]:
        names = ("le", "oe") if self.shares_bus else ("le", "oe", "clk", "sdi")
        pins = [self.pins[name] for name in names if self.pins[name] is not None]
        return [*pins, *self._further_pins]

    def _spi_ports(self) -> Any:
        """(bus, SCLK, MOSI, MISO) for each."""
        return getattr(self.firmware("microcontroller").pin, "spiPorts", ())

    def _kernels_pins(self) -> list[object]:
        """The ids of the pins that nothing would give back to SPI before a reboot."""
        pins = self.firmware("microcontroller").pin
        on_pi = hasattr(pins, "CE0")
        held = [pins.CE0, pins.CE1] if on_pi else []
        for bus, *lines in self._spi_ports():
            if (on_pi and bus == 0) or os.path.exists(f"/dev/spidev{bus}.0"):
                held += lines
        return [line.id for line in held if line is not None]


def _same(pin: Any, other: Any) -> bool:
    """Blinka has several objects for one GPIO. An adapter's SPI pins have no id."""
    return pin is other or (pin.id is not None and pin.id == getattr(other, "id", None))
