"""Why nothing comes back on SDO. Two pins may be swapped, so each is tried in the other's role."""

from .. import UnsupportedError
from ..checks import const
from ..loan import lender_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Link
    from ..ports.interface import Output

# Two swapped wires, and the pins that then carry the clock and the data.
_SWAPS = (
    ("CLK and SDI", "sdi", "clk"),
    ("CLK and LE", "le", "sdi"),
    ("CLK and OE", "oe", "sdi"),
    ("SDI and LE", "clk", "le"),
    ("SDI and OE", "clk", "oe"),
)


def likely_causes(link: "Link", symptom: str) -> "list[str]":
    """One cause if it was measured. Or else those that fit the symptom, the likeliest first."""
    trial = _Trial(link)
    untried = []
    for wires, clock, data in _SWAPS:
        if link.port.pins["oe"] is not None or "OE" not in wires:
            works = trial.passes_data(clock, data)
            if works:
                return [wires + " are swapped"]
            if works is None:
                untried.append(wires + " are swapped")
    causes = ["SDO is not connected", "SDI and SDO are swapped"]
    if "stuck" not in symptom:
        causes.insert(1, "CLK rings, or VDD is 5 V and the logic 3.3 V")
    causes += ["SDI is not connected", "CLK is not connected"] + untried
    # The sdo= pin then reads that input's resistor, which pulls OE up and LE down.
    causes += ["OE and SDO are swapped"] * ("high" in symptom)
    causes += ["LE and SDO are swapped"] * ("low" in symptom)
    return causes + ["CLK and SDO are swapped", "VDD or GND is not connected"]


class _Trial:
    """It borrows the driver's wires for each try."""

    error: "BaseException | None" = None  # nothing runs in the background

    def __init__(self, link: "Link") -> None:
        self._lender = lender_of(link)
        self._port = link.port
        self._clocks = link.port.clocks()
        self._length = 8 * link.size + 16  # a source register may follow
        self._moved: list[Output] = []  # these rest low

    def passes_data(self, clock: str, data: str) -> "bool | None":
        """Whether these two pins can shift bits to SDO. None if they cannot be moved by hand."""
        port = self._port
        by_hand = "sdi" in (clock, data)  # or else the bus gives the clock
        if by_hand and not self._bus_lends_its_pins():
            return None
        if "oe" in (clock, data) and port.is_pwm(port.pins["oe"]):
            return None
        self._lender.recall_wires()
        try:
            self._lender.borrow(self)
            self._clocks.take(by_hand)
            followed = [self._fill(clock, data, level) for level in (False, True, False)]
            return followed[1] and followed[2]
        finally:
            self.stop()

    def stop(self) -> None:
        try:
            for output in self._moved:
                output(False)
            if self._port.oe:
                self._port.oe(True)
            self._clocks.release()
        finally:
            self._moved = []
            self._lender.give_back()

    def give_up_wires(self) -> None:
        raise UnsupportedError("the self-test has the chain: wait until it ends")

    def follow_brightness(self) -> None:
        self.give_up_wires()

    def _fill(self, clock: str, data: str, level: bool) -> bool:
        """Whether the clock brings this level to SDO. A loose wire may follow with no clock."""
        self._output(data)(level)
        before = self._clocks.sample()
        if clock == "clk":
            self._clocks.shift(bytes(self._length // 8))
        else:
            pulse = self._output(clock)
            for _ in range(self._length):
                pulse(True)
                pulse(False)
        return before != self._clocks.sample() == level

    def _output(self, name: str) -> "Output":
        port = self._port
        if name == "oe" and port.oe:
            return port.oe
        output = port.le if name == "le" else port.output(port.pins[name], False)
        self._moved.append(output)
        return output

    def _bus_lends_its_pins(self) -> bool:
        try:
            self._clocks.check()
        except UnsupportedError:
            return False
        return self._port.spi is None
