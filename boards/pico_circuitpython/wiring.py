"""A Raspberry Pi Pico that runs CircuitPython."""

import board

PINS = {"clk": board.GP2, "sdi": board.GP3, "sdo": board.GP4, "le": board.GP5, "oe": board.GP6}
CHIPS = 4
PART = "STP16DPS05"

# Only for a multiplexed matrix.
ROW_PINS = [getattr(board, "GP%d" % gpio) for gpio in range(8, 16)]
RGB_ROW_PINS = ROW_PINS  # of an 8x8 colour panel on the first two chips
ROWS_ACTIVE_HIGH = False
COLUMNS = 32
BITS = 10  # of greyscale, on the "pio" engine
