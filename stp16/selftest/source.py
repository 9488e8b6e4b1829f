"""A wiring that find_wiring() has found, as the plainest source that makes its display."""

from .. import UnsupportedError
from ..checks import const
from ..matrix.layout import Shape
from .patterns import Pattern

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..rows import Selector
    from .patterns import Crossing, Run, Table

    Wiring = Pattern | Table

SEGMENTS = "abcdefg."
_LONGEST_LIST = const(32)
_LINE_LENGTH = const(88)
_SELECTORS = ("RowChannels", "RowCodes", "RowDecoder", "RowPins")
# The eight ways in which a picture can lie on a panel: rotation, flip_x and flip_y.
_TURNS = (
    (0, False, False), (0, True, False), (0, False, True), (180, False, False),
    (90, False, False), (270, False, False), (90, True, False), (90, False, True),
)  # fmt: skip


class Source:
    """For a display with these rows and steady channels, on a chain of `count` channels."""

    def __init__(self, rows: "Selector | None", steady: "Sequence[int]", count: int) -> None:
        self._rows = rows
        self._steady = steady
        self._count = count

    def of_matrix(self, wiring: "Wiring") -> str:
        ways = [
            way
            for serpentine in (False, True)
            for turn in _TURNS
            for way in self._by_arguments(wiring, turn, serpentine)
        ]
        if ways:
            return min(ways, key=len)
        arguments = ["%d, %d" % (wiring.size[0], wiring.size[1])]
        arguments += ["rows=rows"] * bool(self._rows) + ["pixel_map=pixel_map"]
        above = _function(wiring) if isinstance(wiring, Pattern) else _table(wiring)
        return self._program("Matrix", arguments, above)

    def of_digits(self, wiring: "Wiring", colon: "Sequence[int]", seen: "set[int]") -> str:
        """`seen` has the segments that some answer named."""
        names = SEGMENTS if 7 in seen else SEGMENTS[:7]
        digits = range(wiring.size[1])
        grid = [[wiring.crossing((bit, digit)) for bit in range(len(names))] for digit in digits]
        rows = [_shared(line, 0) for line in grid]
        if self._rows:
            sets = [[_shared([line[bit] for line in grid], 1) for bit in range(len(names))]]
        else:
            sets = [[at and at[1] for at in line] for line in grid]
        if self._rows and (None in rows or len(set(rows)) < len(rows)):
            raise UnsupportedError("these digits do not have a row each: drive them as a Matrix")
        # Naming the segments in the order of one whole digit's channels often spares channels=.
        fullest = min(sets, key=lambda each: each.count(None))
        ranks = [self._count if channel is None else channel for channel in fullest]
        bits = sorted(range(len(names)), key=lambda bit: (ranks[bit], bit))
        order = "".join([names[bit] for bit in bits])
        arguments = [str(len(digits))] + self._rows_argument([row or 0 for row in rows])
        arguments += ['order="%s"' % order] * (order != SEGMENTS)
        arguments += self._channels_argument([each[bit] for each in sets for bit in bits], rows)
        arguments += ["colon=%s" % _list(colon)] * bool(colon)
        return self._program("Segments", arguments, "")

    def _by_arguments(
        self, wiring: "Wiring", turn: "tuple[int, bool, bool]", serpentine: bool
    ) -> "list[str]":
        """The source without a pixel_map, if there is one for this turn of the picture."""
        rotation, flip_x, flip_y = turn
        width, height = wiring.size
        if rotation % 180:
            width, height = height, width
        shape = Shape(width, height, rotation, flip_x, flip_y)
        # Without rows, a long list of channels is a table, which a pattern does not need.
        spare_table = isinstance(wiring, Pattern) and not self._rows
        rows: list[int] = []
        channels: list[int] = []
        for line in range(height):
            for column in range(width):
                across = width - 1 - column if serpentine and line % 2 else column
                x, y = (line, across) if shape.sideways else (across, line)
                x = shape.width - 1 - x if shape.reverse_x else x
                y = shape.height - 1 - y if shape.reverse_y else y
                at = wiring.crossing((x, y))
                if not at:
                    return []
                if not column:
                    rows.append(at[0])
                if not (self._rows and line):
                    channels.append(at[1])
                if self._rows and at != (rows[line], channels[column]):
                    return []
            if spare_table and len(channels) > _LONGEST_LIST and not _even(channels):
                return []
        arguments = ["%d, %d" % (width, height)] + self._rows_argument(rows)
        arguments += ["rotation=%d" % rotation] * bool(rotation)
        arguments += ["flip_x=True"] * flip_x + ["flip_y=True"] * flip_y
        arguments += ["serpentine=True"] * serpentine + self._channels_argument(channels, rows)
        return [self._program("Matrix", arguments, "")]

    def _rows_argument(self, order: "list[int]") -> "list[str]":
        rows = self._rows
        if not rows:
            return []
        if order == list(range(rows.count)):
            return ["rows=rows"]
        settle = ", settle_us=%d" % rows.settle_us if rows.settle_us != 5 else ""
        if rows.channels:
            return ["rows=RowChannels(%s%s)" % (_list([rows.channels[n] for n in order]), settle)]
        if rows.decoded:
            codes = [_code(rows.levels(n)) for n in order]
            if codes == list(range(len(codes))) and not rows.stay_off:
                return ["rows=RowDecoder(pins%s)" % settle]
            off = ", off=%d" % _code(rows.rest) if rows.stay_off else ""
            return ["rows=RowCodes(pins, %s%s%s)" % (_list(codes), off, settle)]
        low = ", active_high=False" * rows.rest[0]
        return ["rows=RowPins([pins[n] for n in %s]%s%s)" % (_list(order), low, settle)]

    def _channels_argument(
        self, channels: "Sequence[int | None]", rows: "Sequence[int | None]"
    ) -> "list[str]":
        switches = self._rows.channels if self._rows else []
        taken = [channel for row, channel in enumerate(switches) if row in rows]
        taken += self._steady
        usual = [channel for channel in range(self._count) if channel not in taken]
        return [] if channels == usual[: len(channels)] else ["channels=%s" % _list(channels)]

    def _program(self, kind: str, arguments: "list[str]", above: str) -> str:
        arguments = ["leds"] + arguments + ["steady=%s" % _list(self._steady)] * bool(self._steady)
        call = "display = %s(%s)" % (kind, ", ".join(arguments))
        if len(call) > _LINE_LENGTH:
            call = "display = %s(\n    %s,\n)" % (kind, ",\n    ".join(arguments))
        names = [kind] + [name for name in _SELECTORS if name in call]
        return "from stp16 import %s\n\n%s%s\n" % (", ".join(sorted(names)), above, call)


