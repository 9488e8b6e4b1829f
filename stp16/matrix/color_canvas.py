"""A picture in colour."""

from ..checks import const, is_bool
from ..colors import rgb
from .canvas import Canvas, point

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .canvas import Place


def _parts(value: object) -> "tuple[int, int, int]":
    return (255, 255, 255) if is_bool(value) and value else rgb(value)


class ColorCanvas(Canvas):
    """RGB888: three bytes for each pixel. A value is 0xRRGGBB or (r, g, b), and True is white."""

    depth = 24

    def get(self, place: "Place") -> "tuple[int, int, int]":
        x, y = point(place)
        if 0 <= x < self.width and 0 <= y < self.height:
            at = y * self.stride + 3 * x
            return self.buffer[at], self.buffer[at + 1], self.buffer[at + 2]
        return 0, 0, 0

    def put(self, place: "tuple[int, int]", value: int) -> None:
        x, y = point(place)
        parts = _parts(value)
        if 0 <= x < self.width and 0 <= y < self.height:
            row = self.rows[y]
            row[3 * x], row[3 * x + 1], row[3 * x + 2] = parts

    def fill(self, value: object) -> None:
        self.buffer[:] = bytes(_parts(value)) * (self.width * self.height)

    def ink(self, value: object) -> int:
        red, green, blue = _parts(value)
        return red << 16 | green << 8 | blue
