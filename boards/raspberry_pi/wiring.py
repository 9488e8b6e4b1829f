"""A Raspberry Pi 4 or 5 with SPI enabled."""

import board

# Frames go by SCLK and MOSI. Here clk is the second clock GPIO, which only detection needs.
PINS = {"spi": board.SPI(), "clk": board.D24, "sdo": board.D5, "le": board.D25, "oe": board.D6}
CHIPS = 4
PART = "STP16DPS05"

# Only for a multiplexed matrix.
ROW_PINS = [board.D12, board.D13, board.D16, board.D17, board.D20, board.D21, board.D26, board.D27]
RGB_ROW_PINS = ROW_PINS  # of an 8x8 colour panel on the first two chips
ROWS_ACTIVE_HIGH = False
COLUMNS = 32
BITS = 4  # of greyscale, on the "thread" and "process" engines
