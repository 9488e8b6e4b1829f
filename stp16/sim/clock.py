"""Virtual time, and what is due in it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Event = tuple[int, Callable[[], None]]  # when, and what


class Clock:
    """Whole nanoseconds since power-up. They pass only when something advances them."""

    def __init__(self) -> None:
        self.ns = 0
        self._events = Events(self)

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
            if events.soft:
                events.run_soft()
            if self.ns >= end:
                return
            if events.soft and not events.in_soft:  # queued by a callback, so it is next
                events.run(min(end, self.ns + 1000))
            else:
                events.run(min(end, events.due[0][0]) if events.due else end)


class Events:
    """What the simulated hardware has scheduled on a clock."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.in_soft = False
        self.due: list[Event] = []  # soonest first
        self.soft: list[Callable[[], None]] = []  # timer callbacks that wait for the program

    def at(self, ns: int, action: "Callable[[], None]") -> "Event":
        event = (ns, action)
        place = len(self.due)
        while place and self.due[place - 1][0] > ns:
            place -= 1
        self.due.insert(place, event)
        return event

    def cancel(self, event: "Event | None") -> None:
        self.due[:] = [other for other in self.due if other is not event]

    def run(self, end: int) -> None:
        """Advance as during a call into C: the hardware goes on, and soft callbacks wait."""
        due = self.due
        while due and due[0][0] <= end:
            self._clock.ns, action = due.pop(0)
            action()
        self._clock.ns = end

    def run_soft(self) -> None:
        """Run only those due by now, so that an overloaded timer cannot hang the program."""
        if self.in_soft:
            return
        self.in_soft = True
        try:
            for _ in range(len(self.soft)):
                self.soft.pop(0)()
        finally:
            self.in_soft = False


def events_of(clock: Clock) -> Events:
    return clock._events
