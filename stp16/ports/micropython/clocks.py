"""MicroPython's Clocks over pins that the driver owns. interface.Clocks describes the methods."""

from ...checks import const
from ..clocks import BaseClocks

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Frame
    from . import PinPort


class Clocks(BaseClocks):
    port: "PinPort"
    reader: "Any" = None  # a SoftSPI that listens to SDO

    def take(self, ticks: bool) -> None:
        sdo = self.port.pins["sdo"]
        if hasattr(sdo, "IN"):
            sdo.init(sdo.IN)

    def release(self) -> None:
        """The bus is ours alone."""

    def lower(self) -> None:
        self.port.pins["clk"](False)

    def shift(self, data: "Frame") -> None:
        self.port.bus.write(data)

    def tick(self) -> None:
        clk = self.port.pins["clk"]
        clk(True)
        clk(False)

    def sample(self) -> int:
        return 1 if self.port.pins["sdo"]() else 0

    def read(self, count: int) -> "bytes | bytearray":
        if not self.reader:
            pins = self.port.pins
            try:  # only in phase 1, and this slowly, does every SoftSPI let SDO settle
                self.reader = self.port.firmware("machine").SoftSPI(
                    min(self.port.baudrate, 250_000),
                    phase=1,
                    sck=pins["clk"],
                    mosi=pins["sdi"],
                    miso=pins["sdo"],
                )
            except (ImportError, AttributeError, TypeError, ValueError):  # they are look-alikes
                return super().read(count)
        return self.reader.read(count)  # type: ignore[no-any-return]
