"""Making a driver: the checks and the dark start. A board unloads this afterwards, to save RAM."""

import sys

from .ports import load, refuse, running

if False:
    from typing import Any

    from .driver import STP16


def start(
    leds: "STP16", pins: "dict[str, Any]", spi: "Any", chips: int, part: "Any", baudrate: int
) -> None:
    if type(chips) is not int or not 0 < chips <= 1000:
        refuse("chips", chips)
    limit = 20_000_000 if chips > 1 else 25_000_000  # those of the slowest parts
    had_parts = "stp16.parts" in sys.modules
    if part is not None:
        part = load("parts").find(part)
        limit = part.max_clock_hz(chips)
        part = part._without_tables()
    if type(baudrate) is not int or not 0 < baudrate <= limit:
        refuse("baudrate", baudrate, limit)
    le = pins["le"]
    # Only machine.Pin and its look-alikes are callable. A board may have no port but its own.
    on_mp = callable(le) or (
        sys.implementation.name == "micropython" and not hasattr(le, "import_module")
    )
    port = load("ports.mp" if on_mp else "ports.cp").Port(pins, spi, baudrate)
    check(port)
    if id(le) in running:
        running[id(le)].deinit()
    leds._part = part
    leds._port = port
    leds._count = 16 * chips
    leds._frame = bytearray(2 * chips)
    leds._shown = bytearray(2 * chips)
    leds._format = "%ds" % (2 * chips)
    try:
        begin(leds)
    except BaseException:
        port.close()
        raise
    if sys.implementation.name != "cpython":
        package: Any = sys.modules["stp16"]
        del package.start, sys.modules[__name__]  # small CircuitPython builds have no delattr()
        if part and not had_parts:
            del package.parts, sys.modules["stp16.parts"]
        if on_mp:
            name = "mp_spi" if spi else "mp_pins"
            delattr(package.ports, name)
            # send() keeps its module's globals alive, but needs none of them.
            del sys.modules.pop("stp16.ports." + name).connect


def check(port: "Any") -> None:
    """Refuse a bad bus or pin before any pin moves."""
    pins = port.pins
    on_mp = port.name == "mp"
    for name, pin in pins.items():
        if pin is None and name != "le":
            continue
        if (pin is None or callable(pin) != on_mp or isinstance(pin, (int, float, str, list))) and (
            name != "oe" or not port.is_pwm(pin)
        ):
            refuse("pin", name, pin)
        for other in pins:
            if other != name and pins[other] == pin:
                refuse("pin twice", name, other)
    if port.spi is None:
        if pins["clk"] is None or pins["sdi"] is None:
            refuse("no bus")
    elif isinstance(port.spi, type) or not hasattr(port.spi, "init" if on_mp else "try_lock"):
        refuse("spi", port.spi)


def begin(leds: "STP16") -> None:
    """Latch zeros, and only then drive OE high: on some platforms it goes low first."""
    port = leds._port
    if port.name == "cp":  # a busy pin is found before any pin moves
        for name in ("le", "oe", "sdo"):
            pin = port.pins[name]
            if not (pin is None or port.is_pwm(pin)):
                port.claim(pin, name)
    port.connect()
    leds._send = port.send
    port.send(leds._frame)
    pin = port.pins["oe"]
    if pin is not None:
        port.send(leds._frame)  # a chain left in detection mode swallows the first clock
        if port.is_pwm(pin):
            port.pwm = port.extra("pwm").Pwm(port)
            port.oe = port.pwm.hold
        else:
            port.oe = port.output(pin, True)
        if port.pins["sdo"] is not None or leds._part:
            load("modes").recover_at_start(leds)
        port.oe(False)
