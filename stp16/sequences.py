"""The driver's slices, and the frames that are neither an int nor a list."""

from .channels import first_items
from .checks import const, integer, truth
from .frames import frame_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .link import Link


class Sequences:
    def __init__(self, link: "Link") -> None:
        self._link = link
        self._channels = range(8 * link.size)

    def get_slice(self, index: slice) -> "list[bool]":
        return [self._link.leds[channel] for channel in self._channels[index]]

    def set_slice(self, index: slice, values: object) -> None:
        channels = self._channels[index]
        count = len(channels)
        try:
            given = first_items(values, count + 1)  # type: ignore[arg-type, var-annotated]
        except TypeError:
            raise TypeError("a slice takes a list: give one such as [True] * %d" % count) from None
        levels = [truth("on", value) for value in given]
        if len(levels) != count:
            raise ValueError("the chain's length is fixed: give this slice %d values" % count)
        frame = self._link.edit(frame_of(channels, self._link.size))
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
        chips = self._link.size // 2
        if isinstance(frame, (bytes, bytearray)):
            raise TypeError(
                'bytes are no frame: give int.from_bytes(data, "little") if the first byte has '
                'channels 0 to 7, "big" if the last has, or a list of %d word(s)' % chips
            )
        # The items of these only look like words.
        if not isinstance(frame, (str, dict, set)):
            try:
                return first_items(frame, chips + 1)  # type: ignore[arg-type]
            except TypeError:
                pass
        raise TypeError(
            "a frame is made of whole numbers: give an int, or a list of %d word(s)" % chips
        )
