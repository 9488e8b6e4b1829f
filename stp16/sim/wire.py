"""One net of the circuit."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Wire:
    """Its level comes from the outputs on it, else from its pull, else it stays as it was."""

    def __init__(self, name: str, pull: "int | None", report: "Callable[[str], None]") -> None:
        self.name = name
        self.level = pull or 0
        self._pull = pull
        self._report = report
        self._strong: dict[object, int] = {}
        self._weak: dict[object, int] = {}
        self._watchers: list[Callable[[int], None]] = []
        self._pwm_cut_ns = -1  # when PWM last came or went, which may cut a pulse short

    def __repr__(self) -> str:
        return "<Wire %s=%d>" % (self.name, self.level)

    def drive(self, source: object, level: "int | None", *, weak: bool = False) -> None:
        """Drive it for `source`, or let go with None. A weak source is behind a resistor."""
        if self._weak:
            self._weak.pop(source, None)
        if weak or level is None:
            self._strong.pop(source, None)
        if level is not None:
            level = 1 if level else 0
            (self._weak if weak else self._strong)[source] = level
        if weak or level is None or len(self._strong) > 1:
            level = self._resolve()
        if level != self.level:
            self.level = level
            for watcher in self._watchers:
                watcher(level)

    def watch(self, callback: "Callable[[int], None]") -> None:
        """Call `callback(level)` on each change."""
        self._watchers.append(callback)

    def _resolve(self) -> int:
        levels = list((self._strong or self._weak).values())
        if not levels:
            return self.level if self._pull is None else self._pull
        if self._strong and min(levels) != max(levels):
            self._report("two outputs fight on %s" % self.name)
        return min(levels)


# The rest of the simulator needs these too. As methods they would be public.


def floats(wire: Wire) -> bool:
    """Whether nothing drives or pulls it."""
    return not wire._strong and not wire._weak and wire._pull is None


def unwatch(wire: Wire, callback: "Callable[[int], None]") -> None:
    wire._watchers.remove(callback)


def note_pwm_cut(wire: Wire, ns: int) -> None:
    wire._pwm_cut_ns = ns


def pwm_cut_ns(wire: Wire) -> int:
    return wire._pwm_cut_ns
