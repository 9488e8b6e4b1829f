"""Displays of 7, 14 and 16 segments."""

from .digits import Alphanumeric as Alphanumeric
from .digits import Segments as Segments
