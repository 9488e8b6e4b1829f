"""CircuitPython's Clocks beside the caller's bus, by a second GPIO on CLK."""

from ... import UnsupportedError
from ...checks import const
from ..clocks import BaseClocks
from .clocks import Clocks

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..interface import Frame
    from .spi import SpiPort

SECOND_GPIO = "wire a second GPIO to CLK and pass it as clk= beside spi= (see docs/platforms.md)"


class SpiClocks(Clocks):
    port: "SpiPort"
    has_clk = False  # the second GPIO is an output

    def check(self) -> None:
        if self.port.pins["clk"] is None:
            raise UnsupportedError(
                "detection pulses CLK by itself, which spi= cannot do: also pass clk= "
                "(see docs/platforms.md)"
            )
        super().check()
        try:
            self.clk = self.port.line(self.port.pins["clk"], "clk")
        except (ValueError, UnsupportedError):
            raise UnsupportedError(
                "detection pulses CLK by itself, but the bus or other code holds clk=: "
                + SECOND_GPIO
            )

    def take(self, ticks: bool) -> None:
        self.port.lock()
        self.port.spi.configure(baudrate=self.port.baudrate, polarity=0, phase=0)
        self.listen()

    def release(self) -> None:
        try:
            self.lower()
            self.port.unlock()
        except BaseException:
            self.port.unlock()
            raise

    def lower(self) -> None:
        """Also leave the wire to the bus."""
        if self.has_clk:
            self.clk.switch_to_output(value=False)
            self.clk.switch_to_input()
            self.has_clk = False

    def shift(self, data: "Frame") -> None:
        self.lower()
        self.port.spi.write(data)

    def tick(self) -> None:
        if not self.has_clk:
            self.has_clk = True
            self.clk.switch_to_output(value=False)
        self.clk.value = True
        self.clk.value = False

    def read(self, count: int) -> "bytes | bytearray":
        return BaseClocks.read(self, count)  # by tick(), which takes the wire first
