"""Driver for ST's 16-channel constant-current LED sinks."""

from .driver import STP16 as STP16
from .errors import UnsupportedError as UnsupportedError
from .errors import WiringError as WiringError

__version__ = "1.0.0"
