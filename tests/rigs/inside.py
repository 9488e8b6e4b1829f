"""The one table of the package's private modules, so that a file can move."""

import re
from importlib import import_module

HOMES = {
    "host.board_files": "OPTIONAL PACKAGE PLATFORMS board_files",
    "host.cli": "main",
    "host.eseries": "E24 E96 nearest",
    "host.picture": "Picture seen_levels",
    "host.quantities": "COUNT CURRENT RESISTANCE TEMPERATURE VOLTAGE read",
    "host.terminal": "Terminal",
    "link": "lent",
    "matrix.canvas": "MonoCanvas",
    "matrix.color_matrix": "ColorCanvas ColorShades",
    "matrix.images": "draw",
    "matrix.rectangles": "fill_rect",
    "matrix": "output_of",
    "matrix.shades": "GreyCanvas Shades",
    "parts.order_codes": "PACKAGES",
    "ports.linux": "endings rp1 sharing watch",
    "ports.linux.mailbox": "Mailbox SIZE",
    "ports.micropython": "kept_pwms viper viper_mono",
    "ports.micropython.esp32_timer": "borrowed_from",
    "ports.micropython.runtime": "Runtime",
    "refresh": "mono plain program",
    "refresh.pio": "PioEngine",
    "refresh.planes": "Planes",
    "refresh.stepper": "Stepper",
    "refresh.timer": "TimerEngine",
    "sim.chain": "circuit_of",
    "sim.clock": "events_of",
    "sim.gpio": "Gpio",
    "sim.meter": "Meter",
    "sim.pwm": "Generator",
    "sim.spi": "Shifter",
    "sim.wire": "Wire",
    "text.window": "ticker_on",
}
_MODULES = {name: "stp16." + home for home, names in HOMES.items() for name in names.split()}


def resolved(code):
    """A program for another interpreter, with its imports from here made into real ones."""

    def imports(match):
        return "; ".join(f"from {_MODULES[name]} import {name}" for name in match[1].split(", "))

    return re.sub(r"from rigs\.inside import (.*)", imports, code)


def __getattr__(name):
    """So `from rigs.inside import Wire` works."""
    if name not in _MODULES:
        raise AttributeError(name)
    module = import_module(_MODULES[name])
    if hasattr(module, name):
        return getattr(module, name)
    return import_module(f"{module.__name__}.{name}")
