"""Ticks from a virtual machine.Timer. interface.Timer describes the methods.

A repeating timer would fill the scheduler's queue during a slow call, and the program's own events
would be dropped. So each tick sets the next, and ours hold one place. But if the program fills the
queue, our tick is dropped and none follows. So a slow guard looks for that, as check() does.
"""

from ...checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .. import interface


class Timer:
    timer: "interface.MachineTimer | None" = None
    guard: "interface.MachineTimer | None" = None
    mode = 0  # ONE_SHOT
    tick_hz = 1_000_000
    asking = False  # whether the ticks have stopped

    def __init__(self, firmware: "interface.Firmware") -> None:
        self.firmware = firmware
        self.time = firmware("time")
        self.schedule = firmware("micropython").schedule
        self.bound_tick = self.tick  # binding allocates, and a running scan must not
        self.bound_check = self.check
        self.bound_wait = self.wait
        self.bound_judge = self.judge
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
        # The least by which a tick has come late. A coarse timer keeps to its grid by itself.
        self.latency_us = period_us // 4 if self.resolution_us == 1 else 0
        self.claim()
        self.set_guard()
        self.set_tick()

    def stop(self) -> None:
        timers = self.timer, self.guard
        self.timer = self.guard = None
        for timer in timers:
            if timer:
                timer.deinit()

    def set_tick(self) -> None:
        timer, us = self.timer, self.period_us - self.latency_us
        self.due_us = self.time.ticks_add(self.time.ticks_us(), us)
        if timer:  # a tick may still come after stop()
            timer.init(mode=self.mode, period=us, tick_hz=self.tick_hz, callback=self.bound_tick)

    def set_guard(self) -> None:
        """While ticks come they put it off, so it takes a place only in a long stall."""
        self.unguarded_us = 0
        if self.guard:
            self.guard.init(period=1000 if self.burns else 10_000, callback=self.bound_check)

    def late_us(self) -> int:
        return int(self.time.ticks_diff(self.time.ticks_us(), self.due_us))

    def tick(self, timer: object) -> None:
        try:
            if self.begin_tick():
                self.callback()
        except BaseException as error:
            self.fail(error)

    def begin_tick(self) -> bool:
        """See to the next tick. Returns whether this one counts."""
        late_us = self.late_us()
        if 0 <= late_us < self.latency_us:
            self.latency_us = late_us
        self.set_tick()
        self.unguarded_us += self.period_us
        if self.unguarded_us > 50_000:
            self.set_guard()
        return True

    def check(self, guard: object = None) -> None:
        """An overdue tick may only be held up, as it is all through another timer's callback.

        Callbacks run in the order in which they were queued. So the ticks have stopped only if
        none comes before wait(), nor between that and judge().
        """
        if abs(self.late_us()) > 2 * self.period_us and not self.asking:
            self.queue(self.bound_wait, self.due_us)
            for _ in range(16):  # each turn runs a queued callback, unless this is one itself
                self.time.sleep_us(0)  # sleep_ms(0) waits for an interrupt on the STM32

    def queue(self, callback: "Callable[[int], None]", due_us: int) -> None:
        try:
            self.schedule(callback, due_us)
            self.asking = True
        except RuntimeError:  # the queue is full
            pass

    def wait(self, due_us: int) -> None:
        self.asking = False
        if due_us == self.due_us:
            self.time.sleep_us(4 * self.period_us)  # a light sleep may have paused the timer
            self.queue(self.bound_judge, due_us)

    def judge(self, due_us: int) -> None:
        self.asking = False
        if self.timer and due_us == self.due_us:
            self.recover()

    def recover(self) -> None:
        self.set_tick()
