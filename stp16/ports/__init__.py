"""The only code that knows a platform. interface.py says what the rest may ask of one."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interface import Bus, Pins, Port


def make_port(pins: "Pins", spi: "Bus | None", baudrate: int, chips: int, pulse_ns: int) -> "Port":
    """The port that suits these pins, checked but not yet open."""
    le = pins["le"]
    # A pin that belongs to another machine, real or not, brings that machine's modules.
    firmware = getattr(le, "import_module", __import__)
    python = firmware("sys").implementation.name
    # Only machine.Pin and its look-alikes are callable, so those get its port even on CPython.
    if python == "micropython" or (callable(le) and sys.implementation.name != "circuitpython"):
        if spi is None:
            from .micropython.pins import PinPort as Chosen
        else:
            from .micropython.spi import SpiPort as Chosen
    elif python == "circuitpython":
        if spi is None:
            from .circuitpython.pins import PinPort as Chosen  # type: ignore[assignment]
        else:
            from .circuitpython.spi import SpiPort as Chosen  # type: ignore[assignment]
    elif spi is None:
        from .linux.pins import PinPort as Chosen  # type: ignore[assignment]
    else:
        from .linux.spi import SpiPort as Chosen  # type: ignore[assignment]
    return Chosen(firmware, pins, spi, baudrate, chips, pulse_ns)
