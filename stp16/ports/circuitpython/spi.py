"""CircuitPython's Port over the caller's bus, which is locked from the first bit to the latch."""

from ...errors import UnsupportedError
from ..spi import SECOND_GPIO, check_bus, no_clocks
from .pins import PinPort, free

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Frame


class SpiPort(PinPort):
    spi: "Any"
    locked = False  # whether a lock on the bus would be ours
    has_clk = False  # the second GPIO is an output

    def check_way(self) -> None:
        check_bus(self.spi, "try_lock")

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

    def describe(self) -> str:
        kind = getattr(type(self.spi), "__name__", "SPI")  # small builds have no __name__
        return "the caller's %s at %d Hz" % (kind, self.baudrate)

    def check_clocks(self) -> None:
        if self.pins["clk"] is None:
            raise no_clocks("spi= cannot make them", "also pass clk=")
        super().check_clocks()
        try:
            self.clk = self.line(self.pins["clk"], "clk")
        except (ValueError, UnsupportedError):
            raise no_clocks("clk= is a pin that the bus or other code holds", SECOND_GPIO)

    def take_bus(self, clocks: bool) -> None:
        self.lock()
        self.spi.configure(baudrate=self.baudrate, polarity=0, phase=0)
        self.listen()

    def release_bus(self) -> None:
        try:
            self.lower_clk()
            self.unlock()
        except BaseException:
            self.unlock()
            raise

    def shift(self, data: "Frame") -> None:
        self.lower_clk()
        self.spi.write(data)

    def tick(self) -> None:
        if not self.has_clk:
            self.has_clk = True
            self.clk.switch_to_output(value=False)
        self.clk.value = True
        self.clk.value = False

    def lower_clk(self) -> None:
        """Also leave the wire to the bus."""
        if self.has_clk:
            self.clk.switch_to_output(value=False)
            self.clk.switch_to_input()
            self.has_clk = False
