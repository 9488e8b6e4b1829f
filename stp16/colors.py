"""Colours as people write them."""

from .checks import const, integer, is_bool

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex, SupportsInt

    Color = SupportsIndex | Iterable[SupportsInt]

_NO_COLOR = "%r is not a colour: give 0xRRGGBB, or (r, g, b) with each from 0 to 255"


def rgb(color: object) -> "tuple[int, int, int]":
    """0xRRGGBB or any three numbers from 0 to 255, as three plain ints."""
    packed = None if isinstance(color, tuple) else integer(color)
    if packed is not None:
        if packed == 1 and is_bool(color):  # as 0x000001, True would be dark
            raise TypeError(_NO_COLOR % (color,))
        if not 0 <= packed <= 0xFFFFFF:
            raise ValueError(_NO_COLOR % (color,))
        return packed >> 16, packed >> 8 & 255, packed & 255
    red: float
    green: float
    blue: float
    try:
        if isinstance(color, str):
            raise TypeError
        red, green, blue = color  # type: ignore[misc]
        if 0 <= red <= 255 and 0 <= green <= 255 and 0 <= blue <= 255:
            return int(red), int(green), int(blue)
        if all([-0.01 < part < 255.01 for part in (red, green, blue)]):  # it is rounding noise
            return int(red), int(green), int(blue)
    except TypeError:
        raise TypeError(_NO_COLOR % (color,)) from None
    except ValueError:  # no %r here: it could be a million entries
        raise ValueError("a colour has three parts: give (r, g, b) or 0xRRGGBB") from None
    raise ValueError(_NO_COLOR % (color,))
