"""Virtual time, and what is due in it."""

if False:
    from collections.abc import Callable
    from typing import Any


class Clock:
    """Whole nanoseconds since power-up. They pass only when something advances them."""

    def __init__(self) -> None:
        self.ns = 0
        self._events: list[list[Any]] = []  # [ns, action], soonest first
        self._soft: list[Callable[[], None]] = []  # timer callbacks that wait for the program
        self._in_soft = False

    def advance(self, ns: float) -> None:
        """Let this much time pass."""
        if ns < 0:
            raise ValueError("time cannot go back by %r ns: give 0 or more" % -ns)
        self.advance_to(self.ns + round(ns))

    def advance_to(self, ns: float) -> None:
        """Let time pass until `ns`, unless that is past. PWM runs and timers fire."""
        end = int(ns)
        events = self._events
        while True:
            if self._soft:
                self._run_soft()
            if self.ns >= end:
                return
            self._run(min(end, events[0][0]) if events else end)

    def _run(self, end: int) -> None:
        """Advance as during a call into C: the hardware goes on, and soft callbacks wait."""
        events = self._events
        while events and events[0][0] <= end:
            self.ns, action = events.pop(0)
            action()
        self.ns = end

    def _run_soft(self) -> None:
        """Run only those due by now, so that an overloaded timer cannot hang the program."""
        if self._in_soft:
            return
        self._in_soft = True
        try:
            for _ in range(len(self._soft)):
                self._soft.pop(0)()
        finally:
            self._in_soft = False

    def _at(self, ns: int, action: "Callable[[], None]") -> "list[Any]":
        event = [ns, action]
        at = len(self._events)
        while at and self._events[at - 1][0] > ns:
            at -= 1
        self._events.insert(at, event)
        return event

    def _cancel(self, event: "list[Any] | None") -> None:
        self._events[:] = [other for other in self._events if other is not event]
