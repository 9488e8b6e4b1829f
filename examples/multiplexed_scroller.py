"""Scroll text over a multiplexed matrix, which refreshes in the background where it can."""

import wiring

from stp16 import STP16, UnsupportedError
from stp16.matrix import Matrix
from stp16.rows import RowPins

TEXT = "Hello, world"
SPEED = 20  # pixels a second

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.ROW_PINS, active_high=wiring.ROWS_ACTIVE_HIGH)
    with Matrix(leds, wiring.COLUMNS, len(wiring.ROW_PINS), rows=rows) as matrix:
        try:
            matrix.start()
        except UnsupportedError as reason:
            print("scroll() will refresh by itself, since", reason)
        matrix.scroll(TEXT, speed=SPEED)
