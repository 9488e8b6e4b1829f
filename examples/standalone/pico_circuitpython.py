import time

import board

from stp16 import STP16

with STP16(clk=board.GP2, sdi=board.GP3, le=board.GP5, oe=board.GP6) as leds:
    for channel in range(16):
        leds[channel] = True
        time.sleep(0.1)
