"""Roll a rainbow over an 8x8 RGB matrix, then scroll a word in orange."""

import time

import wiring

from stp16 import STP16, ColorMatrix, RowPins, UnsupportedError

FRAMES = 96
PAUSE = 0.04  # seconds
TEXT = "Colour"
BALANCE = (1, 0.8, 0.6)  # lower the colour that tints white

RISE = range(0, 255, 32)
RAINBOW = (
    [(255 - level, level, 0) for level in RISE]
    + [(0, 255 - level, level) for level in RISE]
    + [(level, 0, 255 - level) for level in RISE]
)

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.RGB_ROW_PINS, active_high=wiring.ROWS_ACTIVE_HIGH)
    with ColorMatrix(leds, 8, 8, rows=rows, bits=wiring.BITS, balance=BALANCE) as matrix:
        try:
            matrix.start()
        except UnsupportedError as reason:
            print("Refreshing between the frames, since", reason)

        for frame in range(FRAMES):
            for y in range(matrix.height):
                for x in range(matrix.width):
                    matrix[x, y] = RAINBOW[(x + 2 * y - frame) % len(RAINBOW)]
            matrix.show()
            if matrix.engine:
                time.sleep(PAUSE)
            else:
                for _ in range(round(PAUSE * 100)):  # a pass takes about 10 ms
                    matrix.refresh()

        matrix.scroll(TEXT, value=0xFFA000)
