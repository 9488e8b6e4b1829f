"""Which LEDs find_wiring() asks about, and when it believes a guess."""

from .. import WiringError
from ..checks import const
from . import listed
from .patterns import Guess, Table

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import TypeVar

    from .patterns import Answers, Crossing, Pattern, Place, Wires

    Item = TypeVar("Item")

_CHECKS = const(4)  # fresh answers that a guess must foretell
_ANSWERS_PER_SLIP = const(6)  # a guess may doubt one in so many
_MOST_SLIPS = const(4)
_MOST_DARK = const(12)  # first answers that may all be "none"
_MOST_DEAD = const(2)  # more dark LEDs on one wire or edge are not bad luck
_MOST_CLASHES = const(3)


class Survey:
    """`ask` lights the LED on a crossing, and returns where the user saw it."""

    def __init__(
        self, wires: "Wires", ask: "Callable[[Crossing], Place | None]", size_is_known: bool
    ) -> None:
        self._size_is_known = size_is_known
        self._wires = wires
        self._ask = ask
        self._total = len(wires[0]) * len(wires[1])
        self._spread_channels = _spread(wires[1])
        self._times_asked = [{line: 0 for line in lines} for lines in wires]
        self._sure: set[Crossing] = set()  # these got the same answer twice
        self.answers: Answers = {}

    def run(self, first_questions: int) -> "Pattern | Table":
        self._sample(first_questions)
        self._retry_dark_wires()
        pattern = self._checked_pattern()
        if not pattern and self._channels_seem_unused():
            self._ask_about_every_channel()
            pattern = self._checked_pattern()
        if pattern:
            return pattern
        print("No pattern that I know fits these answers.")
        if not any(0 in place for place in self._places().values()):
            print("None of them has a 0. If you counted from 1, begin again and count from 0.")
        if len(self.answers) < self._total:
            self._ask_about_every_led()
        self._recheck_far_answers()
        return self._checked_pattern() or Table(self.answers)

    def _sample(self, count: int) -> None:
        rows, channels = self._wires
        while len(self.answers) < count and self._ask_one_of(rows, channels):
            if len(self.answers) == min(_MOST_DARK, self._total) and not self._lit(0):
                raise WiringError(
                    "no LED lit: run selftest(display) to check the wires. If the LEDs hang on "
                    "other channels than the display's, pass those as channels="
                )

    def _ask_about_every_channel(self) -> None:
        unasked = [channel for channel in self._wires[1] if not self._times_asked[1][channel]]
        print("Some channels seem unused, so I will ask about the other %d." % len(unasked))
        for channel in unasked:
            self._ask_one_of(self._lit(0), [channel])
        self._retry_dark_wires()

    def _retry_dark_wires(self) -> None:
        """Tell an unused row or channel from one dead LED on it."""
        for wire in (0, 1):
            lit, partners = self._lit(wire), self._lit(1 - wire)
            for line in self._wires[wire]:
                if self._times_asked[wire][line] and line not in lit:
                    self._try_to_light(wire, [line], partners)

    def _try_to_light(self, wire: int, lines: "Sequence[int]", partners: "Sequence[int]") -> None:
        """Ask about these rows or channels until one lights, or a few of their LEDs are dark."""
        while True:
            seen = [
                place
                for at, place in self.answers.items()
                if at[wire] in lines and at[1 - wire] in partners
            ]
            choice = (partners, lines) if wire else (lines, partners)
            if any(seen) or len(seen) > _MOST_DEAD or not self._ask_one_of(*choice):
                return

    def _checked_pattern(self) -> "Pattern | None":
        """Guess, and guess anew after each answer that was doubted, missing or not foretold."""
        while True:
            pattern = self._guess()
            if not pattern:
                return None
            doubted = pattern.contradicted(self.answers)
            if doubted:
                self._recheck(doubted)
            elif not self._asks_about_unseen(pattern):
                enough = len(self.answers) + _CHECKS
                right_size = (
                    self._size_is_known
                    or self._every_wire_was_asked()
                    or self._edges_light(pattern)
                )
                while len(self.answers) < enough and self._ask_one_of(*pattern.wires):
                    pass
                if not pattern.contradicted(self.answers):
                    return pattern if right_size else None

    def _guess(self) -> "Pattern | None":
        """Wires that lit nothing are unused or, if the panel has a gap without them, broken."""
        choices = [self._wires]
        lit = (self._lit(0), self._lit(1))
        if lit != self._wires and self._every_wire_was_asked():
            choices.insert(0, lit)
        for wires in choices:
            for slips in (0, min(_MOST_SLIPS, len(self._places()) // _ANSWERS_PER_SLIP)):
                pattern = Guess(wires, self.answers, self._sure, slips).pattern
                if pattern:
                    return pattern
        return None

    def _asks_about_unseen(self, pattern: "Pattern") -> bool:
        """Ask about the parts that a scrambled run only filled in. Returns whether it did."""
        before = len(self.answers)
        for run in pattern.runs:
            for part in run.unseen:
                lines = enumerate(pattern.wires[run.wire])
                in_part = [line for index, line in lines if run.part_on(index) == part]
                self._try_to_light(run.wire, in_part, pattern.wires[1 - run.wire])
        return len(self.answers) > before

    def _edges_light(self, pattern: "Pattern") -> bool:
        """A pattern can take unused channels for further lines of dead LEDs."""
        for edge in pattern.edges():
            for crossing in _spread(edge)[: _MOST_DEAD + 1]:
                if crossing not in self.answers and not any(map(self.answers.get, edge)):
                    self._note(crossing)
            if not any(map(self.answers.get, edge)):
                return False
        return True

    def _ask_about_every_led(self) -> None:
        print(
            "I can ask about every LED, which takes %d more questions."
            % (self._total - len(self.answers))
        )
        print("Go on answering to do that, or type quit.")
        for row in self._wires[0]:
            for channel in self._wires[1]:
                if (row, channel) not in self.answers:
                    self._note((row, channel))

    def _recheck_far_answers(self) -> None:
        """A slip that no other answer contradicts may still have stretched the panel."""
        while True:
            places = self._places()
            far = []
            for axis in (0, 1):
                edge = max(place[axis] for place in places.values())
                on_edge = [at for at in places if places[at][axis] == edge]
                if len(on_edge) == 1 and on_edge[0] not in self._sure:
                    far = on_edge
            if not far:
                return
            self._recheck(far)

    def _recheck(self, crossings: "Iterable[Crossing]") -> None:
        for crossing in crossings:
            print("An earlier answer does not fit the others, so here is that LED again.")
            self._note(crossing)

    def _ask_one_of(self, rows: "Sequence[int]", channels: "Sequence[int]") -> bool:
        """Ask about a new LED, on the wires that have had the fewest questions, if one is left."""
        row_times, channel_times = self._times_asked
        wanted, number = set(channels), len(self.answers)
        for times in sorted(set(channel_times.values())):
            for channel in self._spread_channels:
                if channel_times[channel] == times and channel in wanted:
                    free = [row for row in rows if (row, channel) not in self.answers]
                    if free:
                        row = min(free, key=lambda row: (row_times[row], _dice(row, number)))
                        self._note((row, channel))
                        return True
        return False

    def _note(self, crossing: "Crossing") -> None:
        """Ask, and go on asking while two LEDs are said to be in one place."""
        for attempt in range(2 * _MOST_CLASHES):
            place = self._ask(crossing)
            if crossing not in self.answers:
                self._times_asked[0][crossing[0]] += 1
                self._times_asked[1][crossing[1]] += 1
            elif self.answers[crossing] == place:
                self._sure.add(crossing)
            else:
                self._sure.discard(crossing)
            self.answers[crossing] = place
            rivals = [at for at in self.answers if place and self.answers[at] == place]
            if len(rivals) < 2:
                return
            if attempt:
                print("Two LEDs got that answer, so here is the other one again.")
                crossing = rivals[0] if rivals[1] == crossing else rivals[1]
            else:
                print("Another LED got that answer too. Please look again.")
        raise WiringError(
            "(row, channel) %s light the same place: look for a loose row pin or a solder bridge. "
            "On a colour panel, pass one colour's channels as channels=" % listed(sorted(rivals))
        )

    def _every_wire_was_asked(self) -> bool:
        return all(all(times.values()) for times in self._times_asked)

    def _channels_seem_unused(self) -> bool:
        """And if so, whether asking about each would cost less than asking about every LED."""
        asked = [channel for channel, times in self._times_asked[1].items() if times]
        return len(self._wires[0]) > 1 and len(self._lit(1)) < len(asked) < len(self._wires[1])

    def _lit(self, wire: int) -> "list[int]":
        """The rows, or the channels, that have lit an LED."""
        return sorted({at[wire] for at in self._places()})

    def _places(self) -> "dict[Crossing, Place]":
        return {at: place for at, place in self.answers.items() if place}


def _spread(items: "Sequence[Item]") -> "list[Item]":
    """All of them, in an order whose every beginning is spread evenly over the whole."""
    count = len(items)
    step = count * 382 // 1000  # the golden section
    while any(step % n == 0 == count % n for n in range(2, count + 1)):
        step += 1
    return [items[at * step % count] for at in range(count)]


def _dice(row: int, question: int) -> int:
    """Always the same throws. Rows that kept step with the channels could not be told from them."""
    return ((row + 1) * (question % 1000 + 7) * 89 % 1009) ** 2 % 257
