"""Keeps the pins alive under a frame or a pass, though a signal handler calls deinit()."""

from collections.abc import Callable
from typing import TypeVar

from ..interface import Result

Argument = TypeVar("Argument")


class PinUsers:
    """It takes no lock, since the handler may have interrupted the lock's holder."""

    def __init__(self) -> None:
        self._under_way: set[object] = set()
        self._put_off: list[Callable[[], None]] = []

    def run(self, action: Callable[[Argument], Result], argument: Argument) -> Result:
        use = object()
        try:
            self._under_way.add(use)
            return action(argument)
        finally:
            self._under_way.discard(use)
            self._catch_up()

    def after(self, free_pins: Callable[[], None]) -> None:
        """Call this now, or else when the last use has ended."""
        self._put_off.append(free_pins)
        self._catch_up()

    def forget(self) -> None:
        """In a forked child, where the other threads are gone."""
        self._under_way.clear()

    def _catch_up(self) -> None:
        while self._put_off and not self._under_way:
            self._put_off.pop(0)()
