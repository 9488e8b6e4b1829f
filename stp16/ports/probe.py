"""The wires one step at a time: bytes without a latch, single clocks, and SDO."""

from .. import UnsupportedError

if False:
    from collections.abc import Callable
    from typing import Any, NoReturn


def no_clocks(cause: str, remedy: str) -> "NoReturn":
    raise UnsupportedError("detection needs single clocks, but %s: %s" % (cause, remedy))


class Base:
    """Making one moves no pin. Use it between open() and close(); close() is safe at any point."""

    open: "Callable[[], None]"
    close: "Callable[[], None]"
    shift: "Callable[[Any], None]"
    read: "Callable[[], Any]"
    clk: "Callable[[Any], None]"
    check_clocks: "Callable[[], None]"  # raises unless tick() can work
    return_clk: "Callable[[], None]"

    def __init__(self, port: "Any", clocks: bool) -> None:
        self.port = port
        self.clocks = clocks
        self.shares_clk = bool(port.spi)  # CLK goes back and forth between us and the bus
        self.has_clk = False
        if clocks:
            if port.pins["clk"] is None:
                no_clocks("spi= cannot make them", "also pass clk= (see docs/platforms.md)")
            if port.pwm and not port.pwm.own and "esp" in port.module("sys").platform.lower():
                raise UnsupportedError(
                    "detection needs a steady OE, which this board's PWM cannot give: "
                    "pass the pin itself as oe="
                )
            self.check_clocks()

    def tick(self) -> None:
        if not self.has_clk:
            self.has_clk = True
            self.clk = self.port.output(self.port.pins["clk"], False)
        self.clk(True)
        self.clk(False)

    def write(self, data: "Any") -> None:
        if self.shares_clk:
            self.let_go()
        self.shift(data)

    def latch(self, data: "Any") -> None:
        self.write(data)
        self.port.le(True)
        self.port.le(False)

    def let_go(self) -> None:
        if self.has_clk:
            self.port.output(self.port.pins["clk"], False)  # Ctrl-C may have left it high
            if self.shares_clk:
                self.return_clk()
            self.has_clk = False
