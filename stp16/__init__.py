"""Driver for ST's 16-channel constant-current LED sinks."""

from .driver import STP16 as STP16

__version__ = "1.3.0"


class WiringError(RuntimeError):
    """The chain does not answer as declared."""


class UnsupportedError(RuntimeError):
    """This part, wiring or platform cannot do what was asked."""


TYPE_CHECKING = False
if TYPE_CHECKING:
    from .bar import Bar as Bar
    from .lamps import Lamps as Lamps
    from .matrix import ColorMatrix as ColorMatrix
    from .matrix import Matrix as Matrix
    from .pixels import Pixels as Pixels
    from .rows import RowChannels as RowChannels
    from .rows import RowCodes as RowCodes
    from .rows import RowDecoder as RowDecoder
    from .rows import RowPins as RowPins
    from .segments import Alphanumeric as Alphanumeric
    from .segments import Segments as Segments
else:
    # Each name's module, which loads when the name is first used.
    _HOMES = {
        "Alphanumeric": "segments",
        "Bar": "bar",
        "ColorMatrix": "matrix",
        "Lamps": "lamps",
        "Matrix": "matrix",
        "Pixels": "pixels",
        "RowChannels": "rows",
        "RowCodes": "rows",
        "RowDecoder": "rows",
        "RowPins": "rows",
        "Segments": "segments",
    }

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(__import__(__name__ + "." + _HOMES[name], None, None, (name,)), name)
        # MicroPython comes here for `from stp16 import parts` too, and does not look further.
        if name in _HOMES.values() or name in ("detection", "parts", "selftest", "sim"):
            return __import__(__name__ + "." + name, None, None, ("__name__",))
        raise AttributeError("module 'stp16' has no attribute %r" % name)


del TYPE_CHECKING
