"""Blinka's clocks and engines."""

from collections.abc import Callable
from functools import partial

from ... import UnsupportedError
from .. import interface
from ..circuitpython.runtime import PinOwner
from . import sharing
from .endings import deafen_thread
from .pins import PinPort
from .watch import Watch


class Runtime(PinOwner):
    deafen_thread = staticmethod(deafen_thread)

    def __init__(self, port: PinPort) -> None:
        super().__init__(port)
        self._port = port
        self._watch = port.watch = port.watch or Watch(port)
        self.on_loan = self._watch.on_loan

    def claim(self, rows: list[interface.Pin]) -> None:
        super().claim(rows)
        self._watch.displays.append(rows)
        self._watch.guard()

    def release(self, rows: list[interface.Pin]) -> None:
        self._watch.forget(rows)
        self._port.pin_users.after(partial(super().release, rows))

    def duration_us(self, action: Callable[[], object]) -> int:
        start = self.time.monotonic_ns()
        action()
        return int((self.time.monotonic_ns() - start) // 1000)

    def engines(self) -> list[str]:
        if not sharing.can_share([self._port.pins["le"]]):
            return ["thread"]
        # Only the caller knows whether the program uses its bus for anything else.
        if self._port.spi is not None or not self._watch.can_share():
            return ["thread", "process", "pio"]
        return ["process", "thread", "pio"]

    def run_whole(self, action: Callable[[], interface.Result]) -> interface.Result:
        return self._watch.run_whole(action)

    def helper(self) -> Watch:
        if not self._watch.can_share():
            raise UnsupportedError(
                "a helper process cannot drive an expander's pins, or any but Blinka's: use the "
                "board's own pins and SPI, or call start()"
            )
        return self._watch

    def pio(self) -> interface.Pio:
        from .pio import Pio

        return Pio(self._port, self._watch)
