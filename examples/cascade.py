"""Run one light down the whole chain, then give each chip a word of its own."""

import time

import wiring

from stp16 import STP16

PAUSE = 0.05  # seconds

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    leds.auto_write = False  # two changes, one frame
    for channel in range(len(leds)):
        leds[channel - 1] = False
        leds[channel] = True
        leds.show()
        time.sleep(PAUSE)

    # The first chip lights one LED, the second two, and so on.
    leds.write([(2 << chip % 16) - 1 for chip in range(wiring.CHIPS)])
    time.sleep(20 * PAUSE)
