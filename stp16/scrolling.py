"""Text that moves across a matrix at a steady speed."""

from .ports.timing import duration_us

if False:
    from .matrix import Matrix


def scroll(matrix: "Matrix", text: str, y: int, value: int, speed: float) -> None:
    if not (isinstance(speed, (int, float)) and 0.1 <= speed <= 10000):
        raise ValueError("speed=%r: give pixels a second, from 0.1 to 10000" % (speed,))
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
