"""What a display may do with a driver."""

from .driver import Link as Link
