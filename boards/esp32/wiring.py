"""An original ESP32, such as the DevKitC, that runs MicroPython."""

from machine import Pin

PINS = {"clk": Pin(18), "sdi": Pin(23), "sdo": Pin(19), "le": Pin(21), "oe": Pin(22)}
CHIPS = 4
PART = "STP16DPS05"

# Only for a multiplexed matrix.
ROW_PINS = [Pin(gpio) for gpio in (4, 13, 14, 25, 26, 27, 32, 33)]
RGB_ROW_PINS = ROW_PINS  # of an 8x8 colour panel on the first two chips
ROWS_ACTIVE_HIGH = False
COLUMNS = 32
BITS = 3  # of greyscale, on the "timer" engine
