"""A scoreboard on one chain: a match clock on multiplexed digits, a bar, and three status LEDs.

The four digits share the first nine channels, and the first four row pins switch them. The anodes
of the bar and of the status LEDs go straight to the LED supply.
"""

import time

import wiring

from stp16 import STP16, Bar, RowPins, Segments, UnsupportedError

SECONDS = 10  # the length of the match
PAUSE = 0.5  # seconds, for which the colon is on and then off
COLON = 8
BAR = range(32, 42)
RUNNING, OVER, FAULT = 48, 49, 50


def pause(clock: Segments, in_background: bool) -> None:
    if in_background:
        time.sleep(PAUSE)
    else:
        for _ in range(round(PAUSE * 125)):  # a pass takes about 8 ms
            clock.refresh()


with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.ROW_PINS[:4], active_high=wiring.ROWS_ACTIVE_HIGH)
    steady = list(BAR) + [RUNNING, OVER, FAULT]  # these stay with the driver during the scan
    clock = Segments(leds, 4, rows=rows, colon=COLON, steady=steady)
    time_left = Bar(leds, channels=BAR)

    faults = clock.detect()
    for digit, bit in faults:
        if digit is None:
            print("The colon is broken")
        else:
            print("Segment %s of digit %d is broken" % ("abcdefg."[bit], digit))
    leds[FAULT] = bool(faults)

    in_background = True
    try:
        clock.start()
    except UnsupportedError as reason:
        print("The loop will refresh, since", reason)
        in_background = False

    for seconds in range(SECONDS, -1, -1):
        time_left.level = seconds / SECONDS
        leds[RUNNING] = seconds > 0
        leds[OVER] = seconds == 0
        for colon in (":", ""):
            clock.print("%d%s%02d" % (seconds // 60, colon, seconds % 60))
            pause(clock, in_background)
