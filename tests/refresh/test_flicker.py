"""A refusal for flicker names the most bits that would do."""

import re

import pytest

from rigs.bench import glowing
from rigs.scans import engine_bench, exposure, on_each_engine
from stp16 import UnsupportedError

pytestmark = pytest.mark.sampled(3)


def complaint(capsys, way, bits, grounded, brightness=1, **shape):
    """What is raised or printed at this depth. If nothing is, the picture must show."""
    b = engine_bench(way, "pins", grounded, bits=bits, **shape)
    b.leds.brightness = brightness
    b.matrix[1, 1] = 255
    try:
        assert glowing(exposure(b)) == [(1, 1)]
    except UnsupportedError as refusal:
        return str(refusal)
    return capsys.readouterr().out


@on_each_engine
@pytest.mark.parametrize(("width", "height"), [(8, 2), (16, 8), (96, 4)])
@pytest.mark.parametrize(("grounded", "brightness"), [(False, 1), (True, 1), (True, 0.05)])
def test_the_named_depth_starts_and_one_more_does_not(
    way, width, height, grounded, brightness, capsys
):
    def at(bits):
        return complaint(capsys, way, bits, grounded, brightness, width=width, height=height)

    named = re.search(r"would flicker.*fewer bits \((\d+) at most\)", at(16))
    most = int(named[1])
    assert at(most) == ""
    assert "fewer bits (%d at most)" % most in at(most + 1)


@on_each_engine
@pytest.mark.parametrize("grounded", [False, True])
@pytest.mark.parametrize("bits", [1, 4])
def test_where_no_depth_would_do_the_remedy_is_fewer_rows(way, grounded, bits, capsys):
    text = complaint(capsys, way, bits, grounded, height=10, settle_us=2000)
    assert "even one bit is too many, so use fewer rows or chips" in text


@on_each_engine
def test_where_the_brightness_rules_out_every_depth_it_is_named(way, capsys):
    assert "and a higher brightness" in complaint(capsys, way, 16, True, 1e-5)
    assert "even at one bit: use 0 or at least" in complaint(capsys, way, 2, True, 1e-5)
