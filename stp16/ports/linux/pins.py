"""Blinka's Port over pins that the driver owns."""

import os
from typing import Any

from ...errors import UnsupportedError
from ..circuitpython import clocks as circuitpython_clocks
from ..circuitpython import pins as circuitpython
from ..circuitpython.spi_clocks import SECOND_GPIO
from ..interface import Clocks, Line, Output, Pin, Pwm, Runtime
from . import sharing
from .sharing import is_blinkas


class PinPort(circuitpython.PinPort):
    def open(self) -> None:
        self.further_pins: list[Pin] = []  # the rows of each matrix
        self.buses = self._buses() if self.spi is None else ()
        super().open()

    def _buses(self) -> tuple[str, ...]:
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

    def line(self, pin: Any, name: str = "pin") -> Line:
        if is_blinkas(pin) and id(pin) not in self.made and pin.id in self._kernels_pins():
            or_bus = ", or enable SPI and pass spi=board.SPI()" if name in ("clk", "sdi") else ""
            raise UnsupportedError(
                f"{name}={pin!r} belongs to the kernel's SPI, which would lose it until a reboot: "
                f"use another GPIO{or_bus}"
            )
        try:
            return super().line(pin, name)
        except (ImportError, RuntimeError) as error:
            raise UnsupportedError(
                f"{name}={pin!r} needs digitalio, which does not load here ({error}): on a Pi "
                "install the pi extra, on a PC use the pins of stp16.sim"
            ) from None

    def output(self, pin: Pin, level: bool) -> Output:
        output = super().output(pin, level)
        if level:
            output(True)  # some of Blinka's back ends end low whatever was asked
        return output

    def pwm(self) -> Pwm:
        from .pwm import Pwm

        return Pwm(self)

    def clocks(self) -> Clocks:
        return _Clocks(self)

    def wait_us(self, us: int) -> None:
        time = self.firmware("time")
        end = time.monotonic_ns() + 1000 * us
        if us > 300:  # sleep() overshoots by 50 to 200 us, so the rest is spun
            time.sleep((us - 200) / 1e6)
        while time.monotonic_ns() < end:
            pass

    def runtime(self) -> Runtime:
        from .runtime import Runtime

        return Runtime(self)

    def release(self, pin: Pin) -> None:
        super().release(pin)
        if pin in self.further_pins:
            self.further_pins.remove(pin)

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
        names = ("le", "oe") if self.spi is not None else ("le", "oe", "clk", "sdi")
        pins = [self.pins[name] for name in names if self.pins[name] is not None]
        return [*pins, *self.further_pins]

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


class _Clocks(circuitpython_clocks.Clocks):
    def check(self) -> None:
        if self.port.bus:
            raise UnsupportedError(
                f"detection pulses CLK by itself, but hardware SPI holds clk=: {SECOND_GPIO}"
            )


def _same(pin: Any, other: Any) -> bool:
    """Blinka has several objects for one GPIO. An adapter's SPI pins have no id."""
    return pin is other or (pin.id is not None and pin.id == getattr(other, "id", None))
