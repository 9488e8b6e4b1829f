"""The ESP32's few timers before 1.29. Timer(n) is one object, and init() takes it from its user.

Only its repr says whether one is in use. It is alike in all these releases.
"""

from ... import UnsupportedError
from ...checks import const
from .timer import Timer

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..interface import Firmware, MachineTimer

_ours: "list[MachineTimer]" = []  # a short one-shot prints just like an unused timer


class Esp32Timer(Timer):
    """No timer can be spared for a guard."""

    def __init__(self, firmware: "Firmware") -> None:
        super().__init__(firmware)
        python = firmware("sys").implementation
        self.release = release = python.version[1]
        chip = python._machine.replace("-", "")
        c3, c6 = "ESP32C3" in chip, "ESP32C6" in chip
        self.numbers: tuple[int, ...] = (3, 2, 1, 0)  # programs tend to count from 0
        if release < 25 and (c3 or c6):  # they have two timers, but refuse no number
            self.numbers = (1, 0) if c3 and release == 24 else (2, 0)
        if c6 and release < 26:
            self.tick_hz = 500_000  # its timers run twice as fast

    def claim(self) -> None:
        for self.number in self.numbers:
            try:
                timer: MachineTimer = self.firmware("machine").Timer(self.number)
            except ValueError:  # this chip has fewer
                continue
            if self.is_free(timer):
                # It repeats where a dropped tick would leave a row lit for good. And from 1.26,
                # every 256th init() resets other timers, or the clock of ticks_ms().
                self.mode = timer.PERIODIC if self.burns or self.release >= 26 else timer.ONE_SHOT
                if self.mode == timer.PERIODIC:
                    self.latency_us = 0
                _ours.append(timer)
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
        if self.mode == timer.PERIODIC:
            return "PERIODIC" in mode and int(period_ms) == self.period_us * 1000 // self.tick_hz
        return "ONE_SHOT" in mode and int(period_ms) <= self.period_us * 1000 // self.tick_hz

    def begin_tick(self) -> bool:
        if self.timer and self.mode == self.timer.ONE_SHOT:
            return super().begin_tick()
        # Ticks that have piled up would each wait for the last one's pulse, and never catch up.
        if not self.burns and self.late_us() < -self.period_us // 2:
            return False
        self.due_us = self.time.ticks_add(self.time.ticks_us(), self.period_us)
        return True

    def recover(self) -> None:
        timer = self.timer
        if timer and self.mode == timer.ONE_SHOT and self.is_still_ours(timer):
            self.set_tick()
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
