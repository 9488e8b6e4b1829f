"""The platform and the way that frames take, in words, for the self-test's report."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .interface import Port


def platform_of(port: "Port") -> str:
    sys = port.firmware("sys")
    python = sys.implementation
    version = ".".join(str(number) for number in getattr(python, "version", ())[:3])
    words = (python.name, version, "on", sys.platform, getattr(python, "_machine", ""))
    return " ".join(word for word in words if word)


def transport_of(port: "Port") -> str:
    if port.spi is not None:
        kind = getattr(type(port.spi), "__name__", "SPI")  # small builds have no __name__
        return "the caller's %s at %d Hz" % (kind, port.baudrate)
    if hasattr(getattr(port, "bus", None), "try_lock"):
        return "the driver's own SPI at %d Hz" % port.baudrate
    return "plain pins"
