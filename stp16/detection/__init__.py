"""Finding open and shorted LEDs. docs/detection.md explains each step and its source.

search.py decides which LEDs to light and what to believe; probe.py makes the measurements.
"""

from ..checks import const

__all__ = ("Detector",)

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .detector import Detector as Detector
else:

    def __getattr__(name: str) -> type:
        if name != "Detector":
            raise AttributeError("module 'stp16.detection' has no attribute %r" % name)
        from .detector import Detector

        return Detector
