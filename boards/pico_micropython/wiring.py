"""A Raspberry Pi Pico that runs MicroPython."""

from machine import Pin

PINS = {"clk": Pin(2), "sdi": Pin(3), "sdo": Pin(4), "le": Pin(5), "oe": Pin(6)}
CHIPS = 4
PART = "STP16DPS05"

# Only for a multiplexed matrix.
ROW_PINS = [Pin(gpio) for gpio in range(8, 16)]
RGB_ROW_PINS = ROW_PINS  # of an 8x8 colour panel on the first two chips
ROWS_ACTIVE_HIGH = False
COLUMNS = 32
BITS = 10  # of greyscale, on the "pio" engine
