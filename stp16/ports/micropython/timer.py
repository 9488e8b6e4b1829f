"""Ticks from a virtual machine.Timer. interface.Timer describes the methods.

A repeating timer would fill the scheduler's queue during a slow call, and the program's own events
would be dropped. So each tick sets the next, and ours hold one place. But if the program fills the
queue, our tick is dropped and none follows. So check() looks for that. It is also the callback
of a guard, a slow timer that the ticks keep putting off, and that comes only in a long stall.
"""

from ...checks import const
from ..runtime import TICKS_MASK

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .. import interface


class Timer:
    timer: "interface.MachineTimer | None" = None
    guard: "interface.MachineTimer | None" = None

    def __init__(self, firmware: "interface.Firmware") -> None:
        self.firmware = firmware
        self.time = firmware("time")
        self.ticks_us: Callable[[], int] = self.time.ticks_us
        self.schedule = firmware("micropython").schedule
        self.bound_tick = self.tick  # binding allocates, and a running scan must not
        self.bound_check = self.check
        self.bound_wait = self.wait
        self.bound_judge = self.judge
        self.mode = 0  # ONE_SHOT
        self.tick_hz = 1_000_000
        platform = firmware("sys").platform
        self.shortest_us = 500 if platform in ("rp2", "esp32") else 1000
        self.resolution_us = 1 if platform in ("rp2", "esp32", "esp8266") else 1000

    def claim(self) -> None:
        kind = self.firmware("machine").Timer
        self.guard = kind(-1)
        self.timer = kind(-1)

    def start(
        self, period_us: int, callback: "Callable[[], None]", fail: "interface.Report", burns: bool
    ) -> None:
        self.period_us = period_us
        self.callback = callback
        self.fail = fail
        self.burns = burns
        self.countdown = self.interval = 0  # in ticks, until tend(), which comes often at first
        self.asking = False  # whether the ticks have stopped
        # Each tick is set early by as much as ticks come late, but a coarse timer keeps to a grid.
        self.lead_us = self.most_lead_us = period_us // 2 if self.resolution_us == 1 else 0
        self.delay_us = period_us
        self.claim()
        self.set_guard()
        self.set_tick()

    def stop(self) -> None:
        timer, guard = self.timer, self.guard
        self.timer = self.guard = None
        if timer:
            timer.deinit()
        if guard:
            guard.deinit()

    def set_tick(self) -> None:
        self.set_us = self.ticks_us()
        timer, us = self.timer, self.delay_us
        if timer:  # a tick may still come after stop()
            timer.init(mode=self.mode, period=us, tick_hz=self.tick_hz, callback=self.bound_tick)

    def tick(self, timer: object) -> None:
        try:
            before_us = self.set_us
            self.set_tick()
            self.callback()
            self.countdown -= 1
            if self.countdown < 0:
                self.tend((self.set_us - before_us) & TICKS_MASK)
        except BaseException as error:
            self.fail(error)

    def tend(self, took_us: int) -> None:
        """Now and then, allow for how late ticks come, and put the guard off."""
        period_us = self.period_us
        self.countdown = self.interval = min(self.interval + 1, 50_000 // period_us)
        late_us = max(0, took_us - self.delay_us)
        # It grows only slowly, since this one tick may have been held up.
        self.lead_us = min(late_us, self.lead_us + period_us // 64, self.most_lead_us)
        self.delay_us = period_us - self.lead_us
        self.set_guard()

    def set_guard(self) -> None:
        if self.guard:
            self.guard.init(period=1000 if self.burns else 10_000, callback=self.bound_check)

    def check(self, guard: object = None) -> None:
        """An overdue tick may only be held up, as it is all through another timer's callback.

        Callbacks run in the order in which they were queued. So the ticks have stopped only if
        none comes before wait(), nor between that and judge().
        """
        set_us = self.set_us
        if (self.ticks_us() - set_us) & TICKS_MASK > self.period_us + 2000 and not self.asking:
            self.queue(self.bound_wait, set_us)
            for _ in range(16):  # each turn runs a queued callback, unless this is one itself
                self.time.sleep_us(0)  # sleep_ms(0) waits for an interrupt on the STM32

    def queue(self, callback: "Callable[[int], None]", set_us: int) -> None:
        try:
            self.asking = True
            self.schedule(callback, set_us)
        except RuntimeError:  # the queue is full
            self.asking = False

    def wait(self, set_us: int) -> None:
        self.asking = False
        if set_us == self.set_us:
            self.time.sleep_us(4 * self.period_us)  # a light sleep may have paused the timer
            self.queue(self.bound_judge, set_us)

    def judge(self, set_us: int) -> None:
        self.asking = False
        if self.timer and set_us == self.set_us:
            self.recover()

    def recover(self) -> None:
        self.set_tick()
