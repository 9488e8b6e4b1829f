"""A sign with a still clock, and beside it a ticker whose text changes."""

import time

import wiring

from stp16 import STP16, Matrix, RowPins, UnsupportedError

MESSAGES = ("Grüße", "21°C", "Café 2 €")
SPEED = 20  # pixels a second
CLOCK_WIDTH = 23  # with a gap after it

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.ROW_PINS, active_high=wiring.ROWS_ACTIVE_HIGH)
    with Matrix(leds, wiring.COLUMNS, len(wiring.ROW_PINS), rows=rows) as matrix:
        try:
            matrix.start()
        except UnsupportedError as reason:
            print("The loop will refresh, since", reason)
        ticker = matrix.ticker("", x=CLOCK_WIDTH, speed=SPEED)
        shown = None
        for message in MESSAGES:
            ticker.text = message
            while ticker.update():  # it never waits, so this loop could read a sensor too
                now = "%02d:%02d" % time.localtime()[3:5]
                if now != shown:
                    matrix.fill(0)
                    matrix.text(now)
                    ticker.update()  # draws its part again
                    matrix.show()
                    shown = now
                if matrix.engine:
                    time.sleep(0.005)
                else:
                    matrix.refresh()
