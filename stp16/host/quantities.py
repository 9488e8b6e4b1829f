"""Reads electrical values as people type them: 20mA, 4k7, 3,3 and 3V3."""

import re
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Quantity:
    unit: str  # of the result, and of a bare number
    examples: str
    powers: dict[str, int]  # each spelling of a unit, case-folded, and its power of ten
    points: str = ""  # the letters that may stand for the decimal point, as in 4k7


CURRENT = Quantity(
    "mA",
    "20, 20mA or 0.02A",
    {"m": 0, "ma": 0, "milliamp": 0, "milliamps": 0, "a": 3, "amp": 3, "amps": 3}
    | {"milliampere": 0, "milliamperes": 0, "ampere": 3, "amperes": 3}
    | {"ua": -3, "µA".casefold(): -3},
)
RESISTANCE = Quantity(
    "ohms",
    "470, 470R, 1k or 4k7",
    {
        prefix + unit: power
        for prefix, power in (("", 0), ("k", 3), ("kilo", 3), ("m", 6), ("meg", 6))
        for unit in ("", "r", "ω", "ohm", "ohms")
    },
    "rkm",
)
VOLTAGE = Quantity(
    "V",
    "3.3, 3.3V or 3V3",
    {"v": 0, "vdc": 0, "volt": 0, "volts": 0, "mv": -3, "millivolts": -3},
    "v",
)
TEMPERATURE = Quantity(
    "C",
    "25 or 25C",
    {
        degrees + scale: 0
        for degrees in ("", "°", "º", "deg", "degree", "degrees")
        for scale in ("", "c", "celsius", "℃")
    },
)
COUNT = Quantity("chips", "1 or 8", {"chip": 0, "chips": 0})

_NUMBER = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+))(e[+-]?\d{1,3})?(\D*)")
_LETTER_AS_POINT = re.compile(r"([+-]?\d+)([a-z])(\d+)(\D*)")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def read(text: str, quantity: Quantity, low: float, high: float) -> float:
    """The value in the quantity's unit. A ValueError says what to type instead."""
    allowed = f"{low:g} to {high:g} {quantity.unit}"
    typed = text.strip().replace("\N{MINUS SIGN}", "-").casefold()
    match = _LETTER_AS_POINT.fullmatch(typed)
    if match and match[2] in quantity.points:
        number, exponent, unit = f"{match[1]}.{match[3]}", "", match[2] + match[4]
    elif match := _NUMBER.fullmatch(typed):
        number, exponent, unit = match.groups("")
    else:
        number = exponent = unit = ""
    unit = "".join(unit.split())
    if not number or (unit and unit not in quantity.powers):
        raise ValueError(f"cannot read {text!r}: use {allowed}, written like {quantity.examples}")

    # Nobody means thousands by 1.850 V or 4.700k, but 4.700 ohms is 4700 in much of Europe.
    power = quantity.powers.get(unit, 0)
    match = _MAYBE_THOUSANDS.fullmatch(number)
    if match and (match[1] == "," or (power <= 0 and quantity in (RESISTANCE, COUNT))):
        whole, fraction = number.split(match[1])
        decimal = f"{whole}.{fraction}".rstrip("0").rstrip(".")
        raise ValueError(
            f"{text!r} is ambiguous, {whole}{fraction} or {decimal}: "
            f"use {allowed}, with no thousands separator"
        )
    if quantity is RESISTANCE and unit.startswith("m") and "meg" not in unit and "M" not in text:
        raise ValueError(f"{text!r} is ambiguous, milli or mega: use {allowed}")

    value = float(Decimal(number.replace(",", ".") + exponent).scaleb(power))
    if not low <= value <= high:
        bare = "" if unit or quantity is not CURRENT else " (a bare number is in mA)"
        raise ValueError(f"{text!r} is out of range: use {allowed}{bare}")
    if quantity is COUNT and not value.is_integer():
        raise ValueError(f"{text!r} is not a whole number: use {allowed}")
    return value
