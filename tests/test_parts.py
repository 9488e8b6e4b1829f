"""The part data against figures typed from the datasheets."""

import sys

import numpy
import pytest

from rigs.inside import PACKAGES
from rigs.micropython import run_wasm
from stp16 import STP16
from stp16.parts import find
from stp16.sim import Chain

NAMES = ["STP16CPC26", "STP16CPPS05", "STP16DPS05", "STAP16DPS05", "STAP16DPPS05"]

# One figure for each of NAMES.
FIGURES = {
    "detects": (False, False, True, True, True),
    "power_saving": (False, True, True, True, True),
    "dark_at_power_up": (False, True, False, False, True),
    "min_ma": (5, 3, 5, 5, 3),
    "max_ma": (90, 40, 100, 100, 40),
    "oe_pulse_ns": (150, 100, 100, 100, 100),
    "le_pulse_ns": (20, 20, 6, 6, 20),
    "clk_pulse_ns": (20, 10, 8, 8, 10),
    "setup_ns": (5, 8, 10, 10, 8),
    "hold_ns": (10, 5, 5, 5, 5),
    "le_setup_ns": (5, 8, 10, 10, 8),
    "sdo_delay_ns": ((30, 20), (36, 25), (38, 25), (40, 25), (40, 25)),
    "input_high": (0.8, 0.7, 0.7, 0.7, 0.7),
    "healthy_volts": (None, None, 2.2, 2.2, 2.3),
    "short_volts": (None, None, 2.4, 2.4, 2.6),
    "max_junction_c": (150, 150, 125, 150, 150),
}

ORDER_CODES = {
    "STP16CPC26": "MTR TTR XTR PTR",  # Table 1
    "STP16CPPS05": "TTR XTTR PTR MTR",  # Table 18, and the SO-24 of Table 4
    "STP16DPS05": "MTR TTR XTTR PTR",  # Table 1
    "STAP16DPS05": "XTTR",  # Table 1
    "STAP16DPPS05": "XTTR",  # Table 1
    "STP16DP05": "MTR TTR XTTR PTR",  # Table 1
}


@pytest.mark.parametrize("figure", FIGURES)
def test_limits_and_timings(figure):
    assert tuple(getattr(find(name), figure) for name in NAMES) == FIGURES[figure]


def test_the_stp16dp05_is_the_stp16dps05_without_power_saving():
    # By Tables 5, 6, 8 and 13 of its own datasheet, DocID13093 Rev 7.
    expected = vars(find("STP16DPS05")) | {"name": "STP16DP05", "power_saving": False}
    assert vars(find("STP16DP05")) == expected


@pytest.mark.parametrize(
    ("name", "alone", "cascade_3v3", "cascade_5v"),
    [
        ("STP16CPC26", 25, 25, 25),
        ("STP16CPPS05", 30, 22.7, 30),
        ("STP16DPS05", 30, 20.8, 28.6),
        ("STAP16DPS05", 30, 20, 28.6),
        ("STAP16DPPS05", 30, 20.8, 30),
    ],
)
def test_clock_limits_in_mhz(name, alone, cascade_3v3, cascade_5v):
    part = find(name)
    limits = part.max_clock_hz(), part.max_clock_hz(2), part.max_clock_hz(1000, vdd=5)
    assert [round(hz / 1e6, 1) for hz in limits] == [alone, cascade_3v3, cascade_5v]


@pytest.mark.parametrize(
    ("name", "ohms", "least", "most"),
    [
        ("STP16DPS05", 3900, 4.25, 5.75),  # Table 7
        ("STP16DPS05", 970, 19, 21),
        ("STP16DPS05", 190, 96, 104),
        ("STP16CPPS05", 4000, 4.75, 5.25),  # Table 6
        ("STP16CPPS05", 497, 38, 42),
        ("STP16CPC26", 900, 22 * 0.94, 22 * 1.06),  # Table 5
        ("STP16CPC26", 360, 55 * 0.94, 55 * 1.06),
    ],
)
def test_currents_between_rows_meet_the_electrical_characteristics(name, ohms, least, most):
    assert least <= find(name).current_ma(ohms) <= most


@pytest.mark.parametrize("name", NAMES)
def test_current_and_resistor_are_inverses(name):
    part = find(name)
    for ma in range(part.min_ma, part.max_ma + 1):
        assert part.current_ma(part.resistor_ohms(ma)) == pytest.approx(ma)


