"""`stp16 design`, through its command line, against figures typed from the datasheets."""

import json
import shlex
from pathlib import Path

import pytest
from pytest import approx

from rigs.inside import main
from stp16.parts import find

pytestmark = pytest.mark.sampled(12)

# fmt: off
# (ohms, mA)
RESISTORS_40 = [(23700, 1), (11730, 2), (6930, 3), (4090, 5), (2025, 10), (1000, 20), (667, 30),
                (497, 40), (331, 60)]
RESISTORS_100 = [(976, 20), (780, 25), (652, 30), (560, 35), (488, 40), (433, 45), (389, 50),
                 (354, 55), (325, 60), (300, 65), (278, 70), (259, 75), (241, 80), (229, 85)]
RESISTORS = {
    "STP16CPC26": [(4129, 5), (2005, 10), (999, 20), (471, 40), (322, 60), (217, 90)],  # Table 8
    "STP16CPPS05": RESISTORS_40,  # Table 10
    "STAP16DPPS05": RESISTORS_40,  # Table 11
    "STP16DPS05": [*RESISTORS_100, (4270, 5), (2056, 10), (190, 100)],  # Tables 10, 15 and 7
    "STP16DP05": [*RESISTORS_100, (215, 90), (3900, 5), (190, 100)],  # Tables 10 and 7
    "STAP16DPS05": [*RESISTORS_100, (4270, 5), (2056, 10)],  # Tables 10 and 14
}
# (mA, mV at the lower VDD, mV at 5 V)
DROPOUTS_100 = [(3, 19.33, 22.66), (5, 36.67, 40.33), (10, 77.33, 80), (20, 158.67, 157.33),
                (50, 406, 406), (80, 692, 668)]
DROPOUTS = {
    "STP16CPC26": [(5, 44, 44), (10, 85, 85), (20, 170, 170), (40, 350, 330), (60, 530, 500),
                   (90, 820, 770)],  # Table 9
    "STP16CPPS05": [(3, 36, 37), (5, 71, 72), (10, 163, 163), (20, 346, 347), (40, 724, 724),
                    (60, 1080, 1110)],  # Table 11
    "STAP16DPPS05": [(3, 36, 37), (5, 71, 72), (10, 163, 163), (20, 346, 347), (40, 724, 726),
                     (60, 1080, 1110)],  # Table 12
    "STP16DPS05": DROPOUTS_100,  # Table 11
    "STP16DP05": DROPOUTS_100,  # Table 11
    "STAP16DPS05": DROPOUTS_100,  # Table 11
}
RATED_MA = {"STP16CPC26": (5, 90), "STP16CPPS05": (3, 40), "STAP16DPPS05": (3, 40),
            "STP16DPS05": (5, 100), "STAP16DPS05": (5, 100), "STP16DP05": (5, 100)}
# fmt: on
PAGE = Path(__file__).parents[2] / "docs" / "parts.md"


@pytest.fixture
def text(capsys):
    def run(line):
        assert main(["design", *shlex.split(line)]) == 0
        return capsys.readouterr().out

    return run


@pytest.fixture
def design(text):
    return lambda line: json.loads(text(f"{line} --json"))


@pytest.fixture
def refusal(capsys):
    def run(line):
        try:
            status = main(["design", *shlex.split(line)])
        except SystemExit as stop:
            status = stop.code
        out, error = capsys.readouterr()
        assert (status, out, error.count("\n")) == (2, "", 1)
        return error

    return run


def rows(tables):
    return [(name, *row) for name, table in tables.items() for row in table]


@pytest.mark.parametrize(("name", "ohms", "ma"), rows(RESISTORS))
def test_every_row_of_the_resistor_tables(design, refusal, name, ohms, ma):
    assert (find(name).resistor_ohms(ma), find(name).current_ma(ohms)) == approx((ohms, ma))
    low, high = RATED_MA[name]
    if low <= ma <= high:
        assert design(f"{name} --current {ma}")["resistor_ohms"] == ohms
        assert design(f"{name} --resistor {ohms}")["current_ma"] == ma
    else:
        assert f"use {low} to {high} mA" in refusal(f"{name} --current {ma}")
        assert "out of range" in refusal(f"{name} --resistor {ohms}")


@pytest.mark.parametrize(("name", "ma", "mv_low", "mv_5v"), rows(DROPOUTS))
def test_every_row_of_the_dropout_tables(design, name, ma, mv_low, mv_5v):
    low, high = RATED_MA[name]
    for vdd, mv in ((3, mv_low), (3.3, mv_low), (5, mv_5v)):
        assert find(name).dropout_volts(ma, vdd) == approx(mv / 1000)
        if low <= ma <= high:
            report = design(f"{name} --current {ma} --vdd {vdd} --led-supply 4")
            assert report["dropout_volts"] == approx(mv / 1000)
            assert report["dropout_margin_volts"] == approx(2 - mv / 1000)


