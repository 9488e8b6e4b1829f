"""Lamps that hold still: their values, their engines, and the chain that they share."""

import pytest

from rigs.bench import MP_PLATFORMS, WIRINGS, Bench, glowing
from rigs.lamps import WAYS, LampBench, dimmed_ways, every_way
from rigs.pio import add_pio
from stp16 import Bar, Lamps, Matrix, Pixels, RowPins, Segments, UnsupportedError
from stp16.sim import Panel

pytestmark = pytest.mark.sampled(2)

either_oe = pytest.mark.parametrize("grounded", [False, True], ids=["OE", "grounded"])


@dimmed_ways
def test_each_lamp_has_its_own_brightness(way):
    b = LampBench(way, gamma=1)
    assert (b.lamps.engine, b.lamps.bits >= (8 if way == "pio" else 4)) == (WAYS[way][1], True)
    for index, value in enumerate([0, 1e-6, 0.25, 0.5, 0.9, True]):
        b.lamps[index] = value
    off, faintest, quarter, half, most, full, *others = b.light(0.2)
    assert off == 0 < faintest < quarter < half < most < full
    assert (full > 0.75, any(others)) == (True, False)
    assert (quarter / half, half / most) == pytest.approx((0.5, 0.5 / 0.9), rel=0.12)
    assert most == pytest.approx(0.9 * full, rel=0.3 if way == "polled" else 0.05)


def test_gamma_makes_half_look_half():
    b = LampBench("pio")
    b.lamps[0], b.lamps[1] = 0.5, 1
    half, full = b.light(0.05)[:2]
    assert half / full == pytest.approx(0.5**2.2, rel=0.1)


@pytest.mark.sampled(4)
@pytest.mark.parametrize("wiring", [*WIRINGS, *MP_PLATFORMS])
@either_oe
def test_they_work_on_every_wiring_with_no_argument(wiring, grounded):
    if grounded and "caller's PWM" in wiring:
        wiring = "mp pins"
    b = LampBench(None, wiring, grounded, channels=None)
    b.lamps[3], b.lamps[15] = 1, 0.6
    light = b.light(0.05)
    assert (len(b.lamps), b.seen(), light[3] > 0.95) == (16, [3, 15], True)
    assert light[15] < 0.5 if b.lamps.bits > 1 else light[15] == 1
    b.leds.deinit()
    assert b.lit() == []


def test_a_board_that_is_too_slow_gets_one_bit_and_no_error():
    b = Bench("cp look-alikes", 1)
    b.connect()
    b.board.on_write = lambda: b.chain.clock.advance(100_000)  # as on an I2C expander
    lamps = Lamps(b.leds)
    lamps[15] = 0.01
    assert (lamps.bits, lamps.engine, b.lit()) == (1, None, [15])


def test_a_pico_whose_pins_do_not_suit_pio_does_without():
    b = Bench("cp bitbangio", 1)
    add_pio(b.board)
    lamps = Lamps(b.connect())
    assert (lamps.engine, lamps.bits > 1) == (None, True)


@pytest.mark.parametrize("way", ["timer", "polled"])
def test_too_many_bits_are_refused_with_the_most_that_work(way):
    b = LampBench(way, before=[14])
    b.lamps.deinit()
    with pytest.raises(UnsupportedError, match=r"flicker.*at most \d+$") as refusal:
        Lamps(b.leds, channels=[0], bits=16)
    assert b.lit() == [14]
    most = int(str(refusal.value).split()[-1])
    assert Lamps(b.leds, channels=[0], bits=most).bits == most >= b.lamps.bits


@pytest.mark.parametrize("brightness", [1, 0.3])
def test_full_lamps_stay_lit_beside_a_slow_loop(brightness):
    b = LampBench("polled", before=[14])
    b.leds.brightness = brightness
    b.lamps[0], b.lamps[1] = 1, 0.5
    light = b.light(0.2, pause=0.05)
    assert (light[0], light[14]) == pytest.approx((brightness, brightness), rel=0.03)
    assert 0 < light[1] < 0.1 * light[0]


@every_way
def test_a_value_shows_with_no_update(way):
    b = LampBench(way)
    b.leds.auto_write = False
    b.lamps[2].on()
    b.chain.sleep(0.02)
    assert b.chain.shares(0.02)[2] > 0.75
    b.lamps[2].toggle()
    b.chain.sleep(0.02)
    assert (b.lit(), b.lamps[2].value) == ([], 0)


@pytest.mark.parametrize("brightness", [1, 0.3])
@pytest.mark.parametrize("moment", range(4))
def test_full_lamps_stay_lit_through_a_stall_on_an_esp32(brightness, moment):
    b = LampBench("esp32", before=[14])
    b.leds.brightness = brightness
    b.lamps[1], b.lamps[2] = 0.5, 1
    b.chain.sleep(0.02 + 0.0021 * moment)
    b.lamps[0], b.lamps[2] = 1, 0  # just before the call, as a "busy" lamp is
    b.chain.reset_meter()
    b.board.block(0.1)
    light = [ns / 0.1e9 for ns in b.chain.lit_ns()]
    assert (light[0], light[2], light[14]) == pytest.approx((brightness, 0, brightness), rel=0.03)
    assert b.seen() == [0, 1, 14]


