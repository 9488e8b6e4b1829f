"""Checking that a driver can scan a matrix, and taking and freeing the row pins."""

from .. import UnsupportedError
from ..ports import refuse

if False:
    from typing import Any

    from ..driver import STP16


def claim(leds: "STP16", rows: "Any", bits: int) -> None:
    port = leds._port
    if bits > 1 and port.oe is None:
        raise UnsupportedError("greyscale is made by pulses on OE: pass oe=, or use bits=1")
    if port.is_pwm(port.pins["oe"]):
        raise UnsupportedError("scanning times OE by itself: pass the pin as oe=, not a PWM")
    used = dict(port.pins)
    for index, pin in enumerate(rows._pins):
        name = "row pin %d" % index
        if pin is None or callable(pin) != (port.name == "mp"):
            refuse("pin", name, pin)
        for other in used:
            if used[other] == pin:
                refuse("pin twice", name, other)
        used[name] = pin
    if not rows._pins:
        return
    leds._reclaim()
    if port.name == "cp":
        fresh = [pin for pin in rows._pins if id(pin) not in port.made]
        try:
            for index, pin in enumerate(rows._pins):
                port.claim(pin, "row pin %d" % index)
        except BaseException:
            release(port, fresh)
            raise
    leds.write(0)  # rows change only while dark, and a decoder always has one on
    rows._attach(port)


def release(port: "Any", pins: "Any") -> None:
    if port.name == "cp":
        for pin in pins:
            port.release(pin)
