"""CircuitPython's Clocks over pins that the driver owns. interface.Clocks describes the methods."""

from ...checks import const
from ..clocks import BaseClocks

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..interface import Frame, Line
    from . import PinPort


class Clocks(BaseClocks):
    port: "PinPort"
    took_bus = False  # the port's own SPI was given up for ticks

    def take(self, ticks: bool) -> None:
        if ticks and not self.port.bit_bang:
            self.took_bus = True
            self.port.start_bit_bang()
        if ticks:
            self.clk: Line = self.port.line(self.port.pins["clk"])
        self.listen()

    def listen(self) -> None:
        if self.port.pins["sdo"] is not None:
            self.sdo = self.port.line(self.port.pins["sdo"])
            self.sdo.switch_to_input()

    def release(self) -> None:
        if self.took_bus:
            self.lower()
            self.port.connect_bus()
            self.took_bus = False

    def lower(self) -> None:
        if self.port.bit_bang:
            self.port.bit_bang.clk.value = False

    def shift(self, data: "Frame") -> None:
        self.port.shift(data)

    def tick(self) -> None:
        self.clk.value = True
        self.clk.value = False

    def sample(self) -> int:
        return 1 if self.sdo.value else 0

    def read(self, count: int) -> "bytes | bytearray":
        clk, sdo = self.clk, self.sdo
        levels = bytearray(count)
        for at in range(count):
            # Unrolled, like BitBang.write().
            # fmt: off
            clk.value = True; clk.value = False; byte = sdo.value << 7
            clk.value = True; clk.value = False; byte |= sdo.value << 6
            clk.value = True; clk.value = False; byte |= sdo.value << 5
            clk.value = True; clk.value = False; byte |= sdo.value << 4
            clk.value = True; clk.value = False; byte |= sdo.value << 3
            clk.value = True; clk.value = False; byte |= sdo.value << 2
            clk.value = True; clk.value = False; byte |= sdo.value << 1
            clk.value = True; clk.value = False; levels[at] = byte | sdo.value
            # fmt: on
        return levels