@dimmed_ways
@either_oe
def test_the_drivers_brightness_dims_everything_and_leaves_the_faintest_some_light(way, grounded):
    b = LampBench(way, grounded=grounded, before=[14])
    b.lamps[0], b.lamps[1], b.lamps[2] = 1, 0.8, 0.001
    before = b.light(0.1)
    b.leds.brightness = 0.5
    after = b.light(0.1)
    ratios = [after[n] / before[n] for n in (0, 1, 14)]
    assert (ratios, after[2] > 0) == (pytest.approx([0.5] * 3, rel=0.3 if grounded else 0.15), True)
    b.lamps.brightness = 0
    assert b.seen() == []
    b.leds.brightness = 1
    assert b.light(0.1)[0] == pytest.approx(before[0], rel=0.05)


@every_way
def test_other_channels_stay_with_the_driver(way):
    b = LampBench(way, before=[15], channels=[3, 1])
    b.lamps[0] = 0.7
    Bar(b.leds, channels=[4, 5]).level = 0.5
    Segments(b.leds, 1, order="abcdefg", channels=range(6, 13)).print(1)
    b.leds[14] = True
    assert b.seen() == [3, 4, 7, 8, 14, 15]
    b.lamps.stop()
    b.lamps[1] = 1
    assert b.seen() == [4, 7, 8, 14, 15]
    b.lamps.start()
    assert b.seen() == [1, 3, 4, 7, 8, 14, 15]
    with b.lamps:
        pass
    assert (b.lit(), b.share(15)) == ([4, 7, 8, 14, 15], 1)


def test_after_dimmed_lamps_the_driver_dims_as_before():
    b = LampBench("timer", before=[15])
    b.leds.brightness = 0.001
    b.lamps.deinit()
    assert b.share(15) == pytest.approx(0.001, rel=0.05)


@dimmed_ways
def test_the_driver_cannot_light_a_dimmed_lamp(way):
    b = LampBench(way)
    b.leds.fill(True)
    with pytest.raises(UnsupportedError, match="channel 3 has a lamp"):
        b.leds[3] = True
    assert b.seen() == [12, 13, 14, 15]


@every_way
def test_the_lamp_test_hides_nothing_for_good(way):
    b = LampBench(way)
    b.lamps[1] = 0.5
    b.lamps.test = True
    b.lamps[2] = 1
    b.lamps[3].fade(1, 0.01)
    assert (b.lamps.test, min(b.light()[:12]) > 0.75, b.lamps[0].value) == (True, True, 0)
    b.lamps.test = False
    assert b.seen() == [1, 2, 3]


@every_way
def test_detect_names_lamps_and_they_light_again_by_themselves(way):
    b = LampBench(way, channels=[9, 4, 2], before=[15])
    b.lamps.fill(1)
    b.chain.break_led(4)
    b.chain.break_led(13)
    assert (b.lamps.detect(), b.lamps.detect(at_once=1), b.leds.detect()) == ([1], [1], [4, 13])
    b.chain.break_led(4, None)
    b.chain.sleep(0.02)
    assert (b.lit(), b.lamps.engine) == ([2, 4, 9, 15], WAYS[way][1])


def test_a_named_engine_replaces_the_running_one_or_changes_nothing():
    b = LampBench("timer")
    b.lamps[0] = 0.5
    with pytest.raises(UnsupportedError, match="no pio engine"):
        b.lamps.start("pio")
    with pytest.raises(ValueError, match="engine='fast'"):
        b.lamps.start("fast")
    b.lamps.start("timer")
    assert (b.lamps.engine, b.seen()) == ("timer", [0])


def scanned_display(b, **more):
    b.panel = Panel(b.chain, 8, 2, "pins")
    rows = RowPins(b.panel.row_pins(b.board))
    matrix = Matrix(b.leds, 8, 2, rows=rows, **more)
    matrix[1, 1] = 1
    matrix.show()
    matrix.start()
    return matrix


@pytest.mark.parametrize("bits", [None, 1])
def test_beside_a_scanned_display_they_are_its_steady_channels(bits):
    b = Bench(chips=1)
    b.connect()
    scanned_display(b, steady=[10, 12])
    lamps = Lamps(b.leds, bits=bits)
    lamps[1].on()
    b.chain.sleep(0.02)
    assert (len(lamps), lamps.bits, b.chain.shares(0.02)[12] > 0.5) == (2, 1, True)
    assert glowing(b.panel.shares(0.02)) == [(1, 1)]
    with pytest.raises(UnsupportedError, match="pass bits=1"):
        Lamps(b.leds, channels=[10], bits=4)
    with pytest.raises(UnsupportedError, match="channel 11 is not steady"):
        Lamps(b.leds, channels=[11], bits=bits)


