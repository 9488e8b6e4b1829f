"""Typed values and standard resistors."""

import pytest

from rigs.inside import COUNT, CURRENT, E24, E96, RESISTANCE, TEMPERATURE, VOLTAGE, nearest, read

SPELLINGS = [
    (CURRENT, 20, ["20", "20mA", " 20 ma ", "20MA", "20m", "0.02A", "0,020 A", ".02a", "2e-2A"]),
    (CURRENT, 20, ["+20", "20.", "20000uA", "20000\N{MICRO SIGN}A", "20\N{NO-BREAK SPACE}mA"]),
    (
        RESISTANCE,
        1000,
        ["1000", "1k", "1K0", "1 kΩ", "1 k\N{OHM SIGN}", "1 k ohm", "1e3", "1.000k"],
    ),
    (RESISTANCE, 4700, ["4k7", "4K7", "4.7k", "4,7 kOhm", "4k7Ω", "4k70", "4700 ohms"]),
    (RESISTANCE, 470, ["470R", "470r", "470R0", "470Ω", "0.47k", "0k47"]),
    (RESISTANCE, 4020, ["4k02"]),
    (RESISTANCE, 1e6, ["1M", "1meg"]),
    (VOLTAGE, 3.3, ["3.3", "3,3", "3.3V", "3V3", "3v3", "+3V3", "3,30 V", "3300mV", "3.300"]),
    (TEMPERATURE, -20, ["-20", "-20C", "\N{MINUS SIGN}20 °C"]),
    (COUNT, 8, ["8", " 8 ", "8.0"]),
]


@pytest.mark.parametrize(
    ("quantity", "value", "text"),
    [(quantity, value, text) for quantity, value, texts in SPELLINGS for text in texts],
)
def test_spellings(quantity, value, text):
    assert read(text, quantity, -40, 1e7) == value


@pytest.mark.parametrize(
    ("quantity", "cause", "texts"),
    [
        (RESISTANCE, "ambiguous", ["1,000", "4.700", "4,700 ohms", "1m", "1 mΩ", "4m7"]),
        (VOLTAGE, "ambiguous", ["3,300"]),
        (COUNT, "ambiguous", ["1,000", "1.000"]),
        (COUNT, "not a whole number", ["2.5"]),
        (CURRENT, "out of range", ["-20", "0", "20A", "1e999", "9" * 5000, "0.02"]),
        (CURRENT, "cannot read", ["", " ", "nan", "inf", "-inf", "mA", "20V", "1k", "2 0", "2_0"]),
        (RESISTANCE, "cannot read", ["4k7k", "4.7k7", "1.000,5", "1,000,000", "10²", "0x10"]),
        (VOLTAGE, "cannot read", ["3.3.3", "3-5", "3V3V", "3\n3"]),
        (TEMPERATURE, "cannot read", ["77F", "300K"]),
    ],
)
def test_a_refusal_is_one_line_with_the_cause_and_the_range(quantity, cause, texts):
    for text in texts:
        with pytest.raises(ValueError, match=rf"^.*{cause}.*use 1 to 5000 {quantity.unit}.*\Z"):
            read(text, quantity, 1, 5000)


def test_the_series():
    assert (len(E24), len(E96)) == (24, 96)
    assert E96[:8] + E96[-4:] == (100, 102, 105, 107, 110, 113, 115, 118, 909, 931, 953, 976)
    assert set(E24) & set(E96) == {100, 110, 130, 150, 200, 750}


@pytest.mark.parametrize(
    ("ohms", "e24", "e96"),
    [(497, 510, 499), (990, 1000, 1000), (1000, 1000, 1000), (190, 200, 191), (6930, 6800, 6980)],
)
def test_nearest_standard_value(ohms, e24, e96):
    assert (nearest(E24, ohms), nearest(E96, ohms)) == (e24, e96)
