"""A port in words, for the driver's repr and the self-test's report."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .interface import Port


def wiring_of(port: "Port", closed: bool) -> str:
    wires = sorted(port.pins.items()) + [("spi", port.spi)]
    wiring = ", ".join(["%s=%r" % wire for wire in wires if wire[1] is not None])
    name = port.part.name if port.part else "chip"
    return "%d x %s, %s" % (len(port.blank) // 2, name, "deinitialised" if closed else wiring)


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