@pytest.mark.parametrize("name", ORDER_CODES)
def test_names_and_order_codes_in_any_case_with_spaces_around(name):
    for suffix in ["", *ORDER_CODES[name].split()]:
        code = name + suffix
        for typed in (code, code.lower(), f"  {code.title()}\t\n"):
            assert find(typed).name == name


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("stp16cp26", "STP16CPC26"),
        ("STP16DPSO5", "STP16DPS05"),
        ("STP16DPPS05", "STAP16DPPS05"),
        ("STP16CPC26XTTR", "STP16CPC26XTR"),
        ("STP16DPS05 MTR", "STP16DPS05MTR"),
    ],
)
def test_an_unknown_part_names_the_nearest(typed, meant):
    with pytest.raises(ValueError, match=rf"did you mean (\w+ or )?{meant}\b"):
        find(typed)


@pytest.mark.parametrize("typed", ["", "74HC595"])
def test_a_name_like_no_other_gets_the_list(typed):
    with pytest.raises(ValueError, match=f"'{typed}': .* use one of STAP16DPPS05, .*, STP16DPS05$"):
        find(typed)


@pytest.mark.parametrize("typed", ["STP16CP05", "STP16DPP05", "TLC5926", "MBI5026", "CAT4016"])
def test_another_sink_is_first_told_to_leave_the_part_out(typed):
    remedy = r"leave part= out of STP16\(\) to drive any 16-channel sink, without detection"
    with pytest.raises(ValueError, match=f"^unknown part '{typed}': {remedy}"):
        find(typed)


def test_without_difflib_an_unknown_part_gets_the_list(monkeypatch):
    monkeypatch.setitem(sys.modules, "difflib", None)
    with pytest.raises(ValueError, match=r"'stp16cp26': .* use one of .*STP16CPC26"):
        find("stp16cp26")


@pytest.mark.parametrize("name", [None, 16, b"STP16DPS05", ["STP16DPS05"]])
def test_a_name_is_a_string(name):
    with pytest.raises(TypeError, match="is not a name"):
        find(name)


@pytest.mark.parametrize(
    ("method", "arguments", "allowed"),
    [
        ("resistor_ohms", [101], "5 to 100 mA"),
        ("resistor_ohms", [float("nan")], "5 to 100 mA"),
        ("resistor_ohms", [10**400], "5 to 100 mA"),
        ("current_ma", [0], "171 to 4697 ohms"),
        ("dropout_volts", [-1], "2.7 to 110 mA"),
        ("dropout_volts", [20, 12], "3 to 5.5 V"),
        ("max_clock_hz", [1, float("nan")], "3 to 5.5 V"),
        ("max_clock_hz", [0], "1 to 1000 chips"),
    ],
)
def test_a_value_out_of_range_is_refused_with_the_range(method, arguments, allowed):
    with pytest.raises(ValueError, match=f"use {allowed}$"):
        getattr(find("STP16DPS05"), method)(*arguments)


def test_text_is_not_a_number():
    with pytest.raises(TypeError, match="give ohms as an int or a float"):
        find("STP16DPS05").current_ma("1k")


@pytest.mark.parametrize("number", [numpy.uint8, numpy.int64, numpy.float16, numpy.float32])
def test_numpys_numbers_give_what_pythons_do(number):
    def figures(number):
        part = find("STP16DPS05")
        return [
            part.current_ma(number(250)),
            part.resistor_ohms(number(22)),
            part.dropout_volts(number(60), number(5)),
            part.max_clock_hz(number(2), number(5)),
        ]

    assert repr(figures(number)) == repr(figures(int))


def test_a_board_loads_the_order_codes_and_the_curves_only_when_asked():
    program = """
        from stp16.parts import find
        def loaded():
            print([n for n in ("order_codes", "ratings") if "stp16.parts." + n in sys.modules])
        find("STP16DPS05").max_clock_hz(4)
        loaded()
        part = find("stp16dps05mtr")
        loaded()
        print(round(part.resistor_ohms(20)))
    """
    assert run_wasm(program).splitlines() == ["[]", "['order_codes']", "976"]


@pytest.mark.parametrize("name", PACKAGES)
@pytest.mark.parametrize("chips", [1, 2])
def test_the_driver_takes_a_baudrate_up_to_the_parts_limit(name, chips):
    limit = find(name).max_clock_hz(chips)
    with pytest.raises(ValueError, match=f"to {limit}$"):
        STP16(**Chain(chips, name).pins(), chips=chips, part=name, baudrate=limit + 1)
