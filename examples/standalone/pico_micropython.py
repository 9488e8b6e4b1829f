import time

from machine import Pin

from stp16 import STP16

with STP16(clk=Pin(2), sdi=Pin(3), le=Pin(5), oe=Pin(6)) as leds:
    for channel in range(16):
        leds[channel] = True
        time.sleep(0.1)