def test_a_scanned_display_that_comes_second_names_the_remedy():
    b = LampBench("timer", channels=[12])
    with pytest.raises(UnsupportedError, match="make that display first"):
        scanned_display(b, steady=[12])


@pytest.mark.parametrize(
    ("way", "level", "values"),
    [
        ("timer", 0.6, [1, 1, 0.4, 0]),
        ("timer", 0.75, [1, 1, 1, 0]),
        ("switched", 0.6, [1, 1, 0, 0]),
    ],
)
def test_a_bar_dims_its_last_lamp(way, level, values):
    b = LampBench(way, channels=range(4, 12), gamma=1)
    b.lamps[0].on()
    b.lamps[2].blink()
    bar = Bar(b.lamps, channels=range(2, 6), reverse=True)
    bar.level = level
    light = b.light(0.1)
    assert (bar.level, light[4]) == (level, pytest.approx(1))
    assert light[9:5:-1] == pytest.approx(values, abs=0.06)


@pytest.mark.parametrize(("way", "lit"), [("timer", [0.25, 1, 0]), ("switched", [0, 1, 0])])
def test_pixels_mix_colours(way, lit):
    b = LampBench(way, gamma=1)
    b.lamps[0].on()
    pixels = Pixels(b.lamps, "GRB", channels=[3, 4, 5], auto_write=False)
    pixels[0] = (255, 64, 0)
    assert b.seen() == [0]
    pixels.show()
    assert (pixels[0], b.light(0.1)[3:6]) == ((255, 64, 0), pytest.approx(lit, abs=0.05))
    b.lamps.deinit()
    with pytest.raises(ValueError, match="deinitialised"):
        pixels[0] = 0
    assert pixels[0] == (255, 64, 0)


def test_they_describe_themselves():
    b = LampBench("switched", channels=[0, 1, 2, 7])
    b.lamps[-1] = 0.25
    assert repr(b.lamps) == "<Lamps, 1 bit(s), channels 0-2, 7>"
    assert [repr(lamp) for lamp in b.lamps][2:] == ["<Lamp 2 at 0>", "<Lamp 3 at 0.25>"]


@pytest.mark.parametrize(
    ("code", "error", "message"),
    [
        ("lamps[0] = 1.5", ValueError, "from 0.0 to 1.0"),
        ("lamps[0] = float('nan')", ValueError, "from 0.0 to 1.0"),
        ("lamps[0].value = '0.5'", TypeError, "give a number"),
        ("lamps[0] = None", TypeError, "give a number"),
        ("lamps.fill('off')", TypeError, "give a number"),
        ("lamps.test = 'off'", TypeError, "convert it"),
        ("lamps[12] = 1", IndexError, "no lamp 12"),
        ("lamps['0'].on()", TypeError, "whole number"),
        ("lamps[0].blink(-1)", ValueError, "on_time=-1"),
        ("lamps[0].blink(0, 0)", ValueError, "period"),
        ("lamps[0].blink('1')", TypeError, "in seconds"),
        ("lamps[0].blink(n=-1)", ValueError, "n=-1"),
        ("lamps[0].blink(phase=90)", ValueError, "phase=90"),
        ("lamps[0].pulse(0, 0)", ValueError, "period"),
        ("lamps[0].pulse(n=1.5)", TypeError, "whole number"),
        ("lamps[0].fade(2, 1)", ValueError, "value=2"),
        ("lamps[0].fade(1, -1)", ValueError, "seconds=-1"),
        ("Lamps(leds, channels=[13, 13])", ValueError, "13 is used twice"),
        ("Lamps(leds, channels=[])", ValueError, "empty"),
        ("Lamps(leds, channels=[16])", IndexError, "declare more chips"),
        ("Lamps(leds, bits=0)", ValueError, "bits=0"),
        ("Lamps(leds, gamma=0)", ValueError, "gamma=0"),
        ("Lamps(lamps)", TypeError, "pass an STP16"),
        ("Bar(lamps, channels=[12])", IndexError, "12"),
    ],
)
def test_a_mistake_leaves_the_lamp_and_its_effect(code, error, message):
    b = LampBench("switched")
    b.lamps[0].blink(0.1, 0.1)
    writes = b.count_writes()
    with pytest.raises(error, match=message):
        exec(code, globals() | vars(b))
    assert (writes, b.lit()) == ([], [0])
    b.loop(0.1)
    assert b.seen() == []


@pytest.mark.parametrize("way", ["switched", "timer"])
@pytest.mark.parametrize("closed", ["lamps", "leds"])
def test_a_closed_panel_refuses_everything_but_ending(way, closed):
    b = LampBench(way)
    b.lamps[0] = 0.5
    getattr(b, closed).deinit()
    for code in ("[0].on()", "[0].blink()", ".update()", ".start()", ".detect()", ".test = 1"):
        with pytest.raises(ValueError, match="deinitialised"):
            exec("lamps" + code, vars(b).copy())
    b.lamps.stop()
    b.lamps.deinit()
    assert (b.lamps[0].value, b.lit(), b.lamps.engine) == (0.5, [], None)
