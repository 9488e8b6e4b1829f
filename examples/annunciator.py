"""An annunciator: 32 lamps, each with a brightness of its own. Some blink, and some fade.

The driver's `brightness` dims all lamps together, so these are a greyscale matrix of one row.
"""

import time

import wiring

from stp16 import STP16, Matrix, UnsupportedError

STEPS = 120
PAUSE = 0.05  # seconds
BLINKING = (0, 1, 2, 3)
FADING = (4, 5, 6, 7)

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    lamps = Matrix(leds, 32, 1, bits=8)
    try:
        lamps.start()
    except UnsupportedError as reason:
        print("Refreshing between the steps, since", reason)

    for lamp in range(32):
        lamps[lamp, 0] = 8 * lamp + 7  # from 0 for off to 255 for full
    for step in range(STEPS):
        for lamp in BLINKING:
            lamps[lamp, 0] = 255 if step % 10 < 5 else 0
        for lamp in FADING:
            lamps[lamp, 0] = 255 * abs(step % 20 - 10) // 10
        lamps.show()
        if lamps.engine:
            time.sleep(PAUSE)
        else:
            for _ in range(round(PAUSE * 100)):  # a pass takes about 10 ms
                lamps.refresh()
