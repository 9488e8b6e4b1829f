"""detect() and the self-test on Segments and Alphanumeric."""

import pytest

from rigs.bench import glowing
from rigs.micropython import run_wasm
from stp16 import STP16, Alphanumeric, RowChannels, RowDecoder, RowPins, Segments, UnsupportedError
from stp16.selftest import selftest
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

PART = "STP16DPS05"


def direct(chips, broken=(), **options):
    chain = Chain(chips)
    for channel in broken:
        chain.break_led(channel)
    return chain, STP16(**chain.pins(), chips=chips, part=PART, **options)


def multiplexed(kind="pins", board_class=MicroPythonBoard, **options):
    """Three digits. Column 8 is a colon's LED on digit 1, and column 9 one on digit 2."""
    chain = Chain()
    board = board_class(chain)
    panel = Panel(chain, 10, 3, kind)
    for place in ((8, 0), (8, 2), (9, 0), (9, 1)):
        panel.break_led(*place)
    if kind == "channels":
        rows = RowChannels([10, 11, 12])
    else:
        rows = (RowPins if kind == "pins" else RowDecoder)(panel.row_pins(board))
    leds = STP16(**board.pins(), part=PART)
    return chain, panel, Segments(leds, 3, rows=rows, colon=[8, 9], **options)


def test_direct_digits_name_their_faults_by_bit_whatever_the_wiring():
    chain, leds = direct(2, broken=[31, 24, 17, 2, 0, 10])  # 0 and 10 are not the display's
    display = Segments(leds, 2, order=".gfedcba", channels=range(31, 15, -1), colon=[3, 2])
    display.print("1:2")
    leds[5] = True
    before = chain.shares(0.001) and chain.lit()
    assert display.detect() == [(0, 0), (0, 7), (1, 1), (None, 1)]
    chain.sleep(0.001)
    assert chain.lit() == before


def test_direct_digits_light_no_other_channel():
    chain, leds = direct(2)
    display = Segments(leds, 2, order="abcdefg")
    chain.reset_meter()
    assert display.detect() == []
    assert [channel for channel, ns in enumerate(chain.lit_ns()) if ns] == list(range(14))


@pytest.mark.parametrize("board_class", [MicroPythonBoard, CircuitPythonBoard])
@pytest.mark.parametrize("kind", ["pins", "decoder", "channels"])
def test_multiplexed_digits_and_a_colon_that_hangs_on_one_of_them(kind, board_class):
    _, panel, display = multiplexed(kind, board_class, order="bcdefg.a")
    assert display.detect() == []
    for place in ((0, 2), (7, 2), (6, 0), (9, 2)):
        panel.break_led(*place)
    assert display.detect() == [(0, 7), (2, 0), (2, 1), (None, 1)]


def test_running_digits_go_on_after_detection():
    _, panel, display = multiplexed()
    display.print("1:")
    display.start()
    assert display.detect() == []
    assert glowing(panel.shares(0.03)) == [(1, 2), (2, 2), (8, 1), (9, 2)]


@pytest.mark.parametrize("rows", [False, True])
def test_at_once_limits_the_load(rows):
    if rows:
        chain, _, display = multiplexed()
    else:
        chain, leds = direct(1)
        display = Segments(leds, 2)
    chain.sags_above = 3
    assert display.detect() != []
    assert display.detect(at_once=3) == []
    with pytest.raises(ValueError, match="at_once=0"):
        display.detect(at_once=0)


def test_the_spare_channel_of_14_segments_is_judged_only_as_a_second_point():
    _, leds = direct(2, broken=[15, 30, 31])
    assert Alphanumeric(leds, 2).detect() == [(1, 14)]
    assert Alphanumeric(leds, 2, channels=range(32)).detect() == [(0, 15), (1, 14), (1, 15)]


def test_multiplexed_16_segments():
    chain, leds = direct(2)
    panel = Panel(chain, 17, 2, "pins")
    panel.break_led(16, 0)
    panel.break_led(9, 1)
    display = Alphanumeric(leds, 2, segments=16, rows=RowPins(panel.row_pins()))
    assert display.detect() == [(0, 16), (1, 9)]


