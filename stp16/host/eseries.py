"""The standard resistor values of IEC 60063."""

import math

# One decade each. E24 is older than the formula that gives E96, and departs from it.
E24 = (
    100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300,
    330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910,
)  # fmt: skip
E96 = tuple(round(100 * 10 ** (step / 96)) for step in range(96))


def nearest(series: tuple[int, ...], ohms: float, at_least: float = 0) -> float:
    """The value of the series that is nearest by ratio, among those of `at_least` or more."""
    decade = math.floor(math.log10(max(ohms, at_least))) - 2
    values = [float(f"{value}e{decade}") for value in (*series, 1000)]
    return min(
        (value for value in values if value >= at_least),
        key=lambda value: abs(math.log(value / ohms)),
    )
