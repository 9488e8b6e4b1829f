"""The texts of the core's errors, kept apart so that they cost no RAM until one is raised."""

from . import UnsupportedError

if False:
    from typing import Any

_PIN = "a pin such as board.GP5, board.D5, a DigitalInOut or a machine.Pin(5)"

_TEXTS = {
    "chips": (ValueError, "chips=%r: give the number of chips in the chain, 1 to 1000"),
    "baudrate": (ValueError, "baudrate=%r: this chain takes a whole number of Hz from 1 to %d"),
    "deinit": (ValueError, "this STP16 was deinitialised: make a new one"),
    "driver": (TypeError, "%r is not a driver: pass an STP16"),
    "no bus": (TypeError, "no way to send data: pass spi=, or both clk= and sdi="),
    "spi": (TypeError, "spi=%r is not an SPI bus of the same platform as le: pass what "
            "board.SPI(), busio.SPI(...) or machine.SPI(...) returns"),
    "pin": (TypeError, "%s=%r is not a pin: pass " + _PIN + ", all of one platform"),
    "pin twice": (ValueError, "%s is the same pin as %s: give each signal a pin of its own"),
    "pin busy": (ValueError, "%s=%r cannot be claimed (%s): deinit() whatever holds it, or use "
                 "another pin"),
    "no gpio": (UnsupportedError, "%s=%r needs digitalio, which does not load here (%s): on a Pi "
                "install the pi extra, on a PC use the pins of stp16.sim"),
    "spi pin": (UnsupportedError, "%s=%r belongs to the kernel's SPI, which would lose it until a "
                "reboot: use another GPIO%s"),
    "locked": (UnsupportedError, "the SPI bus is locked by other code: unlock() it before using "
               "the LEDs"),
    "channel": (IndexError, "there is no channel %d: use 0 to %d, or declare more chips"),
    "channel type": (TypeError, "%r is not a channel: use a whole number"),
    "channels type": (TypeError, "channels is not a list: give a list or a range of numbers"),
    "channel twice": (ValueError, "channel %d is used twice: give each LED and row its own"),
    "slice type": (TypeError, "a slice takes a sequence of values: give one such as [True] * %d"),
    "slice length": (ValueError, "the chain cannot change its length: give this slice %d values"),
    "frame bits": (ValueError, "the frame is negative or too wide: give an int of at most %d bits"),
    "frame words": (ValueError, "the frame does not fit: give %d word(s), one for each chip, each "
                    "from 0 to 0xFFFF"),
    "frame type": (TypeError, "the frame is not made of whole numbers of 16 bits: give an int, or "
                   "a list of %d word(s)"),
}  # fmt: skip


def error(key: str, values: "tuple[Any, ...]") -> Exception:
    kind, text = _TEXTS[key]
    if key in ("chips", "baudrate") and type(values[0]) is not int:
        kind = TypeError
    return kind(text % values)
