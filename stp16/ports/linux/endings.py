"""Ending dark when the program exits, or when a signal ends or suspends it.

A GPIO keeps its level after its process has gone, and Python runs no cleanup on these signals.
Every pass of a scan ends dark, so it is enough to let the passes under way end, and start no other.
"""

import atexit
import math
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar
from weakref import WeakSet

Result = TypeVar("Result")

_SIGNALS = [
    number
    for number in signal.Signals
    if number.name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP")
]
_PASS_MS = 100  # far longer than a pass that nothing holds up
_EXIT_SECONDS = 1


def deafen_thread() -> None:
    """Python handles signals in the main thread, which sleeps on if another thread takes one."""
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())


class Endings:
    def __init__(self) -> None:
        self._helpers: list[Callable[[], None]] = []  # how to end each helper process
        self._guarded: WeakSet[object] = WeakSet()
        self._in_pass: set[int] = set()  # threads
        self._deferred: set[int] = set()  # signals that wait for those threads
        self._held_until = 0.0  # till then, only the main thread starts a pass
        atexit.register(self._at_exit)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._disown)

    def guard(self, owner: object) -> None:
        """Handle the signals that the program has left alone, if this is the main thread."""
        self._guarded.add(owner)
        self._swap_handlers(signal.SIG_DFL, self._on_signal)

    def unguard(self, owner: object) -> None:
        self._guarded.discard(owner)
        if not self._guarded:
            self._swap_handlers(self._on_signal, signal.SIG_DFL)

    def left_to_us(self, number: int) -> bool:
        """Whether the program neither handles nor ignores this signal."""
        return signal.getsignal(number) in (signal.SIG_DFL, self._on_signal)

    def add_helper(self, end: Callable[[], None]) -> None:
        self._helpers.append(end)

    def remove_helper(self, end: Callable[[], None]) -> None:
        self._helpers = [other for other in self._helpers if other != end]

    def run_whole(self, action: Callable[[], Result]) -> Result:
        """Do something that lights rows and ends dark. The program's end waits for it."""
        thread = threading.get_ident()
        if thread in self._in_pass:  # a handler has interrupted a pass
            return action()
        try:
            self._in_pass.add(thread)  # before the look at the hold, or a signal could slip between
            while self._held() and thread != threading.main_thread().ident:
                self._in_pass.discard(thread)
                self._resend()
                while self._held():
                    time.sleep(0.001)
                self._in_pass.add(thread)
            return action()
        finally:
            self._in_pass.discard(thread)
            self._resend()

    def _at_exit(self) -> None:
        """Python kills a daemon thread wherever it is, and one may be calling refresh()."""
        self._held_until = time.monotonic() + _EXIT_SECONDS
        self._passes_end()
        self._end_helpers()

    def _end_helpers(self) -> None:
        for end in self._helpers:
            end()

    def _on_signal(self, number: int, frame: object) -> None:
        self._held_until = math.inf
        if not self._passes_end():
            # The pass is this thread's own, or it waits for a bus that this thread has locked.
            self._deferred.add(number)
            self._resend()
            return
        suspending = signal.Signals(number).name == "SIGTSTP"
        if not suspending:
            self._end_helpers()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        if not suspending:  # a container's first process is immune to its own signals
            os._exit(128 + number)
        signal.signal(number, self._on_signal)
        self._held_until = 0

    def _held(self) -> bool:
        return self._held_until > 0 and time.monotonic() < self._held_until

    def _passes_end(self) -> bool:
        for _ in range(_PASS_MS):
            if not self._in_pass or threading.get_ident() in self._in_pass:
                break
            time.sleep(0.001)
        return not self._in_pass

    def _resend(self) -> None:
        if self._deferred and not self._in_pass:
            with suppress(KeyError):  # another thread was quicker
                os.kill(os.getpid(), self._deferred.pop())

    def _swap_handlers(self, old: "signal._HANDLER", new: "signal._HANDLER") -> None:
        for number in _SIGNALS:
            if signal.getsignal(number) == old:
                with suppress(ValueError):  # not the main thread
                    signal.signal(number, new)

    def _disown(self) -> None:
        """A forked child, such as a pool's worker, must end without touching its parent's scans."""
        self._helpers = []
        self._in_pass, self._deferred = set(), set()
        self._held_until = 0
        self._swap_handlers(self._on_signal, signal.SIG_DFL)


endings = Endings()
