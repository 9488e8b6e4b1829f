"""LED matrices. A picture goes from a canvas, by a layout, into planes, and on to the LEDs."""

from .matrix import Matrix as Matrix

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .color_matrix import ColorMatrix as ColorMatrix
else:

    def __getattr__(name: str) -> object:
        if name != "ColorMatrix":
            raise AttributeError("module 'stp16.matrix' has no attribute %r" % name)
        from .color_matrix import ColorMatrix

        return ColorMatrix
