"""Where a panel's LEDs are. In a mask, an LED is bit `row * stages + channel`."""

from .checks import whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import TypeVar

    from .circuit import Circuit

    PixelMap = Callable[[int, int], Sequence[int] | None]
    Amount = TypeVar("Amount", int, float)


class Layout:
    def __init__(
        self, circuit: "Circuit", width: int, height: int, order: "str | None", place: "PixelMap"
    ) -> None:
        """`place` gives each pixel's (row, channel, ...), already checked, or None."""
        self.order = order
        self.bits: list[list[list[int]]] = []  # [y][x]: a pixel's LEDs, in `order`
        self.columns = 0  # the channels that have LEDs
        used = {0: 0}  # each row's channels
        for y in range(height):
            self.bits.append([])
            for x in range(width):
                row, *channels = place(x, y) or (0,)
                self.bits[y].append([row * circuit.stages + channel for channel in channels])
                for channel in channels:
                    if used.get(row, 0) >> channel & 1:
                        raise ValueError(
                            "a channel is used twice, at pixel (%d, %d): "
                            "give each LED, column or row its own" % (x, y)
                        )
                    used[row] = used.get(row, 0) | 1 << channel
                    self.columns |= 1 << channel
        self.rows = max(used) + 1  # of the scan
        self.leds = sum(mask << row * circuit.stages for row, mask in used.items())
        self.size = self.rows * circuit.stages

    def grid(
        self, amounts: "list[Amount]"
    ) -> "list[list[Amount]] | list[list[tuple[Amount, ...]]]":
        """From one amount for each bit to [y][x]: an amount, or in colour (r, g, b)."""
        if self.order is None:
            return [[amounts[leds[0]] if leds else 0 for leds in row] for row in self.bits]
        places = [self.order.find(color) for color in "RGB"]
        return [
            [tuple([amounts[leds[at]] if leds and at >= 0 else 0 for at in places]) for leds in row]
            for row in self.bits
        ]


def check_order(order: object) -> str:
    letters = order.strip().upper() if isinstance(order, str) else ""
    if not letters or len(set(letters) & set("RGB")) != len(letters):
        raise ValueError(
            'order=%r is not a set of colours: use R, G and B at most once each, as in "GRB"'
            % (order,)
        )
    return letters


def check_channels(
    name: str, given: "Iterable[int] | None", default: int, count: int, start: int, end: int
) -> "list[int]":
    """`count` channels from `start` to `end`. Unless given, they run on from `default`."""
    listed = list(range(default, default + count) if given is None else given)
    if len(listed) != count:
        raise ValueError("%s has %d entries: this panel needs %d" % (name, len(listed), count))
    channels = []
    for entry in listed:
        channel = whole(entry)
        if channel is None or not start <= channel < end:
            raise ValueError(
                "the panel needs channel %r, outside %d to %d: add chips or change %s"
                % (entry, start, end - 1, name)
            )
        channels.append(channel)
    return channels


def in_lines(channels: "list[int]", width: int, per_pixel: int, scanned: bool) -> "PixelMap":
    """The usual wiring: a pixel's channels are neighbours, and a scanned line is a row."""

    def place(x: int, y: int) -> "list[int]":
        first = per_pixel * (x if scanned else y * width + x)
        return [y if scanned else 0] + channels[first : first + per_pixel]

    return place


def checked(pixel_map: "PixelMap", circuit: "Circuit", per_pixel: int, rows: int) -> "PixelMap":
    """A user's map, which may name this many rows."""
    if not callable(pixel_map):
        raise TypeError("pixel_map=%r is not a function: give one of (x, y)" % (pixel_map,))

    def place(x: int, y: int) -> "list[int] | None":
        answer = pixel_map(x, y)
        if answer is None:
            return None
        try:
            numbers = [whole(entry) for entry in answer]
        except TypeError:
            numbers = []
        found = [number for number in numbers if number is not None]
        if not len(found) == len(numbers) == 1 + per_pixel:
            remedy = "return (row%s) or None" % (", channel" * per_pixel)
        elif not 0 <= found[0] < rows:
            remedy = "use a row from 0 to %d" % (rows - 1) if rows > 1 else "use row 0, or add rows"
        elif not circuit.first_sink <= min(found[1:]) <= max(found[1:]) < circuit.sinks_end:
            remedy = "use channels from %d to %d" % (circuit.first_sink, circuit.sinks_end - 1)
        else:
            return found
        raise ValueError("pixel_map(%d, %d) gave %r: %s" % (x, y, answer, remedy))

    return place
