"""Blinka's clocks and engines."""

import atexit
import threading
from collections.abc import Callable

from ...errors import UnsupportedError
from .. import interface
from ..runtime import TICKS_MASK, BaseRuntime


class Runtime(BaseRuntime):
    def ticks_ms(self) -> int:
        return int(self.time.monotonic_ns() // 1_000_000 & TICKS_MASK)

    def duration_us(self, action: Callable[[], object]) -> int:
        start = self.time.monotonic_ns()
        action()
        return int((self.time.monotonic_ns() - start) // 1000)

    def engines(self) -> list[str]:
        return ["thread"]

    def thread(self) -> interface.Thread:
        return Thread(self)

    def pio(self) -> interface.Pio:
        raise UnsupportedError("this platform has no PIO: call start() with no name")


class Thread:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._thread: threading.Thread | None = None
        self._at_exit: Callable[[], None] | None = None
        self._busy = False  # it may still move a pin

    def start(self, run: Callable[[], None], at_exit: Callable[[], None]) -> None:
        # A daemon, so that the program can end; but it must not be killed with a row lit.
        self._at_exit = atexit.register(at_exit)
        thread = threading.Thread(target=self._run, args=(run,), name="stp16", daemon=True)
        thread.start()
        self._thread = thread

    def join(self) -> None:
        while self._busy:  # after Ctrl-C in start() or join(), join() would not wait
            self._runtime.sleep_ms(1)
        if self._thread:
            self._thread.join()
        if self._at_exit:
            atexit.unregister(self._at_exit)

    def _run(self, run: Callable[[], None]) -> None:
        self._busy = True
        try:
            run()
        finally:
            self._busy = False
