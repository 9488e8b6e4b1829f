"""Detection in three phases, for programs that want to do something in between."""

from .. import UnsupportedError
from ..checks import const
from ..driver import link_of
from ..loan import lender_of
from .search import Search

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import SupportsIndex, TypeVar

    from ..driver import STP16

    Result = TypeVar("Result")

_NEXT_CALL = {
    "idle": "enter()",
    "entered": "measure() or leave()",
    "measured": "leave()",
    "aborted": "enter()",
}


class Detector:
    """Call enter(), measure() and leave(). The bus is free in between.

    leds: a driver that was made with part=, oe= and sdo=.
    """

    def __init__(self, leds: "STP16") -> None:
        self._lender = lender_of(link_of(leds))
        self._search = Search(leds)
        self._probe = self._search.probe
        self._phase = "idle"

    def __repr__(self) -> str:
        return "<Detector %s, on %r>" % (self._phase, self._lender.link.leds)

    @property
    def first_bit(self) -> "str | None":
        """Whether the result began "before" or "after" the first read clock. None until known."""
        return self._probe.first_bit

    def enter(self) -> None:
        """Prove the chain's length and switch it to detection mode. The LEDs go dark."""
        self._expect("enter()", "idle", "aborted")
        self._lender.recall_wires()
        self._run(self._probe.enter)
        self._phase = "entered"

    def measure(self, channels: "Iterable[SupportsIndex] | None" = None) -> "list[int]":
        """Flash these channels, or all, and return the faulty ones, sorted."""
        self._expect("measure()", "entered")
        frame = self._search.frame_for(channels)

        def measure() -> "list[int]":
            self._probe.clocks.take(True)
            faulty = self._search.judge(frame, None)
            self._probe.check_wires()
            return faulty

        faulty = self._run(measure)
        self._phase = "measured"
        return faulty

    def leave(self) -> None:
        """Switch back to normal mode and restore the frame. Safe after a phase has raised."""

        def leave() -> None:
            self._probe.clocks.take(True)
            self._probe.leave()

        if self._phase != "aborted":
            self._expect("leave()", "entered", "measured")
            self._run(leave)
        self._phase = "idle"

    def _expect(self, call: str, *phases: str) -> None:
        self._lender.link.check_open()
        if self._phase not in phases:
            raise UnsupportedError("%s is out of order: call %s" % (call, _NEXT_CALL[self._phase]))

    def _run(self, phase: "Callable[[], Result]") -> "Result":
        try:
            result = phase()
            self._probe.clocks.release()
            return result
        except BaseException:
            self._phase = "aborted"
            self._probe.stop()
            raise
