"""Tools for a PC. Nothing here is ever copied to a board."""

from .film import record_image as record_image
from .waveform import record_vcd as record_vcd
