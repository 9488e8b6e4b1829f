"""A virtual machine.Timer, and a watch on its ticks. interface.Timer describes the methods."""

from ... import UnsupportedError
from ...checks import const
from ..runtime import TICKS_MASK

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .. import interface


class Timer:
    name = "its timer"
    timer: "interface.MachineTimer | None" = None

    def __init__(self, firmware: "interface.Firmware") -> None:
        self.firmware = firmware
        self.time = firmware("time")
        self.schedule = firmware("micropython").schedule
        self.bound_wait = self.wait  # binding allocates, and check() must not
        self.bound_judge = self.judge
        fine = firmware("sys").platform in ("rp2", "esp32")
        self.shortest_us = 500 if fine else 1000
        self.resolution_us = 1 if fine else 1000

    def claim(self) -> "interface.MachineTimer":
        timer: interface.MachineTimer = self.firmware("machine").Timer(-1)
        return timer

    def start(
        self, period_us: int, callback: "Callable[[], None]", fail: "interface.Report"
    ) -> None:
        self.period_us = period_us
        self.callback = callback
        self.fail = fail
        self.ticked_ms = self.time.ticks_ms()
        self.timer = timer = self.claim()
        if period_us % 1000:
            timer.init(mode=timer.PERIODIC, freq=1e6 / period_us, callback=self.tick)
        else:
            timer.init(mode=timer.PERIODIC, period=period_us // 1000, callback=self.tick)

    def stop(self) -> None:
        if self.timer:
            self.timer.deinit()
            self.timer = None

    def tick(self, timer: object) -> None:
        self.ticked_ms = self.time.ticks_ms()
        self.callback()

    def check(self) -> None:
        """An overdue tick may only be held up, as it is all through another timer's callback.

        Callbacks run in the order in which they were queued. So the ticks have stopped only if
        none comes before wait(), nor between that and judge().
        """
        ticked_ms = self.ticked_ms
        if (self.time.ticks_ms() - ticked_ms) & TICKS_MASK > self.period_us // 1000 + 1:
            self.queue(self.bound_wait, ticked_ms)
            for _ in range(16):  # each turn runs a queued callback, unless this is one itself
                self.time.sleep_us(0)  # sleep_ms(0) waits for an interrupt on the STM32

    def queue(self, callback: "Callable[[int], None]", ticked_ms: int) -> None:
        try:
            self.schedule(callback, ticked_ms)
        except RuntimeError:  # the queue is full, most likely of ticks
            pass

    def wait(self, ticked_ms: int) -> None:
        if ticked_ms == self.ticked_ms:
            self.time.sleep_us(4 * self.period_us)  # a light sleep may have paused the timer
            self.queue(self.bound_judge, ticked_ms)

    def judge(self, ticked_ms: int) -> None:
        if self.timer and ticked_ms == self.ticked_ms:
            text = 'the "timer" engine stalled: leave %s alone, and start() again'
            self.fail(UnsupportedError(text % self.name))
