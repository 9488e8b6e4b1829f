"""Pulses on OE by the ESP32's RMT. interface.Pulser describes the methods."""

from ...checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..interface import Port, Rmt

# The firmwares whose NeoPixel channel one of our displays has.
borrowed: "list[object]" = []


class Pulser:
    rmt: "Rmt"
    borrowing = False
    neopixel_channel: "int | None" = None  # as it was

    def __init__(self, port: "Port") -> None:
        self.port = port
        self.kind = port.firmware("esp32").RMT
        self.widths = [1]

    def open(self) -> bool:
        pin = self.port.pins["oe"]
        try:
            if self.port.firmware("sys").implementation.version >= (1, 27):
                self.rmt = self.kind(pin=pin, resolution_hz=1_000_000, idle_level=True)
            else:
                self.rmt = self.kind(self.borrow(), pin=pin, clock_div=80, idle_level=True)
        except (OSError, TypeError, ValueError):  # no channel is free, or OE is a look-alike
            self.give_back()
            return False
        self.rmt.write_pulses(self.widths, 1)  # from 1.27, OE is low until the first ends
        return True

    def borrow(self) -> int:
        """Up to 1.26, to try a channel that the program has would spoil it.

        Only NeoPixel's is known to be free. Meanwhile NeoPixel times its bits by the CPU.
        """
        channel = self.kind.bitstream_channel()
        machine = self.port.firmware("machine")
        # A soft reset does not give it back. Otherwise, None means that the program wants it.
        lost = machine.reset_cause() == machine.SOFT_RESET and self.kind not in borrowed
        if channel is None and not lost:
            raise OSError("no channel is free")
        self.neopixel_channel = channel
        self.borrowing = True
        borrowed.append(self.kind)
        if channel is None:
            channel = self.last_channel()
        self.kind.bitstream_channel(None)
        return channel

    def last_channel(self) -> int:
        for channel in (7, 3):
            try:
                self.kind.bitstream_channel(channel)
                return channel
            except ValueError:  # this chip has fewer
                pass
        return 1

    def give_back(self) -> None:
        if self.borrowing:
            self.borrowing = False
            borrowed.remove(self.kind)
            self.kind.bitstream_channel(self.neopixel_channel)

    def pulse(self, us: int) -> None:
        self.widths[0] = us
        self.rmt.write_pulses(self.widths, 0)

    def wait(self) -> None:
        if not self.rmt.wait_done():  # with a timeout, it would let other threads in each time
            self.rmt.wait_done(timeout=100)

    def close(self) -> None:
        port = self.port
        port.output(port.pins["oe"], True)
        self.rmt.deinit()
        self.give_back()
        port.output(port.pins["oe"], True)  # from 1.27, deinit() lets it float
