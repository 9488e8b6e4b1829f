"""The ESP32's few timers. Timer(n) is one object there, and init() takes it from its last user."""

from ... import UnsupportedError
from ...checks import const
from .timer import Timer

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..interface import MachineTimer, Report

_UNUSED = "ONE_SHOT, period=0)"  # how the repr of a timer ends that was never started


class Esp32Timer(Timer):
    settings = ""  # the timer's repr, as we started it

    def claim(self) -> "MachineTimer":
        python = self.firmware("sys").implementation
        chip = getattr(python, "_machine", "").replace("-", "")
        # Up to 1.24 the C3 and C6 call their two timers 0 and 2, but refuse no number.
        evens = python.version < (1, 25) and "ESP32C" in chip
        for number in (2, 0) if evens else (3, 2, 1, 0):  # programs tend to count from 0
            try:
                timer: MachineTimer = self.firmware("machine").Timer(number)
            except ValueError:  # this chip has fewer
                continue
            if self.is_free(timer):
                self.name = "Timer(%d)" % number
                self.settings = ""
                return timer
        raise UnsupportedError(
            "every timer of this chip is taken: stop() another display, use fewer timers and "
            "reset the board, or call refresh() in your loop"
        )

    def is_free(self, timer: "MachineTimer") -> bool:
        text = repr(timer)
        if text.endswith(_UNUSED) or "period=" not in text:  # old firmware tells nothing
            return True
        if self.firmware("sys").implementation.version >= (1, 26):  # before, value() can crash
            try:
                timer.value()
            except ValueError:  # it was deinitialised
                return True
        return False

    def start(self, period_us: int, callback: "Callable[[], None]", fail: "Report") -> None:
        def stalled(error: BaseException) -> None:
            self.timer = None  # it is the program's now, even if its settings are like ours
            fail(error)

        super().start(period_us, callback, stalled)
        self.settings = repr(self.timer)

    def stop(self) -> None:
        timer = self.timer
        if timer and self.settings in ("", repr(timer)):  # or else the program has taken it over
            timer.init(mode=timer.ONE_SHOT, freq=2000, callback=id)  # to look unused again
            timer.deinit()
        self.timer = None
