"""Blinka's clocks and engines."""

import atexit
import os
import threading
from collections.abc import Callable

from ...errors import UnsupportedError
from .. import interface
from ..circuitpython.runtime import PinOwner
from ..runtime import TICKS_MASK
from .endings import deafen_thread, endings
from .pins import PinPort


class Runtime(PinOwner):
    def __init__(self, port: PinPort) -> None:
        super().__init__(port)
        self._port = port

    def claim(self, rows: list[interface.Pin]) -> None:
        super().claim(rows)
        self._port.further_pins += rows

    def ticks_ms(self) -> int:
        return int(self.time.monotonic_ns() // 1_000_000 & TICKS_MASK)

    def duration_us(self, action: Callable[[], object]) -> int:
        start = self.time.monotonic_ns()
        action()
        return int((self.time.monotonic_ns() - start) // 1000)

    def engines(self) -> list[str]:
        if not self._port.on_linux_board():
            return ["thread"]
        # Only the caller knows whether the program uses its bus for anything else.
        if self._port.spi is not None or not self._port.can_share():
            return ["thread", "process", "pio"]
        return ["process", "thread", "pio"]

    def guard(self, report: Callable[[BaseException], None]) -> None:
        self._report = report
        endings.guard(self)

    def unguard(self) -> None:
        endings.unguard(self)

    def run_whole(self, action: Callable[[], interface.Result]) -> interface.Result:
        return endings.run_whole(action)

    def thread(self) -> interface.Thread:
        return Thread(self)

    def helper(self) -> interface.Helper:
        from .helper import Helper

        if not self._port.can_share():
            raise UnsupportedError(
                "a helper process cannot drive an expander's pins, or other look-alikes: use the "
                "board's own pins and SPI, or call start()"
            )
        return Helper(self._port.needs_file, self._report)

    def pio(self) -> interface.Pio:
        from .pio import Pio

        return Pio(self._port, self._report)


class Thread:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._thread: threading.Thread | None = None
        self._at_exit: Callable[[], None] | None = None
        self._busy = False  # it may still move a pin
        self._program = os.getpid()

    def start(self, run: Callable[[], None], at_exit: Callable[[], None]) -> None:
        # A daemon, so that the program can end; but it must not be killed with a row lit.
        self._at_exit = at_exit
        atexit.register(self._exit)
        thread = threading.Thread(target=self._run, args=(run,), name="stp16", daemon=True)
        thread.start()
        self._thread = thread

    def join(self) -> None:
        if os.getpid() != self._program:  # a forked child has no such thread
            return
        while self._busy:  # after Ctrl-C in start() or join(), join() would not wait
            self._runtime.sleep_ms(1)
        if self._thread:
            self._thread.join()
        atexit.unregister(self._exit)

    def _exit(self) -> None:
        if self._at_exit and os.getpid() == self._program:
            self._at_exit()

    def _run(self, run: Callable[[], None]) -> None:
        self._busy = True
        try:
            deafen_thread()
            run()
        finally:
            self._busy = False
