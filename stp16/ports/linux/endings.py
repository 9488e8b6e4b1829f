"""What the program's own process does as it ends, or forks.

Every pass of a scan ends dark, so it is enough to let the passes under way end, and start no other.
That is done at exit. It is done on a signal only for a chain that no helper can darken.
"""

import atexit
import math
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Protocol
from weakref import WeakKeyDictionary

from ..interface import Result

_SIGNALS = [n for n in signal.Signals if n.name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP")]
_PASS_MS = 100  # far longer than a pass that nothing holds up
_EXIT_SECONDS = 1


class Chain(Protocol):
    def before_end(self) -> None: ...
    def disown(self) -> None: ...


def deafen_thread() -> None:
    """Python handles signals in the main thread, which sleeps on if another thread takes one."""
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())


class Endings:
    def __init__(self) -> None:
        self._chains: WeakKeyDictionary[Chain, bool] = WeakKeyDictionary()  # needs the signals?
        self._in_pass: set[int] = set()  # threads
        self._deferred: set[int] = set()  # signals that wait for those threads
        self._held_until = 0.0  # till then, only the main thread starts a pass
        atexit.register(self._at_exit)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._disown)

    def add(self, chain: Chain, signals: bool) -> None:
        """With `signals`, handle those that the program has left alone, if this thread can."""
        self._chains[chain] = signals or self._chains.get(chain, False)
        if signals:
            self._swap_handlers(signal.SIG_DFL, self._on_signal)

    def remove(self, chain: Chain) -> None:
        if self._chains.pop(chain, False) and not any(self._chains.values()):
            self._swap_handlers(self._on_signal, signal.SIG_DFL)

    def run_whole(self, action: Callable[[], Result]) -> Result:
        thread = threading.get_ident()
        if thread in self._in_pass:  # a handler has interrupted a pass
            return action()
        try:
            self._in_pass.add(thread)  # before the look at the hold, or a signal could slip between
            while self._held() and thread != threading.main_thread().ident:
                self._leave(thread)
                time.sleep(0.001)
                self._in_pass.add(thread)
            return action()
        finally:
            self._leave(thread)

    def _at_exit(self) -> None:
        """Python kills a daemon thread wherever it is, and one may be calling refresh()."""
        self._held_until = time.monotonic() + _EXIT_SECONDS
        self._passes_end()
        for chain in list(self._chains):
            chain.before_end()

    def _on_signal(self, number: int, frame: object) -> None:
        self._held_until = math.inf
        if not self._passes_end():
            # The pass is this thread's own, or it waits for a bus that this thread has locked.
            self._deferred.add(number)
            self._leave(0)
            return
        suspending = signal.Signals(number).name == "SIGTSTP"
        if not suspending:
            for chain in list(self._chains):
                chain.before_end()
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

    def _leave(self, thread: int) -> None:
        """The last one out sends a deferred signal again."""
        self._in_pass.discard(thread)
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
        for chain in list(self._chains):
            chain.disown()
        self._in_pass, self._deferred, self._held_until = set(), set(), 0
        self._swap_handlers(self._on_signal, signal.SIG_DFL)


endings = Endings()
