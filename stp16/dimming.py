"""Brightness. Some platforms pull OE low when PWM starts or stops, so zeros are latched first."""

from .checks import fraction, require_driver
from .ports.pwm import cannot_dim

if False:
    from typing import Any

    from .driver import STP16


def shortest_pulse_ns(leds: "STP16") -> int:
    return leds._part.oe_pulse_ns if leds._part else 150


def change(leds: "STP16", value: "Any") -> None:
    value = fraction("brightness", value)
    require_driver(leds)
    port = leds._port
    if 0 < value < 1 and not port.pwm:
        if port.oe is None:
            cannot_dim("oe=None", "wire OE to a pin and pass it as oe=")
        port.extra("pwm").check(port)
    before = leds._brightness
    try:
        leds._brightness = value
        if leds._owner:
            leds._owner.dim()
        elif before and value and (port.pwm or value == 1):
            _set_oe(leds)
        else:
            restore(leds)
    except BaseException:
        leds._brightness = before
        if not leds._owner:
            restore(leds)
        raise


def restore(leds: "STP16") -> None:
    """Show what the user last showed, at the user's brightness, whatever the pins were doing."""
    port = leds._port
    dark = bytes(len(leds._frame))
    send = port.send

    def try_again(frame: bytearray) -> None:
        restore(leds)
        leds._send(frame)

    leds._send = try_again  # should the bus fail here, the next frame finishes the job
    send(dark)
    if port.oe:
        if not port.pwm:
            port.oe = port.output(port.pins["oe"], True)
            if 0 < leds._brightness < 1:
                port.pwm = port.extra("pwm").Pwm(port)
                port.oe = port.pwm.hold
                port.oe(True)  # a new PWM may rest low for a period
        _set_oe(leds)
    # Not even a PWM that leaks can light a frame of zeros.
    leds._send = send if leds._brightness else lambda frame: send(dark)
    leds._send(leds._shown if leds._pending else leds._frame)


def _set_oe(leds: "STP16") -> None:
    port = leds._port
    if 0 < leds._brightness < 1:
        port.pwm.dim(leds._brightness, shortest_pulse_ns(leds), bytes(len(leds._frame)))
    elif port.oe:
        port.oe(not leds._brightness)
