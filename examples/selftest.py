"""Check the wiring: count the chips, walk the LEDs, find faults, and print a report."""

import wiring

from stp16 import STP16
from stp16.selftest import selftest

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    selftest(leds)
