"""Guessing how a whole panel is wired from where a few of its LEDs are.

A regular panel is made of runs: 4 modules across, in each 2 lines down, and in each 8 LEDs across.
A pixel's channel is then a sum such as 16 * module + 8 * line + led, and so is its row. The guess
finds the largest run that agrees with the answers, then the largest inside that, and so on.
"""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Collection, Iterator, Sequence

    Place = tuple[int, int]  # (x, y) or, on digits, (segment, digit)
    Crossing = tuple[int, int]  # (row, channel)
    Answers = dict[Crossing, Place | None]  # None if nothing lit
    Wires = tuple[Sequence[int], Sequence[int]]  # some rows, and some channels
    # An answer: where its row and channel stand in the Wires, its place, and whether it is sure.
    Clue = tuple[Sequence[int], Place, bool]


class Run:
    """`count` like parts of a panel, side by side.

    In the picture they lie `pitch` pixels apart along `axis`, which is 0 for x and 1 for y. In the
    wiring they lie `step` apart along `wire`, which is 0 for the rows and 1 for the channels.
    """

    def __init__(
        self, count: int, axis: int, pitch: int, wire: int, step: int, snakes: "list[Run]"
    ) -> None:
        self.count = count
        self.axis = axis
        self.pitch = pitch
        self.wire = wire
        self.step = step
        self.snakes = snakes  # this run turns round in every second part of each of these
        self.order: Sequence[int] = range(count)  # for each part of the picture, that of the wiring
        self.unseen: list[int] = []  # parts of the wiring that no answer has placed in `order`

    def part_at(self, place: "Place") -> int:
        return place[self.axis] // self.pitch % self.count

    def snaked_part_at(self, place: "Place") -> int:
        part = self.part_at(place)
        for outer in self.snakes:
            if outer.part_at(place) % 2:
                part = self.count - 1 - part
        return part

    def part_on(self, index: int) -> int:
        """Which part the row or channel with this index belongs to."""
        return index // self.step % self.count

    def agreeing(self, clues: "list[Clue]", slips: int) -> "list[Clue] | None":
        """The clues that agree. None if a sure one does not, or more than `slips` others."""
        kept = []
        for clue in clues:
            indices, place, sure = clue
            if self.order[self.snaked_part_at(place)] == self.part_on(indices[self.wire]):
                kept.append(clue)
            elif sure or not slips:
                return None
            else:
                slips -= 1
        return kept

    def learn_order(self, clues: "list[Clue]", slips: int) -> bool:
        """Take the order that most clues speak for. False if they plainly speak for none."""
        votes: dict[tuple[int, int], int] = {}
        in_picture, in_wiring = set(), set()
        for indices, place, sure in clues:
            part, wired = self.snaked_part_at(place), self.part_on(indices[self.wire])
            votes[part, wired] = votes.get((part, wired), 0) + (len(clues) if sure else 1)
            in_picture.add(part)
            in_wiring.add(wired)
            if len(votes) > min(len(in_picture), len(in_wiring)) + slips:
                return False
        order: dict[int, int] = {}
        self.unseen = list(range(self.count))
        for part, wired in sorted(votes, key=lambda pair: (-votes[pair], pair)):
            if part not in order and wired in self.unseen:
                order[part] = wired
                self.unseen.remove(wired)
        spare = iter(self.unseen)
        self.order = [order[part] if part in order else next(spare) for part in range(self.count)]
        return True

    def fits_beside(self, other: "Run") -> bool:
        """Along one axis, a run must lie whole inside a part of the other."""
        inner, outer = (self, other) if self.pitch < other.pitch else (other, self)
        return self.axis != other.axis or outer.pitch % (inner.pitch * inner.count) == 0


class Pattern:
    """A wiring that some runs describe."""

    def __init__(self, wires: "Wires", runs: "list[Run]") -> None:
        self.wires = wires
        self.runs = runs
        self.size = [
            max([1] + [run.pitch * run.count for run in runs if run.axis == axis])
            for axis in (0, 1)
        ]

    def has(self, place: "Place") -> bool:
        return place[0] < self.size[0] and place[1] < self.size[1]

    def crossing(self, place: "Place") -> "Crossing | None":
        if not self.has(place):
            return None
        indices = [0, 0]
        for run in self.runs:
            indices[run.wire] += run.step * run.order[run.snaked_part_at(place)]
        return self.wires[0][indices[0]], self.wires[1][indices[1]]

    def edges(self) -> "list[list[Crossing]]":
        """The crossings along each of the four."""
        width, height = self.size
        edges = [[(x, y) for x in range(width)] for y in (0, height - 1)]
        edges += [[(x, y) for y in range(height)] for x in (0, width - 1)]
        return [[at for at in map(self.crossing, edge) if at] for edge in edges]

    def contradicted(self, answers: "Answers") -> "list[Crossing]":
        """An LED that stayed dark may be dead, so it contradicts nothing."""
        return sorted(at for at, place in answers.items() if place and self.crossing(place) != at)


