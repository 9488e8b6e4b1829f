"""A clock that sets itself over Wi-Fi, and keeps going when the network is away."""

import time

import network
import ntptime
import wiring

from stp16 import STP16, Matrix, RowPins

NETWORK = "your network's name"
PASSWORD = "its password"
UTC_OFFSET_HOURS = 0  # such as -5 or 5.5. MicroPython knows nothing of summer time
SET_EVERY_MS = 3_600_000
RETRY_MS = 30_000

wlan = network.WLAN(network.STA_IF)


def set_the_time() -> int:
    """Returns how many milliseconds to wait before the next call."""
    try:
        if not wlan.isconnected():
            wlan.active(True)
            wlan.disconnect()  # connect() refuses while an earlier attempt goes on
            wlan.connect(NETWORK, PASSWORD)  # it returns at once
            return RETRY_MS
        ntptime.settime()  # the picture is dark until this returns
        return SET_EVERY_MS
    except (OSError, ValueError, OverflowError) as error:  # the last two mean a bad reply
        print("Could not set the time:", repr(error))
        return RETRY_MS


def time_as_text() -> str:
    now = time.gmtime(time.time() + int(UTC_OFFSET_HOURS * 3600))
    if now[0] < 2025:  # it has not been set since power-up
        return "--:--:--"
    return "%02d:%02d:%02d" % now[3:6]


with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.ROW_PINS, active_high=wiring.ROWS_ACTIVE_HIGH)
    with Matrix(leds, wiring.COLUMNS, len(wiring.ROW_PINS), rows=rows) as matrix:
        matrix.start()
        due = time.ticks_ms()
        was_connected = False
        shown = None
        while True:
            text = time_as_text()
            if text != shown:
                matrix.fill(0)
                spare = matrix.width - matrix.text_width(text, font="narrow")
                matrix.text(text, spare // 2, font="narrow")
                matrix.show()
                shown = text
            connected = wlan.isconnected()
            if connected != was_connected or time.ticks_diff(time.ticks_ms(), due) >= 0:
                was_connected = connected
                wait_ms = set_the_time()
                due = time.ticks_add(time.ticks_ms(), wait_ms)
            time.sleep_ms(50)
