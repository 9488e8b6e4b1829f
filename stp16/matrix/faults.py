"""Detection on a matrix, row by row."""

from ..detection import Detector, run

if False:
    from .matrix import Matrix


def find(matrix: "Matrix") -> "list[tuple[int, int]]":
    layout = matrix._layout
    rows = matrix._rows
    detector = Detector(matrix._leds)
    detector._rows = rows
    engine = matrix.engine
    if matrix._scanned:
        matrix.stop()
    try:
        faulty = []
        for row in range(layout.rows):
            detector._row = row
            faulty.append(
                run(detector, list(layout.channels) + list(layout.row_channels[row : row + 1]))
            )
    finally:
        if engine:
            matrix.start(engine)
    return sorted((x, y) for x, y, row, channel in layout.pixels() if channel in faulty[row])