class Table:
    """A wiring that is known LED by LED."""

    def __init__(self, answers: "Answers") -> None:
        self._crossings = {place: at for at, place in answers.items() if place}
        self.size = [1 + max(place[axis] for place in self._crossings) for axis in (0, 1)]
        width, height = self.size
        dark = [at for at, place in answers.items() if not place]
        if len(dark) == 1 and len(answers) == width * height:  # a dead LED, in the only gap
            for at in range(width * height):
                self._crossings.setdefault((at % width, at // width), dark[0])

    def crossing(self, place: "Place") -> "Crossing | None":
        return self._crossings.get(place)


class Guess:
    """A search for the plainest pattern on these wires. It may doubt `slips` of the answers."""

    def __init__(
        self, wires: "Wires", answers: "Answers", sure: "Collection[Crossing]", slips: int
    ) -> None:
        rows, channels = wires
        clues: list[Clue] = [
            ((rows.index(at[0]), channels.index(at[1])), place, at in sure)
            for at, place in sorted(answers.items())
            if place
        ]
        self._wires = wires
        self._total = len(rows) * len(channels)
        self._sizes = [n for n in range(self._total, 0, -1) if self._total % n == 0]
        self._farthest = [max(clue[1][axis] for clue in clues) for axis in (0, 1)]
        self._needed = len(clues) - slips
        self._dead_ends: set[tuple[int, ...]] = set()
        self.pattern = self._complete([], [len(rows), len(channels)], clues)

    def _complete(
        self, runs: "list[Run]", left: "list[int]", clues: "list[Clue]"
    ) -> "Pattern | None":
        """A pattern that begins with these runs. `left` counts the rows and channels inside."""
        pattern = Pattern(self._wires, runs)
        width, height = pattern.size
        if left == [1, 1]:
            outside = [sure for _, place, sure in clues if not pattern.has(place)]
            agreed = len(clues) - len(outside) >= self._needed and not any(outside)
            return pattern if agreed and width * height == self._total else None
        # Cutting an outer run in two leads here again. Only an odd count changes how snakes turn.
        odd = runs[-1].count if runs and runs[-1].count % 2 else 0
        state = (left[0], left[1], width, height, len(clues), odd)
        if state in self._dead_ends:
            return None
        slips = len(clues) - self._needed
        for run in self._next_runs(runs, left, clues, slips):
            kept = run.agreeing(clues, slips)
            if kept:
                inside = left[:]
                inside[run.wire] = run.step
                whole = self._complete(runs + [run], inside, kept)
                if whole:
                    return whole
        self._dead_ends.add(state)
        return None

    def _next_runs(
        self, runs: "list[Run]", left: "list[int]", clues: "list[Clue]", slips: int
    ) -> "Iterator[Run]":
        """First those that are wired forwards or backwards, and then those in any order."""
        for run in self._shapes(runs, left):
            yield run
            run.order = range(run.count - 1, -1, -1)
            yield run
        for run in self._shapes(runs, left):
            if run.count > 2 and run.learn_order(clues, slips):
                yield run

    def _shapes(self, runs: "list[Run]", left: "list[int]") -> "Iterator[Run]":
        """Each way to cut what is left into equal parts, with the most parts first."""
        for count in self._sizes[:-1]:
            for wire in (0, 1):
                if left[wire] % count == 0:
                    for axis, pitch in self._spacings(count):
                        shape = (count, axis, pitch, wire, left[wire] // count)
                        straight = Run(*shape, [])
                        if all(straight.fits_beside(other) for other in runs):
                            for snakes in _up_to_two_of(runs):
                                yield Run(*shape, snakes)

    def _spacings(self, count: int) -> "Iterator[tuple[int, int]]":
        """Each axis and pitch at which the answers reach at least half way along the run."""
        for axis in (0, 1):
            for pitch in self._sizes:
                if (
                    pitch * (count // 2) <= self._farthest[axis]
                    and self._total % (pitch * count) == 0
                ):
                    yield axis, pitch


def _up_to_two_of(runs: "list[Run]") -> "list[list[Run]]":
    pairs = [[first, second] for at, second in enumerate(runs) for first in runs[:at]]
    return [[]] + [[run] for run in runs] + pairs