# The STP16CPC26's Table 8, which prints 200 for 2000.
@pytest.mark.parametrize(
    ("ma", "e24"), [(5, 4300), (10, 2000), (20, 1000), (40, 470), (60, 330), (90, 220)]
)
def test_the_standard_values_that_st_recommends(design, ma, e24):
    assert design(f"STP16CPC26 --current {ma}")["e24"]["ohms"] == e24


def test_a_standard_value_never_sets_more_than_the_maximum(design):
    # 215 is nearer to 217, but would pass the absolute maximum of 90 mA.
    assert design("STP16CPC26 --current 90")["e96"]["ohms"] == 221


@pytest.mark.parametrize("name", RATED_MA)
def test_a_recommended_resistor_is_accepted_and_gives_the_stated_current(design, name):
    low, high = RATED_MA[name]
    for ma in (low, 17, high):
        report = design(f"{name} --current {ma}")
        for standard in (report["e24"], report["e96"]):
            given = design(f"{name} --resistor {standard['ohms']}")
            assert given["current_ma"] == standard["current_ma"] == approx(ma, rel=0.07)
            below = any("below the rated" in warning for warning in given["warnings"])
            assert below == (given["current_ma"] < low)


@pytest.mark.parametrize(
    ("name", "ma", "supply_ma", "c_per_watt"),
    [
        ("STP16CPC26", 10, 11, [60, 85, 37.5, 72]),  # Tables 5 and 4
        ("STP16CPC26", 55, 15, [60, 85, 37.5, 72]),
        ("STP16CPPS05", 20, 7.5, [42.7, 55, 37.5, 55]),  # Tables 6 and 4
        ("STP16CPPS05", 40, 9.5, [42.7, 55, 37.5, 55]),
        ("STP16DPS05", 20, 7, [42.7, 55, 37.5, 55]),  # Tables 7 and 5, as are the rest
        ("STP16DPS05", 80, 14.5, [42.7, 55, 37.5, 55]),
        ("STAP16DPS05", 20, 8, [37.5]),
        ("STAP16DPS05", 96, 20, [37.5]),
        ("STAP16DPPS05", 20, 7.5, [37.5]),
        ("STAP16DPPS05", 40, 11, [37.5]),
    ],
)
def test_heat_and_total_current(design, name, ma, supply_ma, c_per_watt):
    report = design(f"{name} --current {ma} --vdd 5 --led-supply 3 --chips 3 --ambient -10C")
    watts = (16 * ma * 1 + 5 * supply_ma) / 1000
    assert (report["chip_watts"], report["total_led_ma"]) == approx((watts, 48 * ma))
    junctions = [package["junction_c"] for package in report["packages"]]
    assert junctions == approx([watts * rise - 10 for rise in c_per_watt])


def test_an_order_code_limits_the_heat_warning_to_its_package(design):
    circuit = "--current 40 --led-supply 5"
    report = design(f"STP16CPC26 {circuit}")
    assert [package["ok"] for package in report["packages"]] == [True, False, True, False]
    assert "150 C in TSSOP24, QSOP-24:" in report["warnings"][0]
    assert "150 C in QSOP-24:" in design(f"' stp16cpc26ptr ' {circuit}")["warnings"][0]
    assert design(f"STP16CPC26XTR {circuit}")["warnings"] == []


@pytest.mark.parametrize(
    ("name", "supply", "forward", "warning"),
    [
        ("STP16DPS05", 4.2, 2, None),
        ("STP16DPS05", 4.21, 2, "every healthy LED faulty"),
        ("STP16DPS05", 5.3, 3.1, None),
        ("STP16DPS05", 2.4, 2, None),
        ("STP16DPS05", 2.3, 2, "miss a shorted LED"),
        ("STP16DPS05", 3.3, 3.2, "raise the LED supply to 3.36 V"),
        ("STP16DPS05", 20, 20, "fewer LEDs"),
        ("STAP16DPPS05", 4.3, 2, None),
        ("STAP16DPPS05", 2.5, 2, "miss a shorted LED"),
    ],
)
def test_the_detection_window(design, name, supply, forward, warning):
    report = design(f"{name} --current 20 --led-supply {supply} --forward-voltage {forward}")
    assert report["detection"]["truthful"] == (warning is None)
    assert [warning in found for found in report["warnings"]] == ([True] if warning else [])


@pytest.mark.parametrize(("ma", "supply"), [(5, 5), (20, 5), (20, 12), (100, 20)])
def test_the_suggested_series_resistor_leaves_the_output_in_the_window(design, ma, supply):
    report = design(f"STP16DPS05 --current {ma} --led-supply {supply}")
    output = supply - 2 - report["detection"]["series_ohms"] * ma / 1000
    assert max(report["dropout_volts"], 2.4 - 2) <= output <= 2.2


def test_a_part_without_detection_has_no_window(design, text):
    assert design("STP16CPPS05 --current 20")["detection"] is None
    assert "this part has none" in text("STP16CPPS05 --current 20")


