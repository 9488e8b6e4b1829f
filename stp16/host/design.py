"""`stp16 design`: what a user would otherwise work out from the datasheet."""

import argparse
import re

from ..parts import find
from ..parts.order_codes import PACKAGES
from .calculator import MAX_OUTPUT_VOLTS, Circuit, calculate, resistor_range
from .design_report import as_json, as_text
from .quantities import COUNT, CURRENT, RESISTANCE, TEMPERATURE, VOLTAGE, Quantity, read
from .words import decoded, regroup

_CIRCUIT_FLAGS = (  # the flag, its metavar, its default and its meaning
    ("--vdd", "VOLTS", "3.3", f"the chips' supply: {VOLTAGE.examples}"),
    ("--led-supply", "VOLTS", "3.3", "the LEDs' supply"),
    ("--forward-voltage", "VOLTS", "2.0", "the drop of all that is in series with one output"),
    ("--chips", "N", "1", "the chain's length"),
    ("--ambient", "CELSIUS", "25", "the air's temperature"),
)
_PART_NUMBER = re.compile(r"[A-Za-z]{2}\d\d")  # as in STP16 and 74HC595, and in no unit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example: stp16 design STP16DPS05 --current 20mA --led-supply 5V --chips 4"
    parser.add_argument("part", help="a name or an order code, such as STP16DPS05")
    setting = parser.add_mutually_exclusive_group(required=True)
    setting.add_argument("--current", metavar="MA", help=f"of each output: {CURRENT.examples}")
    setting.add_argument("--resistor", metavar="OHMS", help=f"R-EXT: {RESISTANCE.examples}")
    for flag, metavar, default, meaning in _CIRCUIT_FLAGS:
        parser.add_argument(
            flag, metavar=metavar, default=default, help=f"{meaning} (default {default})"
        )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def as_typed(words: list[str]) -> list[str]:
    """A value runs on to the next flag, or to the part."""
    flags = ["--current", "--resistor", *(flag for flag, *_ in _CIRCUIT_FLAGS)]
    return regroup(words, flags, lambda flag, value, word: not _PART_NUMBER.search(word))


def run(arguments: argparse.Namespace) -> None:
    circuit = _read_circuit(arguments)
    print((as_json if arguments.json else as_text)(circuit, calculate(circuit)))


def _read_circuit(arguments: argparse.Namespace) -> Circuit:
    def value(flag: str, quantity: Quantity, low: float, high: float) -> float:
        try:
            return read(decoded(getattr(arguments, flag.replace("-", "_"))), quantity, low, high)
        except ValueError as error:
            raise ValueError(f"--{flag}: {error}") from None

    part = find(arguments.part)
    suffix = arguments.part.strip().upper().removeprefix(part.name)
    if arguments.current is not None:
        ma = value("current", CURRENT, part.min_ma, part.max_ma)
        ohms = part.resistor_ohms(ma)
    else:
        ohms = value("resistor", RESISTANCE, *resistor_range(part))
        ma = part.current_ma(ohms)
    return Circuit(
        part=part,
        package=next((name for code, name, _ in PACKAGES[part.name] if code == suffix), None),
        current_ma=ma,
        resistor_ohms=ohms,
        vdd_volts=value("vdd", VOLTAGE, 3, 5.5),
        led_supply_volts=value("led-supply", VOLTAGE, 1, MAX_OUTPUT_VOLTS),
        forward_volts=value("forward-voltage", VOLTAGE, 0.5, MAX_OUTPUT_VOLTS),
        chips=int(value("chips", COUNT, 1, 1000)),
        ambient_c=value("ambient", TEMPERATURE, -40, 125),
    )
