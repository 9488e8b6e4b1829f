"""A pin-level model of a chain in virtual time, and fake boards to drive it from.

It shares no protocol code or constants with the driver, so each can catch the other's mistakes.
"""

from .chain import Chain as Chain
from .cp_board import CircuitPythonBoard as CircuitPythonBoard
from .mp_board import MicroPythonBoard as MicroPythonBoard
from .panel import Panel as Panel
