"""The driver's slices, and the frames that are neither an int nor a list."""

from .channels import first_items
from .checks import const, integer
from .frames import frame_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .driver import STP16
    from .link import Edit


class Sequences:
    def __init__(self, leds: "STP16", edit: "Edit") -> None:
        self._leds = leds
        self._edit = edit
        self._channels = range(len(leds))

    def get_slice(self, index: slice) -> "list[bool]":
        return [self._leds[channel] for channel in self._channels[index]]

    def set_slice(self, index: slice, values: object) -> None:
        channels = self._channels[index]
        count = len(channels)
        try:
            levels = [bool(value) for value in first_items(values, count + 1)]  # type: ignore[arg-type, var-annotated]
        except TypeError:
            raise TypeError("a slice takes a list: give one such as [True] * %d" % count) from None
        if len(levels) != count:
            raise ValueError("the chain's length is fixed: give this slice %d values" % count)
        frame = self._edit(frame_of(channels, len(self._channels) // 8))
        for channel, on in zip(channels, levels):
            if on:
                frame[~(channel >> 3)] |= 1 << (channel & 7)
            else:
                frame[~(channel >> 3)] &= ~(1 << (channel & 7))

    def plain(self, frame: object) -> "int | list[int]":
        """Another kind of whole number or of sequence, such as NumPy's, as Python's own."""
        bits = integer(frame)
        if bits is not None:
            return bits
        chips = len(self._channels) // 16
        # The items of these only look like words.
        if not isinstance(frame, (str, bytes, bytearray, dict, set)):
            try:
                return first_items(frame, chips + 1)  # type: ignore[arg-type]
            except TypeError:
                pass
        raise TypeError(
            "a frame is made of whole numbers: give an int, or a list of %d word(s)" % chips
        )
