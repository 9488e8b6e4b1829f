"""The ESP32's hardware that times a scan: a timer for the ticks, and RMT for the pulses."""

from ... import UnsupportedError
from ...checks import const
from .timer import Timer

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..interface import Firmware, MachineTimer, Port, Rmt

_ours: "list[MachineTimer]" = []  # a short one-shot prints just like an unused timer
borrowed_from: "list[object]" = []  # each RMT class whose NeoPixel channel a display has


class Esp32Timer(Timer):
    """Before 1.29 there are only a few, and none to spare for a guard.

    Timer(n) is one object, and init() takes it from its last user. Only its repr tells how it is
    set. That is the same from 1.22 to 1.28.
    """

    def __init__(self, firmware: "Firmware") -> None:
        super().__init__(firmware)
        python = firmware("sys").implementation
        self.release = release = python.version[1]
        chip = getattr(python, "_machine", "").replace("-", "")
        c3, c6 = "ESP32C3" in chip, "ESP32C6" in chip
        self.numbers: tuple[int, ...] = (3, 2, 1, 0)  # programs tend to count from 0
        if release < 25 and (c3 or c6):  # they have two timers, but refuse no number
            self.numbers = (1, 0) if c3 and release == 24 else (2, 0)
        if c6 and release < 26:
            self.tick_hz = 500_000  # its timers run twice as fast

    def claim(self) -> None:
        for number in self.numbers:
            try:
                timer: MachineTimer = self.firmware("machine").Timer(number)
            except ValueError:  # this chip has fewer
                continue
            if self.is_free(timer):
                # It repeats where a dropped tick would leave a row lit for good. And from 1.26,
                # every 256th init() resets other timers, or the clock of ticks_ms().
                self.repeats = self.burns or self.release >= 26
                self.mode = timer.PERIODIC if self.repeats else timer.ONE_SHOT
                _ours.append(timer)
                self.number = number
                self.timer = timer
                return
        raise UnsupportedError(
            "every timer of this chip is taken: stop() another display, use fewer timers and "
            "reset the board, or call refresh() in your loop"
        )

    def is_free(self, timer: "MachineTimer") -> bool:
        if self.release < 26:  # where value() can crash
            return timer not in _ours and repr(timer).endswith("ONE_SHOT, period=0)")
        try:
            timer.value()
        except ValueError:  # it is not set
            return True
        return False

    def is_still_ours(self, timer: "MachineTimer") -> bool:
        mode, period_ms = repr(timer)[:-1].split(", period=")
        if self.repeats:
            return "PERIODIC" in mode and int(period_ms) == self.period_us * 1000 // self.tick_hz
        return "ONE_SHOT" in mode and int(period_ms) <= self.period_us * 1000 // self.tick_hz

    def tick(self, timer: object) -> None:
        if not self.repeats:
            super().tick(timer)
            return
        try:
            now_us = self.ticks_us()
            # Ticks that have piled up would each wait for the last one's pulse, and never catch up.
            if self.burns or not 0 <= now_us - self.set_us < self.period_us // 2:
                self.set_us = now_us
                self.callback()
        except BaseException as error:
            self.fail(error)

    def recover(self) -> None:
        timer = self.timer
        if timer and not self.repeats and self.is_still_ours(timer):
            super().recover()
            return
        self.let_go()  # it is the program's now, even if its settings are like ours
        text = 'the "timer" engine stalled: leave Timer(%d) alone, and start() again'
        self.fail(UnsupportedError(text % self.number))

    def stop(self) -> None:
        timer = self.let_go()
        if timer and self.is_still_ours(timer):
            if self.release < 26:
                timer.init(mode=timer.ONE_SHOT, freq=2000, callback=id)  # to look unused again
            timer.deinit()

    def let_go(self) -> "MachineTimer | None":
        timer, self.timer = self.timer, None
        if timer:
            _ours.remove(timer)
        return timer


class RmtPulser:
    """interface.Pulser describes the methods."""

    rmt: "Rmt | None" = None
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
        self.widths[0] = 1
        self.rmt.write_pulses(self.widths, 1)  # from 1.27, OE is low until the first transmission
        return True

    def borrow(self) -> int:
        """Up to 1.26, to try a channel that the program has would spoil it.

        Only NeoPixel's is known to be free. Meanwhile NeoPixel times its bits by the CPU.
        """
        channel: int | None = self.kind.bitstream_channel()
        machine = self.port.firmware("machine")
        # A soft reset does not give it back. Otherwise, None means that the program wants it.
        lost = machine.reset_cause() == machine.SOFT_RESET and self.kind not in borrowed_from
        if channel is None and not lost:
            raise OSError("no channel is free")
        self.neopixel_channel = channel
        self.borrowing = True
        borrowed_from.append(self.kind)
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
            borrowed_from.remove(self.kind)
            self.kind.bitstream_channel(self.neopixel_channel)

    def pulse(self, us: int) -> None:
        self.widths[0] = us
        if self.rmt:  # another thread may have closed it
            self.rmt.write_pulses(self.widths, 0)

    def wait(self) -> None:
        rmt = self.rmt
        if rmt and not rmt.wait_done():  # with a timeout, it lets other threads in each time
            rmt.wait_done(timeout=100)

    def close(self) -> None:
        rmt, self.rmt = self.rmt, None
        if rmt:
            rmt.deinit()
        self.give_back()
        if self.port.oe:
            self.port.output(self.port.pins["oe"], True)
