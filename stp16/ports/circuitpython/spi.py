"""CircuitPython's Port over the caller's bus, which is locked from the first bit to the latch."""

from ... import UnsupportedError
from ...checks import const
from . import PinPort, free

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Clocks, Frame


class SpiPort(PinPort):
    spi: "Any"
    locked = False  # whether a lock on the bus would be ours

    def check_way(self) -> None:
        if isinstance(self.spi, type) or not hasattr(self.spi, "try_lock"):
            raise TypeError(
                "spi=%r is not an SPI bus of the same platform as le: pass what "
                "board.SPI() or busio.SPI(...) returns" % (self.spi,)
            )

    def connect_bus(self) -> None:
        from adafruit_bus_device.spi_device import SPIDevice

        self.device = SPIDevice(self.spi, baudrate=self.baudrate)
        self.wait_for_bus()
        if hasattr(self.pins["clk"], "switch_to_input"):
            self.pins["clk"].switch_to_input()  # a second clock GPIO must not fight the bus

    def lock(self) -> None:
        """SPIDevice would spin for ever. On Linux another thread may soon be done."""
        for _ in range(1000):
            ours, self.locked = self.locked, True  # Ctrl-C can come before an answer is stored
            if self.spi.try_lock() or ours:
                return
            self.locked = False
            self.time.sleep(0.001)
        raise UnsupportedError("the SPI bus is locked by other code: unlock() it first")

    def unlock(self) -> None:
        if self.locked:
            free(self.spi)
            self.locked = False

    def wait_for_bus(self) -> None:
        try:
            self.lock()
            self.unlock()
        except BaseException:
            self.unlock()
            raise

    def send(self, frame: "Frame") -> None:
        spi, le = self.spi, self.le_line
        ours = True  # the lock, if an error leaves the bus locked
        try:
            if spi.try_lock():
                spi.unlock()
            else:
                ours = False
                self.wait_for_bus()
                ours = True
            with self.device:  # which keeps the lock if configure() raises
                try:
                    spi.write(frame)
                    le.value = True
                    le.value = False
                except BaseException:
                    le.value = False
                    ours = False  # SPIDevice frees it
                    raise
        except BaseException:
            self.locked = ours
            self.unlock()
            raise

    def clocks(self) -> "Clocks":
        from .spi_clocks import SpiClocks

        return SpiClocks(self)
