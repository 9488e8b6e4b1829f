"""Roll a wave of grey over a multiplexed matrix."""

import math
import time

import wiring

from stp16 import STP16, UnsupportedError
from stp16.matrix import Matrix
from stp16.rows import RowPins

FRAMES = 96
PAUSE = 0.04  # seconds
WAVE = [round(127.5 - 127.5 * math.cos(step * math.pi / 16)) for step in range(32)]

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.ROW_PINS, active_high=wiring.ROWS_ACTIVE_HIGH)
    with Matrix(leds, wiring.COLUMNS, len(wiring.ROW_PINS), rows=rows, bits=wiring.BITS) as matrix:
        try:
            matrix.start()
        except UnsupportedError as reason:
            print("Refreshing between the frames, since", reason)

        for frame in range(FRAMES):
            for y in range(matrix.height):
                for x in range(matrix.width):
                    matrix[x, y] = WAVE[(x + y - frame) % len(WAVE)]
            matrix.show()
            if matrix.engine:
                time.sleep(PAUSE)
            else:
                for _ in range(round(PAUSE * 100)):  # a pass takes about 10 ms
                    matrix.refresh()
