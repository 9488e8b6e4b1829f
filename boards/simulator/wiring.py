"""No hardware: a simulated MicroPython board, whose LEDs are drawn in the terminal.

Importing this puts the whole program on the simulator's clock: see view.py.
"""

from view import View

from stp16.sim import Chain, Panel

CHIPS = 4
PART = "STP16DPS05"

chain = Chain(CHIPS, PART)  # to give detection something to find: chain.break_led(21, "open")
PINS = chain.pins()

# Only for a multiplexed matrix.
ROW_PINS: list
RGB_ROW_PINS: list  # of an 8x8 colour panel on the first two chips
ROWS_ACTIVE_HIGH = False
COLUMNS = 32
BITS = 4  # of greyscale, on the "timer" engine

view = View(chain, Panel(chain, 2 * CHIPS, 8))


def __getattr__(name: str) -> list:
    """A program that asks for row pins gets their multiplexed panel in place of the direct LEDs."""
    if name == "ROW_PINS":
        view.panel = Panel(chain, COLUMNS, 8, "pins", active_high=ROWS_ACTIVE_HIGH)
        view.beside = Panel(chain, COLUMNS, 1, channels=range(COLUMNS, 2 * COLUMNS))
    elif name == "RGB_ROW_PINS":
        view.panel = Panel(chain, 8, 8, "pins", active_high=ROWS_ACTIVE_HIGH, order="RGB")
    else:
        raise AttributeError(f"the wiring has no {name}")
    globals()[name] = view.panel.row_pins()
    return globals()[name]
