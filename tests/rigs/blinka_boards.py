"""Blinka's own code for USB adapters and other Linux boards, over fakes of their libraries."""

import contextlib
import os
import sys
from collections import defaultdict
from types import SimpleNamespace
from unittest import mock

from rigs.inside import Gpio, Shifter, Wire, circuit_of
from rigs.pi import take_blinka, without_helper

_CALL_NS = 10_000


class Hardware:
    """Pads by Blinka's pin id, and one SPI controller on pins of its own."""

    def __init__(self, chain, wires, spi_pins):
        self._clock = chain.clock
        report = circuit_of(chain).report
        self._pads = defaultdict(lambda: Gpio(0, Wire("", None, report)))
        self._pads.update({name: Gpio(0, wire) for name, wire in wires.items()})
        self._shifter = Shifter(chain.clock, *(self._pads[name] for name in spi_pins), False)
        self.transfers = 0

    def configure(self, name, output):
        self._clock.advance(_CALL_NS)
        self._pads[name].configure(output)

    def set(self, name, level):
        self._clock.advance(_CALL_NS)
        self._pads[name].set(level)

    def request(self, name, output, level=0):
        self.set(name, level)
        self.configure(name, output)

    def transfer(self, data):
        self.transfers += 1
        self._shifter.take(self._shifter.sck)
        self._shifter.take(self._shifter.mosi)
        self._shifter.write(data)
        return bytes(len(data))


def _pyftdi(hardware):
    class Port:
        all_pins = 0xFFF0
        pins = direction = levels = 0

        def set_direction(self, pins, direction):
            self.pins, self.direction = pins, direction
            for number in range(4, 16):
                hardware.configure(number, bool(direction >> number & 1))

        def read(self, with_output):
            return self.levels

        def write(self, levels):
            self.levels = levels
            for number in range(4, 16):
                hardware.set(number, levels >> number & 1)

    controller = mock.Mock(PAYLOAD_MAX_LENGTH=0xFF00)
    controller.get_gpio.return_value = Port()
    controller.get_port.return_value.write = hardware.transfer
    return {
        "pyftdi": SimpleNamespace(),
        "pyftdi.i2c": SimpleNamespace(I2cController=lambda: controller),
        "pyftdi.spi": SimpleNamespace(SpiController=lambda cs_count: controller),
    }


def _greatfet(hardware):
    device = mock.Mock(GPIO_MAPPINGS=[f"J1_P{number}" for number in range(3, 41)])
    device.gpio.DIRECTION_IN, device.gpio.DIRECTION_OUT = 0, 1
    device.gpio.get_pin = lambda name: SimpleNamespace(
        set_direction=lambda output: hardware.configure(name, bool(output)),
        set_state=lambda level: hardware.set(name, level),
    )
    device.apis.spi.clock_data = lambda length, data: hardware.transfer(data)
    return {
        "greatfet": SimpleNamespace(GreatFET=lambda: device),
        "greatfet.interfaces.adc": SimpleNamespace(ADC=None),
    }


def _u2if(hardware):
    device = mock.Mock(
        gpio_init_pin=lambda number, output, pull: hardware.configure(number, bool(output)),
        gpio_set_pin=hardware.set,
        spi_write=lambda data, start, end: hardware.transfer(data[start:end]),
    )
    module = SimpleNamespace(rp2040_u2if=device)
    return {"adafruit_blinka.microcontroller.rp2040_u2if.rp2040_u2if": module}


def _periphery(hardware):
    def line(path, number, direction):
        name = (int(path.removeprefix("/dev/gpiochip")), number)
        hardware.request(name, direction == "out")  # "out" starts low
        return SimpleNamespace(write=lambda level: hardware.set(name, level), close=lambda: None)

    return {"periphery": SimpleNamespace(GPIO=line)}


def _libgpiod_1(hardware):
    class Chip:
        OPEN_BY_NUMBER = 4

        def __init__(self, number, how):
            self.number = int(number)

        def get_line(self, offset):
            name = (self.number, offset)
            return SimpleNamespace(
                request=lambda consumer, type, flags, default_vals=(0,): hardware.request(
                    name, type == "out", *default_vals
                ),
                set_value=lambda level: hardware.set(name, level),
                release=lambda: None,
            )

        def close(self):
            pass

    return {"gpiod": SimpleNamespace(Chip=Chip, LINE_REQ_DIR_IN="in", LINE_REQ_DIR_OUT="out")}


# Blinka's board and chip, the library below it, and the SPI controller's clock and data pins.
BOARDS = {
    "ft232h": ("FTDI_FT232H", "FT232H", _pyftdi, ("SCK", "MOSI")),
    "greatfet": ("GREATFET_ONE", "LPC4330", _greatfet, ("SCK", "J1_P39")),
    "u2if": ("PICO_U2IF", "RP2040_U2IF", _u2if, (18, 19)),
    "periphery": ("STM32MP157C_DK2", "STM32MP157", _periphery, ("SCK", "MOSI")),
    "libgpiod": ("PINE64", "A64", _libgpiod_1, ("SCK", "MOSI")),
}


@contextlib.contextmanager
def blinka_on(name, chain, wires):
    """`wires` has a wire for each pin id in use. Yields Blinka's pins, and the hardware."""
    board, chip, library, spi_pins = BOARDS[name]
    hardware = Hardware(chain, wires, spi_pins)
    variables = {"FORCEBOARD": board, "FORCECHIP": chip, "SKIP_DEPENDENCY_CHECK": "1"}
    outside = take_blinka()
    fakes = library(hardware)
    outside.update({name: sys.modules[name] for name in fakes if name in sys.modules})
    sys.modules.update(fakes)
    try:
        environment = {"BLINKA_" + key: variables[key] for key in variables}
        with mock.patch.dict(os.environ, environment), without_helper():
            yield __import__("board"), hardware
    finally:
        take_blinka()
        for name in fakes:
            sys.modules.pop(name, None)
        sys.modules.update(outside)