def _shared(crossings: "Sequence[Crossing | None]", wire: int) -> "int | None":
    """The row, or the channel, that these segments have in common. None if none is wired."""
    lines = {at[wire] for at in crossings if at}
    if len(lines) > 1:
        raise UnsupportedError(
            "these digits do not share their segments' channels: drive them as a Matrix"
        )
    return lines.pop() if lines else None


def _function(pattern: Pattern) -> str:
    body = ""
    sums: tuple[list[str], list[str]] = ([], [])
    for run in pattern.runs:
        part = _part(run, pattern)
        if run.snakes:
            name = "xy"[run.axis] + str(body.count("if ") + 1)
            turns = " ^ ".join([_odd(outer, pattern) for outer in run.snakes])
            body += "    %s = %d - %s if %s else %s\n" % (name, run.count - 1, part, turns, part)
            part = name
        if list(run.order) == list(range(run.count - 1, -1, -1)):
            part = "%d - %s" % (run.count - 1, part)
        elif list(run.order) != list(range(run.count)):
            part = "%s[%s]" % (list(run.order), part)
        if run.step > 1:
            part = ("%d * (%s)" if " " in part else "%d * %s") % (run.step, part)
        sums[run.wire].append(part)
    row, channel = [_line(lines, terms) for lines, terms in zip(pattern.wires, sums)]
    return "def pixel_map(x, y):\n%s    return %s, %s\n\n" % (body, row, channel)


def _part(run: "Run", pattern: Pattern) -> str:
    """Run.part_at(), as source."""
    text = "xy"[run.axis] + (" // %d" % run.pitch if run.pitch > 1 else "")
    return text + (" %% %d" % run.count if run.pitch * run.count < pattern.size[run.axis] else "")


def _odd(run: "Run", pattern: Pattern) -> str:
    return _part(run, pattern) + " % 2" * (run.count > 2)


def _line(lines: "Sequence[int]", terms: "list[str]") -> str:
    """The row or the channel whose place among `lines` is the sum of these terms."""
    if lines[-1] - lines[0] >= len(lines):
        return "%s[%s]" % (list(lines), " + ".join(terms))
    return " + ".join([str(lines[0])] * bool(lines[0] or not terms) + terms)


def _table(table: "Table") -> str:
    width, height = table.size
    lines = ["    %s,\n" % [table.crossing((x, y)) for x in range(width)] for y in range(height)]
    return "table = [\n%s]\n\ndef pixel_map(x, y):\n    return table[y][x]\n\n" % "".join(lines)


def _code(levels: "list[bool]") -> int:
    return sum([level << bit for bit, level in enumerate(levels)])


def _even(numbers: "Sequence[int]") -> bool:
    """Whether a range has them."""
    return len({numbers[at] - numbers[at - 1] for at in range(1, len(numbers))}) <= 1


def _list(items: "Sequence[int | None]") -> str:
    numbers = [item for item in items if item is not None]
    if len(numbers) < max(4, len(items)) or not _even(numbers):
        return str(list(items))
    step = numbers[1] - numbers[0]
    stop = numbers[-1] + (1 if step > 0 else -1)
    return "range(%d, %d%s)" % (numbers[0], stop, ", %d" % step if step != 1 else "")
