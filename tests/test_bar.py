from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stp16 import STP16
from stp16.bar import Bar
from stp16.sim import Chain


def make(**options):
    chain = Chain()
    leds = STP16(**chain.pins())
    return chain, leds, Bar(leds, **options)


def lit(chain):
    chain.sleep(0.001)
    return chain.lit()


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(
    ("level", "count"),
    [(0, 0), (0.03, 0), (1 / 32, 1), (5 / 32, 3), (Fraction(1, 2), 8), (0.96, 15), (1, 16)],
)
def test_the_nearest_led_from_either_end(level, count, reverse):
    chain, _, bar = make(reverse=reverse)
    bar.level = 1
    bar.level = level
    assert lit(chain) == list(range(16 - count, 16) if reverse else range(count))
    assert bar.level == level


def test_two_bars_share_a_chip():
    channels = [9, 3, 12, 5]
    chain, leds, first = make(channels=channels, reverse=True)
    second = Bar(leds, channels=range(3))
    leds[15] = True
    first.level = 0.5
    second.level = 0.3
    assert lit(chain) == [0, 5, 12, 15]
    assert channels == [9, 3, 12, 5]


def test_it_waits_when_the_driver_does():
    chain, leds, bar = make()
    leds.auto_write = False
    bar.level = 0.125
    assert lit(chain) == []
    leds.show()
    assert lit(chain) == [0, 1]


@pytest.mark.parametrize("level", [-0.01, 1.01, 50, 10**400, float("nan"), "0.5", None, (1, 0)])
def test_a_bad_level_changes_nothing(level):
    chain, leds, bar = make()
    bar.level = 0.125
    kind = ValueError if isinstance(level, (int, float)) else TypeError
    with pytest.raises(kind, match=r"0\.0 to 1\.0"):
        bar.level = level
    leds.show()
    assert (lit(chain), bar.level) == ([0, 1], 0.125)


@pytest.mark.parametrize(
    ("channels", "kind"),
    [([], ValueError), ([1, 1], ValueError), ([16], IndexError), (8, TypeError)],
)
def test_bad_channels(channels, kind):
    with pytest.raises(kind, match="channel"):
        make(channels=channels)


@given(st.permutations(range(16)), st.integers(0, 12), st.integers(0, 0xFFFF))
def test_any_wiring_over_whatever_the_frame_held(channels, count, before):
    chain, leds, bar = make(channels=channels[:12])
    bar.level = count / 12
    leds.write(before)
    bar.level = count / 12
    assert lit(chain) == sorted(channels[:count] + [c for c in channels[12:] if before >> c & 1])


@pytest.mark.parametrize(
    ("level", "count"), [(np.float16(0.5), 2), (np.uint8(1), 4), (np.True_, 4)]
)
def test_numpy(level, count):
    chain, _, bar = make(channels=np.arange(4, dtype=np.uint8), reverse=np.True_)
    bar.level = level
    assert lit(chain) == list(range(4 - count, 4))
    assert type(bar.level) is float


def test_repr():
    _, _, bar = make(channels=[9, 0, 1, 2], reverse=True)
    bar.level = 0.25
    assert repr(bar) == "<Bar at 0.25, channels 2-0, 9>"