def test_an_led_that_cannot_conduct_adds_no_negative_heat(design):
    report = design("STP16DPS05 --current 20 --forward-voltage 6")
    assert report["chip_watts"] == approx(3.3 * 0.007)


@pytest.mark.parametrize(
    ("name", "vdd", "accepted", "warning"),
    [
        ("STP16DPS05", 3.3, True, None),
        ("STP16DPS05", 3, False, "above VDD"),
        ("STP16DPS05", 4.5, True, "SDO swings to 4.5 V"),
        ("STP16CPC26", 4.5, False, "cannot drive"),
        *((name, 5, False, "cannot drive") for name in RATED_MA),
    ],
)
def test_3v3_logic(design, name, vdd, accepted, warning):
    report = design(f"{name} --current 20 --vdd {vdd}")
    assert report["logic"]["accepts_3v3"] == accepted
    assert [warning in found for found in report["warnings"]] == ([True] if warning else [])


def test_the_printed_clock_limit_is_never_above_the_real_one(text):
    assert "up to 30 MHz" in text("STP16DPS05 --current 20")
    assert "up to 28.5 MHz" in text("STP16DPS05 --current 20 --chips 2 --vdd 5")


def test_weakly_founded_figures_are_noted(design):
    assert design("STP16DPS05 --current 80")["notes"] == []
    assert "extrapolated" in design("STP16DPS05 --current 81")["notes"][0]
    assert design("STP16DP05 --current 20")["notes"] == []
    assert "interpolated" in design("STP16DP05 --current 10")["notes"][0]
    assert "typical" in design("STP16CPC26 --current 20 --chips 2")["notes"][0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("STP16DPS05", "--current --resistor is required"),
        ("STP16DPS05 --current 20 --resistor 1k", "not allowed with"),
        ("STP16CP26 --current 20", "did you mean STP16CPC26"),
        ("STP16DPS05 --current -5mA", "--current: '-5mA' is out of range: use 5 to 100 mA"),
        ("STP16DPS05 --current 20 kg", "cannot read '20 kg': use 5 to 100 mA"),
        ("STP16DPS05 --current 20 30", "cannot read '20 30'"),
        ("STP16DPS05 --resistor 1 000", "cannot read '1 000'"),
        ("STP16DPS05 --current --json", "--current: expected one argument"),
        ("--current 20 mA TLC5926", "unknown part 'TLC5926'"),
        ("STP16DPS05 --current ''", "use 5 to 100 mA"),
        ("STP16DPS05 --resistor 100", "use 190 to 4320 ohms"),
        ("STP16DPS05 --resistor 1,000", "ambiguous, 1000 or 1"),
        ("STP16DPS05 --current 20 --vdd 12", "--vdd: '12' is out of range: use 3 to 5.5 V"),
        ("STP16DPS05 --current 20 --led-supply 24V", "use 1 to 20 V"),
        ("STP16DPS05 --current 20 --forward-voltage nan", "use 0.5 to 20 V"),
        ("STP16DPS05 --current 20 --chips 0", "use 1 to 1000 chips"),
        ("STP16DPS05 --current 20 --ambient 200", "use -40 to 125 C"),
    ],
)
def test_refusals(refusal, line, message):
    assert message in refusal(line)


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("STP16DPS05 --current 20 mA", "--current 20"),
        ("--current 20 mA STP16DPS05", "--current 20"),
        ("--current 20 stp16dps05", "--current 20"),
        ("--current=0,02 A STP16DPS05", "--current 20"),
        ("STP16DPS05 --resistor 1.2 k ohms --chips 4 chips", "--resistor 1200 --chips 4"),
        ("--resistor 470 Ω --vdd 5 V STP16DPS05", "--resistor 470 --vdd 5"),
        ("STP16DPS05 --resistor 470 \udcce\udca9", "--resistor 470"),  # Ω in an ASCII locale
        ("--ambient -20 ° C STP16DPS05 --current 5 mA", "--current 5 --ambient=-20"),
        ("STP16DPS05 --ambient 40 degrees Celsius --current 5", "--current 5 --ambient 40"),
        (
            "--led-supply 4 V DC STP16DPS05 --forward-voltage 1800 mV --current 20",
            "--current 20 --led-supply 4 --forward-voltage 1.8",
        ),
    ],
)
def test_a_unit_may_follow_after_a_space(design, typed, clean):
    assert design(typed) == design(f"STP16DPS05 {clean}")


def test_the_docs_show_the_real_report(text):
    example = PAGE.read_text(encoding="utf-8").split("$ stp16 design ")[1].split("```")[0]
    line, report = example.split("\n", 1)
    assert text(line) == report


def test_the_docs_name_every_json_key(text):
    keys = set()
    json.loads(text("STP16DPS05 --current 20 --json"), object_hook=keys.update)
    page = PAGE.read_text(encoding="utf-8")
    assert "junction_c" in keys
    assert {key for key in keys if f"`{key}`" not in page} == set()
