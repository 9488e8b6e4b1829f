"""Check a running sign now and then, and print each fault once, when it appears."""

import wiring

from stp16 import STP16, Matrix, RowPins, UnsupportedError

TEXT = "Open"
SPEED = 20  # pixels a second
ROUNDS = 3  # the check comes between two, when the sign is dark anyway

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.ROW_PINS, active_high=wiring.ROWS_ACTIVE_HIGH)
    with Matrix(leds, wiring.COLUMNS, len(wiring.ROW_PINS), rows=rows) as matrix:
        try:
            matrix.start()
        except UnsupportedError as reason:
            print("scroll() will refresh by itself, since", reason)
        known = set()
        for _ in range(ROUNDS):
            matrix.scroll(TEXT, speed=SPEED)
            faulty = set(matrix.detect())
            for x, y in sorted(faulty - known):
                print("The LED at x=%d, y=%d has failed" % (x, y))
            known = faulty
