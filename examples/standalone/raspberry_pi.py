import time

import board

from stp16 import STP16

with STP16(spi=board.SPI(), le=board.D25, oe=board.D6) as leds:
    for channel in range(16):
        leds[channel] = True
        time.sleep(0.1)
