"""Driver for ST's 16-channel constant-current LED sinks."""

from .driver import STP16 as STP16

__version__ = "1.0.0"


class WiringError(RuntimeError):
    """The chain does not answer as declared."""


class UnsupportedError(RuntimeError):
    """This part, wiring or platform cannot do what was asked."""
