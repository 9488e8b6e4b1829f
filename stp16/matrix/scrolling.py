"""Text that moves across a matrix at a steady speed."""

from ..checks import number
from ..ports.timing import duration_us

if False:
    from .matrix import Matrix


def scroll(matrix: "Matrix", text: str, y: int, value: int, speed: float) -> None:
    number("speed", speed, 0.1, 10000, "in pixels a second")
    matrix._check_open()
    port = matrix._leds._port
    length = matrix.text(text, matrix.width, y, value)  # off the edge: it only measures

    def draw() -> None:
        matrix.fill(0)
        matrix.text(text, x, y, value)
        matrix.show()

    for x in range(matrix.width - 1, -length - 1, -1):  # noqa: B007
        hold(matrix, 1e6 / speed - duration_us(port, draw))


def hold(matrix: "Matrix", us: float) -> None:
    """Keep the picture lit for this long, refreshing it if nothing else does."""
    port = matrix._leds._port
    if matrix._scanned and not matrix.engine:
        us = max(us, 1)
        while us > 0:
            us -= max(duration_us(port, matrix.refresh), 1000)
    elif us > 0:
        port.module("time").sleep(us / 1e6)
