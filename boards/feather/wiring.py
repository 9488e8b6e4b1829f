"""An Adafruit Feather RP2040 that runs CircuitPython."""

import board

PINS = {"clk": board.SCK, "sdi": board.MOSI, "sdo": board.MISO, "le": board.D24, "oe": board.D25}
CHIPS = 4
PART = "STP16DPS05"

# Only for a multiplexed matrix.
ROW_PINS = [board.D4, board.D5, board.D6, board.D9, board.D10, board.D11, board.D12, board.D13]
RGB_ROW_PINS = ROW_PINS  # of an 8x8 colour panel on the first two chips
ROWS_ACTIVE_HIGH = False
COLUMNS = 32
BITS = 10  # of greyscale, on the "pio" engine
