"""List the open and shorted LEDs, then light the good ones. Needs a part with detection."""

import time

import wiring

from stp16 import STP16

PAUSE = 2  # seconds

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    faulty = leds.detect()
    for channel in faulty:
        print("Faulty: OUT%d of chip %d" % (channel % 16, channel // 16))
    print("%d of %d LEDs are good" % (len(leds) - len(faulty), len(leds)))
    if len(faulty) == len(leds):
        print("Check the LED supply: healthy LEDs read faulty if it is too high or too low")

    leds[:] = [channel not in faulty for channel in range(len(leds))]
    time.sleep(PAUSE)
