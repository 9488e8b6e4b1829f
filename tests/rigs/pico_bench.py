"""A driver on the emulated Pico, over each way of wiring it to a simulated chain."""

import ast
from typing import NamedTuple

import pytest

from rigs.pico import BoardError
from stp16.sim import Chain


class Wiring(NamedTuple):
    family: str
    pins: str  # the driver's arguments that differ from the family's bare pins


_BARE_PINS = {
    "micropython": """
        from machine import PWM, SPI, Pin, SoftSPI
        pins = dict(clk=Pin(2), sdi=Pin(3), sdo=Pin(4), le=Pin(5), oe=Pin(6))
    """,
    "circuitpython": """
        from board import GP2, GP3, GP4, GP5, GP6, GP7
        from busio import SPI
        from digitalio import DigitalInOut
        from pwmio import PWMOut
        pins = dict(clk=GP2, sdi=GP3, sdo=GP4, le=GP5, oe=GP6)
    """,
}
# Importing from source is slow in the emulator, so a test tidies up in place of a soft reset.
_TIDY = {
    "micropython": """
        if isinstance(pins["oe"], PWM):
            pins["oe"].deinit()
        for gpio in range(2, 8):
            Pin(gpio, Pin.IN)
    """,
    "circuitpython": """
        for made in pins.values():
            if hasattr(made, "deinit"):
                made.deinit()
    """,
}
_MP_LINES = "sck=Pin(2), mosi=Pin(3), miso=Pin(0)"
WIRINGS = {
    "mp pins": Wiring("micropython", ""),
    "mp SoftSPI": Wiring("micropython", f"spi=SoftSPI({_MP_LINES}), sdi=None"),
    "mp SPI": Wiring("micropython", f"spi=SPI(0, {_MP_LINES}), sdi=None"),
    "mp PWM": Wiring("micropython", "oe=PWM(Pin(6), freq=2000, duty_u16=65535)"),
    "cp bare pins": Wiring("circuitpython", ""),  # the driver makes a busio.SPI
    "cp GP7 as CLK": Wiring("circuitpython", "clk=GP7"),  # which no hardware SPI can clock
    "cp DigitalInOut": Wiring(
        "circuitpython", "clk=DigitalInOut(GP2), sdi=DigitalInOut(GP3), le=DigitalInOut(GP5)"
    ),
    "cp SPI": Wiring("circuitpython", "spi=SPI(GP2, GP3), clk=GP7, sdi=None"),
    "cp PWM": Wiring("circuitpython", "oe=PWMOut(GP6, frequency=2000, duty_cycle=65535)"),
}


def wired(*names):
    """Run a test on these wirings only."""
    return pytest.mark.parametrize("bench", names, indirect=True)


class PicoBench:
    """On the board, `pins` holds the driver's arguments and `leds` the driver."""

    def __init__(self, pico, wiring):
        self.pico = pico
        self.run = pico.run
        self.chain = None
        pico.attach(None)
        if self.run("print('tidy' in globals())") != "True\n":  # other tests have had the board
            pico.reset()
        self.run("tidy = leds = None; del tidy; from stp16 import STP16, parts")
        self.run(_BARE_PINS[pico.family])
        self.run(f"pins.update({WIRINGS[wiring].pins})")
        pico.sleep(0.002, cpu=False)  # a caller's PWM settles

    def plug(self, chips=2, **options):
        """Power a new chain up."""
        self.chain = Chain(chips, **options)
        self.pico.attach(self.chain)
        return self.chain

    def connect(self, chips=2, **arguments):
        """Make the driver, on a new chain unless plug() has made one."""
        if self.chain is None:
            self.plug(chips)
        arguments = {"chips": chips, "part": "STP16DPS05", **arguments}
        self.run(f"leds = STP16(**dict(pins, **{arguments!r}))")
        return self.chain

    def value(self, expression):
        return ast.literal_eval(self.run(f"print(repr({expression}))"))

    def shares(self, seconds=0.25):
        """Long enough that a part of a PWM period, at 984 Hz on CircuitPython, does not count."""
        self.pico.sleep(0.003, cpu=False)
        return self.pico.shares(seconds, cpu=False)

    def lit(self):
        """The channels that give any light over the next few PWM periods."""
        return [channel for channel, share in enumerate(self.shares(0.005)) if share]

    def close(self):
        self.pico.attach(None)
        try:
            self.run("if leds: leds.deinit()")
            self.run(_TIDY[self.pico.family])
            self.run("tidy = True")
        except BoardError:
            self.pico.reset()
            raise