def test_what_cannot_detect_says_why():
    display = Segments(STP16(**Chain().pins()), 2)
    with pytest.raises(UnsupportedError, match="name yours"):
        display.detect()
    display.deinit()
    for call in (display.detect, lambda: selftest(display)):
        with pytest.raises(ValueError, match="deinitialised"):
            call()


def test_on_micropython_it_loads_when_it_is_used():
    code = """
        from stp16 import STP16, Segments
        from stp16.sim import Chain

        chain = Chain()
        chain.break_led(9)
        chain.break_led(15)
        leds = STP16(part="STP16DPS05", **chain.pins())
        display = Segments(leds, 2, order="abcdefg", colon=15)
        display.print(1.5)
        print([name for name in sys.modules if "detection" in name or "segments.leds" in name])
        print(display.detect())
    """
    assert run_wasm(code) == "[]\n[(1, 2), (None, 0)]\n"


def watched_sleeps(chain, look):
    seen = []
    chain.board.time.sleep = lambda seconds: seen.append(look(seconds))
    return seen


@pytest.mark.parametrize("auto_write", [True, False])
def test_the_self_test_of_direct_digits(capsys, auto_write):
    chain, leds = direct(2, auto_write=auto_write)
    display = Segments(leds, 2, order="gfedcba", colon=20)
    display.print(88)
    seen = watched_sleeps(chain, lambda seconds: chain.sleep(seconds) or chain.lit())
    selftest(display)
    assert seen == [[n] for n in (*range(6, -1, -1), *range(13, 6, -1), 20)]
    assert "All 15 LEDs read good" in capsys.readouterr().out
    display.start()
    assert not any(chain.shares(0.01))

    for channel in (*range(7, 14), 20):
        chain.break_led(channel)
    selftest(display)
    said = capsys.readouterr().out
    assert "8 of 15 faulty: (1, 0), (1, 1)" in said and "(1, 6), (None, 0)" in said
    assert "All of digit 1" in said and "digit 0" not in said and "All of channel" not in said


@pytest.mark.parametrize("running", [True, False])
def test_the_self_test_of_multiplexed_digits(capsys, running):
    chain, panel, display = multiplexed(board_class=lambda chain: chain.board)
    for digit in range(3):
        panel.break_led(4, digit)
    if running:
        display.start()
        seen = watched_sleeps(
            chain, lambda seconds: chain.sleep(0.02) or glowing(panel.shares(0.02))
        )
    panel.reset_meter()
    selftest(display)
    segments = [(x, y) for y in range(3) for x in range(8)]
    if running:
        assert seen == [[each] * (each[0] != 4) for each in (*segments, (8, 1), (9, 2))]
    else:
        walked = glowing([[ns > 20e6 for ns in row] for row in panel.lit_ns()])
        assert walked == sorted([each for each in segments if each[0] != 4] + [(8, 1), (9, 2)])
    said = capsys.readouterr().out
    assert "3 of 26 faulty: (0, 4), (1, 4), (2, 4)" in said and "All of channel 4" in said
    assert not glowing(panel.shares(0.02))


@pytest.mark.parametrize("running", [True, False])
def test_the_drivers_self_test_vouches_only_for_the_steady_channels(capsys, running):
    chain, leds = direct(1, broken=[14])
    rows = RowPins(Panel(chain, 8, 2, "pins").row_pins())
    display = Segments(leds, 2, rows=rows, steady=[12, 14, 15])
    if running:
        display.start()
    seen = watched_sleeps(
        chain, lambda _: chain.sleep(0.02) or [n for n, s in enumerate(chain.shares(0.02)) if s]
    )
    selftest(leds)
    assert seen == [[12], [], [15]]
    said = capsys.readouterr().out
    assert "3 steady LEDs" in said and "1 of 3 faulty: 14" in said
