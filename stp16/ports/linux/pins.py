"""Blinka's Port over pins that the driver owns."""

import os
from collections.abc import Callable
from threading import get_ident
from typing import TYPE_CHECKING, Any

from ... import UnsupportedError
from .. import circuitpython
from ..circuitpython import clocks as circuitpython_clocks
from ..circuitpython.spi_clocks import SECOND_GPIO
from ..interface import Clocks, Frame, Line, Output, Pin, Pwm, Result, Runtime, Ticks
from .pin_users import PinUsers
from .sharing import board, is_blinkas

if TYPE_CHECKING:
    from .watch import Watch

# SCLK, MOSI and MISO of the Pi 5's buses that are not where Blinka has them.
_PI_5_SPI = {2: (3, 2, 1), 3: (7, 6, 5), 4: (11, 10, 9)}


class PinPort(circuitpython.PinPort):
    watch: "Watch | None" = None  # comes with the first display

    def open(self) -> None:
        self.rest_levels: dict[int, bool] = {}  # how each output began, by its pin's id()
        self.files: dict[int, int | None] = {}  # each probed pin's open file, likewise
        self.pin_users = PinUsers()
        self._interrupted: dict[int, Frame | None] = {}  # see send()
        self._closed = False
        self.buses = self._buses() if self.spi is None else ()
        super().open()

    def _buses(self) -> tuple[str, ...]:
        """On a USB adapter, busio.SPI takes any pins, and then sends by its own."""
        clk, sdi = self.pins["clk"], self.pins["sdi"]
        if not (is_blinkas(clk) and is_blinkas(sdi)):
            return ()
        known = [lines[:2] for bus, *lines in self._spi_ports() if bus not in self._misplaced()]
        names = self.firmware("board")
        for bus in ("", "0", "1"):
            for clock in ("SCLK", "SCK"):
                known.append(
                    (getattr(names, clock + bus, None), getattr(names, "MOSI" + bus, None))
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

    def send(self, frame: Frame) -> None:
        """A signal handler may send a frame in the middle of another. It then has the last word."""
        if not self.may_move():
            return
        if get_ident() in self._interrupted:
            self._interrupted[get_ident()] = bytes(frame)
            self.cut_in(frame)
        else:
            self.pin_users.run(self._send_whole, frame)

    def _send_whole(self, frame: Frame) -> None:
        thread = get_ident()
        try:
            self._interrupted[thread] = None
            super().send(frame)
        finally:
            if handlers_frame := self._interrupted.pop(thread, None):
                self.send(handlers_frame)

    def cut_in(self, frame: Frame) -> None:
        """Send at once, in case the handler never returns, and leave the bus's lock as it is."""
        self.le(False)
        (self.bit_bang or self.bus).write(frame)
        self.le(True)
        self.le(False)

    def may_move(self) -> bool:
        return not self._closed and (not self.watch or self.watch.allows_move())

    def with_zeros_shifted(self, action: Callable[[], Result]) -> Result:
        """For an action that pulses LE. Only a shared bus can bring other bits than the blank's."""
        return action()

    def output(self, pin: Pin, level: bool) -> Output:
        line = self.line(pin)
        self.rest_levels[id(pin)] = level
        self.files.pop(id(pin), None)  # some of Blinka's back ends open the line anew
        if self.may_move():
            line.switch_to_output(value=level)
            line.value = level  # and some end low whatever was asked

        def set_level(level: bool) -> None:
            if self.may_move():
                line.value = level

        return set_level

    def release(self, pin: Pin) -> None:
        self.files.pop(id(pin), None)
        super().release(pin)

    def close(self) -> None:
        try:
            if self.oe:
                self.oe(True)
        finally:
            self.pin_users.after(self._close_now)

    def _close_now(self) -> None:
        try:
            if self.watch:
                self.watch.close()
        finally:
            try:
                super().close()
            finally:
                self._closed = True

    def pwm(self) -> Pwm:
        from .pwm import Pwm

        return Pwm(self)

    def clocks(self) -> Clocks:
        return _Clocks(self)

    def wait_us(self, us: int) -> None:
        time = self.time
        end = time.monotonic_ns() + 1000 * us
        if us > 300:  # sleep() overshoots by 50 to 200 us, so the rest is spun
            time.sleep((us - 200) / 1e6)
        while time.monotonic_ns() < end:
            pass

    def ms_counter(self) -> Ticks:
        return lambda: self.time.monotonic_ns() // 1_000_000

    def runtime(self) -> Runtime:
        from .runtime import Runtime

        return Runtime(self)

    def _spi_ports(self) -> Any:
        """(bus, SCLK, MOSI, MISO) for each."""
        return getattr(self.firmware("microcontroller").pin, "spiPorts", ())

    def _misplaced(self) -> dict[int, tuple[int, int, int]]:
        return _PI_5_SPI if getattr(board(), "any_raspberry_pi_5_board", False) else {}

    def _kernels_pins(self) -> list[object]:
        """The ids of the pins that nothing would give back to SPI before a reboot."""
        pins = self.firmware("microcontroller").pin
        on_pi = hasattr(pins, "CE0")
        held = [pins.CE0.id, pins.CE1.id] if on_pi else []
        for bus, *lines in self._spi_ports():
            if (on_pi and bus == 0) or os.path.exists(f"/dev/spidev{bus}.0"):
                held += self._misplaced().get(bus) or [line.id for line in lines if line]
        return held


class _Clocks(circuitpython_clocks.Clocks):
    def check(self) -> None:
        if self.port.bus:
            raise UnsupportedError(
                f"detection pulses CLK by itself, but hardware SPI holds clk=: {SECOND_GPIO}"
            )


def _same(pin: Any, other: Any) -> bool:
    """Blinka has several objects for one GPIO. An adapter's SPI pins have no id."""
    return pin is other or (pin.id is not None and pin.id == getattr(other, "id", None))
