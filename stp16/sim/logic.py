"""The chips' digital side. Every mask covers the whole chain: bit n is channel n."""

from .clock import events_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .clock import Clock

_WAKE_NS = 1053  # ST's one measurement, from LE to the output
# The levels that five rising edges sampled, the oldest on the left.
_SWITCH_OE = 0b10111
_ENTER_LE = 0b00010
_LEAVE_LE = 0b00000


class Register:
    """The shift register, and the detection mode that loads results into it.

    The clocks that enter and leave that mode are ordinary clocks too, and a chip that is not in it
    keeps shifting. The result is loaded at a rising edge: with first_bit="after" if OE was low at
    the last one, and with "before" if OE is low at this one and was at the last two.
    """

    def __init__(self, stages: int, bits: int, first_bit: str) -> None:
        self.bits = bits
        self.listening = 0  # the chips that obey the entry sequence
        self.detecting = 0
        self.armed = 0  # the chips that still have their one measurement
        self.misses: dict[int, int] = {}  # a chip's mask: how many more entries it ignores
        self.blanks = 0  # how many more measurements read all zeros
        self._all = (1 << stages) - 1
        self._after = first_bit == "after"
        self._oe = self._le = 0
        self._sensed = 0
        self._loaded = self._captured = self._blank = False

    def edge(self, sdi: int, oe: int, le: int, sense: "Callable[[], int]") -> "str | None":
        """A rising clock edge. Returns "enter" or "leave" if it ends that sequence."""
        oes = self._oe = (self._oe << 1 | oe) & 31
        les = self._le = (self._le << 1 | le) & 31
        self.bits = (self.bits << 1 | sdi) & self._all
        if self.armed:
            self._measure(oes, sense)
        if oes != _SWITCH_OE:
            return None
        if les == _ENTER_LE:
            self._enter()
            return "enter"
        if les == _LEAVE_LE:
            self.detecting = self.armed = 0
            return "leave"
        return None

    def _enter(self) -> None:
        entering = self.listening
        for chip, count in self.misses.items():
            if count:
                entering &= ~chip
                self.misses[chip] = count - 1
        self.armed |= entering & ~self.detecting
        self.detecting |= entering
        self._loaded = self._captured = self._blank = False

    def _measure(self, oes: int, sense: "Callable[[], int]") -> None:
        earlier = self._sensed
        if not (oes & 0b111 or self._captured):  # a measurement takes three clocks with OE low
            self._captured = True
            self._blank = self.blanks > 0
            self.blanks = max(0, self.blanks - 1)
        if not oes & 1:
            self._sensed = 0 if self._blank else sense()
        if not oes & (0b010 if self._after else 0b111):
            result = earlier if self._after else self._sensed
            self.bits = self.bits & ~self.armed | result & self.armed
            self._loaded = True
        elif self._loaded:
            self.armed = 0


class Latch:
    """The latch, and the auto power saving that follows it chip by chip."""

    def __init__(
        self, clock: "Clock", bits: int, sinks: int, saves: bool, changed: "Callable[[], None]"
    ) -> None:
        self.bits = bits
        self._clock = clock
        self._changed = changed
        self._out0 = sinks // 0xFFFF if saves else 0  # OUT0 of every chip that can sleep
        self._used = self._chips_in_use()
        self.awake = self._used if saves else sinks
        self.waking: list[int] = []  # masks, in the order in which they will be awake

    def load(self, bits: int) -> None:
        if bits == self.bits:
            return
        self.bits = bits
        used = self._chips_in_use()
        if used != self._used:
            self.awake &= used
            self.waking = [mask & used for mask in self.waking]
            if used & ~self._used:
                self.waking.append(used & ~self._used)
                events_of(self._clock).at(self._clock.ns + _WAKE_NS, self._wake)
            self._used = used
        self._changed()

    def _wake(self) -> None:
        self.awake |= self.waking.pop(0)
        self._changed()

    def _chips_in_use(self) -> int:
        bits = self.bits
        for shift in (8, 4, 2, 1):
            bits |= bits >> shift
        return (bits & self._out0) * 0xFFFF
