"""Detection and displays on one chain: no wrong answer, and no stop() that is lost."""

import pytest

from rigs.bench import NO_PWM, Bench, bench, matrix_bench
from stp16 import Matrix, RowPins, Segments, UnsupportedError
from stp16.detection import Detector
from stp16.selftest import selftest


@pytest.mark.parametrize("rows", ["pins", "decoder", "channels"])
@pytest.mark.parametrize("channels", [None, range(8), [14, 3]])
def test_channels_on_rows_are_refused_while_their_display_exists(rows, channels):
    b = matrix_bench(rows)
    b.panel.break_led(3, 1)
    b.chain.break_led(14)
    b.matrix.start()
    b.matrix.stop()
    writes = b.count_writes()
    with pytest.raises(UnsupportedError, match=r"display's own detect\(\)"):
        b.leds.detect(channels)
    assert writes == []
    detector = Detector(b.leds)
    detector.enter()
    with pytest.raises(UnsupportedError, match=r"display's own detect\(\)"):
        detector.measure(channels)
    assert detector.measure([13, 14]) == [14]
    detector.leave()
    assert (b.leds.detect([13, 14]), b.matrix.detect()) == ([14], [(3, 1)])
    b.matrix.deinit()
    assert 14 in b.leds.detect([3, 14])


def test_the_self_test_of_the_driver_names_the_displays_detect(capsys):
    b = Bench(chips=1)
    Segments(b.connect(), 1, rows=RowPins([b.board.pin(8)]))
    selftest(b.leds)
    assert "display's own detect()" in capsys.readouterr().out


def test_a_greyscale_matrix_without_rows_is_no_obstacle():
    b = bench()
    b.chain.break_led(3)
    Matrix(b.leds, 8, 1, bits=2)
    assert b.leds.detect() == [3]


def lit_matrix(leds):
    matrix = Matrix(leds, 4, 2)
    matrix.fill(1)
    matrix.show()
    return matrix


def lit_digit(leds):
    digit = Segments(leds, 1)
    digit.print(8)
    return digit


direct_displays = pytest.mark.parametrize("make", [lit_matrix, lit_digit])
either_ending = pytest.mark.parametrize("ending", ["stop", "deinit"])


@direct_displays
@either_ending
@pytest.mark.parametrize("waiting", [False, True])
def test_a_display_that_ends_during_detection_stays_dark(make, ending, waiting):
    b = bench()
    display = make(b.leds)
    b.leds[20] = True
    b.leds.auto_write = not waiting
    b.leds[20] = True
    detector = Detector(b.leds)
    detector.enter()
    getattr(display, ending)()
    assert detector.measure() == []
    detector.leave()
    assert b.lit() == [20]
    b.leds.show()
    assert b.lit() == [20]


@direct_displays
@either_ending
def test_a_display_that_ends_at_brightness_0_stays_dark(make, ending):
    b = bench()
    display = make(b.leds)
    b.leds.brightness = 0
    getattr(display, ending)()
    b.leds.brightness = 1
    assert b.lit() == []


def dimmed_by_an_engine_only(b):
    with Matrix(b.leds, 4, 1, bits=2, channels=range(20, 24)) as grey:
        grey.refresh()
        b.leds.brightness = 0.5


@direct_displays
@either_ending
@pytest.mark.parametrize("wiring", [*NO_PWM, "grounded"])
def test_a_display_can_end_on_a_chain_that_cannot_dim(make, ending, wiring):
    b = bench(oe_grounded=True) if wiring == "grounded" else bench(wiring)
    display = make(b.leds)
    dimmed_by_an_engine_only(b)
    getattr(display, ending)()
    assert b.lit() == []


@pytest.mark.parametrize("wiring", NO_PWM)
def test_the_driver_can_end_in_detection_on_a_chain_that_cannot_dim(wiring):
    b = bench(wiring)
    dimmed_by_an_engine_only(b)
    Detector(b.leds).enter()
    b.leds.deinit()
    assert (b.lit(), b.chain.detecting) == ([], [False, False])


@pytest.mark.parametrize("wiring", ["mp pins", "cp busio"])
def test_a_new_driver_takes_over_from_a_detector_that_never_left(wiring):
    b = bench(wiring)
    Detector(b.leds).enter()
    b.connect(part=None, sdo=None)[5] = True
    assert (b.lit(), b.chain.detecting) == ([5], [False, False])
