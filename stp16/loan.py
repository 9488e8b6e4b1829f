"""Lending the driver's pins to a detector or a matrix engine.

The borrower has three methods. The driver calls make_way() before it writes, which gives the pins
back or raises; dim() when the brightness has changed; and stop() at deinit().
"""

from .dimming import restore

if False:
    from typing import Any

    from .driver import STP16


def borrow(leds: "STP16", borrower: "Any") -> None:
    """Latch zeros and hold OE high. Call leds._reclaim() first, and give_back() even on error."""
    port = leds._port
    port.send(bytes(len(leds._frame)))  # first, so that a locked bus changes nothing
    leds._owner = borrower
    leds._send = leds._reclaim
    if port.pwm and port.pwm.own:
        port.pwm.close()
    elif port.oe:
        port.oe(True)


def give_back(leds: "STP16") -> None:
    leds._owner = None
    restore(leds)
