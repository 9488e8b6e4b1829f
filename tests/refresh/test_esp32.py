"""The ESP32's scan, whose pulses the hardware ends."""

import re
import sys

import pytest

from rigs.bench import ROWS, Bench, glowing, matrix_bench, pose_as
from stp16 import STP16, ColorMatrix, Matrix, RowPins, Segments
from stp16.sim import Panel

CHIPS = {"ESP32": 22, "ESP32S2": 22, "ESP32S3": 22, "ESP32C3": 22, "ESP32C6": 24}  # from release
# The old RMT with a timer that is set again, the same with one that repeats, and the new with both.
on_each_kind = pytest.mark.parametrize("release", [25, 26, 27, 29])
on_both_drivers = pytest.mark.parametrize("release", [25, 29])
NEOPIXEL_NS = (400, 850, 800, 450)


def ready(release, chip="ESP32", rows="pins", **options):
    b = matrix_bench(rows, "esp32", **options)
    pose_as(b.board, release, chip)
    b.rmt = b.board.import_module("esp32").RMT
    b.matrix.fill(255)
    b.matrix.show()
    return b


def running(release, chip="ESP32", rows="pins", **options):
    b = ready(release, chip, rows, **options)
    b.matrix.start()
    b.chain.sleep(0.0105)
    return b


def longest_light_ms(b, seconds=0.05):
    """Of any LED, during a call that holds the callbacks up."""
    b.chain.reset_meter()
    b.board.block(seconds)
    return max(b.chain.lit_ns()) / 1e6


def scans(b):
    shares = [share for row in b.panel.shares(0.04) for share in row]
    return 0.15 < min(shares) <= max(shares) < 0.3 and b.matrix.engine == "timer"


def edges_of(b, gpio):
    edges = []
    b.board.pin(gpio).gpio.wire.watch(lambda level: edges.append((b.chain.clock.ns, level)))
    return edges


def pulse_us(b, rmt, gpio):
    """How long the program's own pulse of 100 ticks lasts."""
    edges = edges_of(b, gpio)
    rmt.write_pulses((100,), 1)
    b.chain.sleep(0.001)
    (rise, high), (fall, _) = edges
    return (fall - rise) / 1000 * high


def programs_channel(b, number):
    return b.rmt(number, pin=b.board.pin(30 + number), clock_div=8)


def cpu_share(b):
    """What the scan takes from a program that only reads the time."""
    start = b.chain.clock.ns
    for _ in range(2000):
        b.board.block(0.00002)
        b.board.time.ticks_us()
    return 1 - 2000 * 20_200 / (b.chain.clock.ns - start)


@pytest.mark.parametrize(
    ("chip", "release"),
    [(chip, release) for chip, first in CHIPS.items() for release in range(first, 30)],
)
def test_each_chip_and_release_scans_at_the_right_rate_beside_timer_0(chip, release):
    b = ready(release, chip)
    ticks = []
    b.board.machine.Timer(0).init(period=10, callback=ticks.append)
    b.matrix.start()
    passes = edges_of(b, 8)
    assert scans(b)
    assert (passes[4][0] - passes[2][0]) / 1e6 == pytest.approx(1000 / 126, rel=0.01)
    assert len(ticks) >= 3 and longest_light_ms(b) < 2


@on_each_kind
def test_a_long_run_leaves_the_programs_timers_running(release):
    b = ready(release, height=8)
    ticks = [[], [], []]
    for number, each in enumerate(ticks):
        b.board.machine.Timer(number).init(period=10, callback=each.append)
    b.matrix.start()
    b.chain.sleep(0.305)
    assert [len(each) for each in ticks] == [30] * 3


@pytest.mark.parametrize(
    ("release", "rows", "bits"),
    [*((25, rows, 1) for rows in ROWS), (26, "pins", 3), (27, "channels", 3), (29, "decoder", 3)],
)
def test_a_stall_is_dark_and_the_picture_comes_back_by_itself(release, rows, bits):
    b = running(release, rows=rows, bits=bits)
    for _ in range(3):
        b.chain.sleep(0.0007)
        assert longest_light_ms(b, 0.2) < 2 and b.chain.lit() == []
    assert len(glowing(b.panel.shares(0.02))) == 32 and b.matrix.engine == "timer"


@on_both_drivers
@pytest.mark.parametrize("steady", [None, [15]])
@pytest.mark.parametrize("kind", ["colour", "digits"])
def test_so_it_is_for_each_kind_of_display(release, kind, steady):
    b = Bench("esp32", 1)
    pose_as(b.board, release)
    panel = Panel(b.chain, *((4, 4) if kind == "colour" else (8, 4)), "pins",
                  order="RGB" if kind == "colour" else None)  # fmt: skip
    leds, rows = b.connect(), RowPins(panel.row_pins(b.board))
    if kind == "colour":
        display = ColorMatrix(leds, 4, 4, rows=rows, bits=2, steady=steady)
        display.fill(0xFFFFFF)
        display.show()
    else:
        display = Segments(leds, 4, rows=rows, steady=steady)
        display.print(8888)
    display.start()
    if steady:
        leds[15] = True
    b.chain.sleep(0.0203)
    assert longest_light_ms(b) < 2 and b.chain.lit() == []
    shares = b.chain.shares(0.03)
    assert shares[0] > 0.5 and (shares[15] > 0.5) == bool(steady)


@on_each_kind
@pytest.mark.parametrize(("brightness", "bits"), [(1, 1), (0.5, 1), (0.5, 5), (1, 6)])
def test_dimming_and_short_planes_cost_no_waiting_even_after_a_stall(release, brightness, bits):
    b = running(release, bits=bits)
    b.leds.brightness = brightness
    b.board.block(0.1003)
    assert cpu_share(b) < 0.05


@on_both_drivers
def test_short_pulses_are_exact(release):
    b = ready(release, bits=7, gamma=1)
    b.matrix.buffer[:8] = bytes([0, 2, 4, 8, 16, 32, 64, 128])
    b.matrix.show()
    b.matrix.start()
    widths = edges_of(b, 6)
    b.chain.sleep(0.02)
    falls = [at for at, (_, level) in enumerate(widths[:-1]) if not level]
    lows = sorted({widths[at + 1][0] - widths[at][0] for at in falls})
    assert lows == [lows[0] << plane for plane in range(7)]


@on_each_kind
def test_handing_the_pin_over_lights_nothing_more(release):
    b = ready(release, rows="decoder")
    b.matrix.fill(0)
    b.matrix[1, 2] = True
    b.matrix.show()
    b.leds.brightness = 0.1
    for end in (b.matrix.stop, b.matrix.stop, b.leds.deinit):
        b.panel.reset_meter()
        b.matrix.start()
        b.chain.sleep(0.0061)  # in the midst of the one pulse
        end()
        b.chain.sleep(0.01)
        assert glowing(b.panel.lit_ns()) == [(1, 2)] and b.panel.lit_ns()[2][1] < 200_000
        assert b.board.pin(6).gpio.driven == 1


@on_each_kind
def test_detection_and_pwm_get_the_pin_back(release):
    b = running(release)
    b.panel.break_led(3, 1)
    assert b.matrix.detect() == [(3, 1)]
    b.panel.break_led(3, 1, None)
    assert scans(b) and longest_light_ms(b) < 2
    b.matrix.stop()
    b.leds.brightness = 0.25
    b.leds[12] = True
    assert b.share(12) == pytest.approx(0.25, abs=0.002)
    b.leds.brightness = 1
    b.matrix.start()
    assert scans(b) and longest_light_ms(b) < 2


@on_both_drivers
def test_fifty_cycles_leak_no_channel(release):
    b = ready(release, "ESP32C3")
    for cycle in range(50):
        b.matrix.start()
        if cycle % 5:
            b.matrix.stop()
        else:  # the program is run again
            b.matrix = Matrix(b.connect(), 8, 4, rows=RowPins(b.panel.row_pins(b.board)))
    b.matrix.stop()
    assert b.rmt.bitstream_channel() == 1
    b.rmt.bitstream_channel(None)
    assert [pulse_us(b, programs_channel(b, n), 30 + n) for n in range(2)] == [10, 10]


@on_both_drivers
@pytest.mark.parametrize("chip", ["ESP32", "ESP32S3", "ESP32C3"])
@pytest.mark.parametrize("first", ["program", "display"])
def test_neopixels_and_the_programs_channels_keep_working(release, chip, first):
    b = ready(release, chip)
    if first == "display":
        b.matrix.start()
    count = {"ESP32": 7, "ESP32S3": 3, "ESP32C3": 1}[chip]
    channels = [programs_channel(b, number) for number in range(count)]
    b.matrix.start()
    assert [pulse_us(b, rmt, 30 + n) for n, rmt in enumerate(channels)] == [10] * count
    strip = edges_of(b, 20)
    b.board.machine.bitstream(b.board.pin(20), 0, NEOPIXEL_NS, b"\x0f\xf0\x55")
    assert sum(level for _, level in strip) == 24
    assert scans(b) and longest_light_ms(b) < 2


@on_both_drivers
@pytest.mark.parametrize("later", [False, True])
def test_with_no_free_channel_it_scans_by_waiting(release, later):
    b = ready(release, "ESP32C3")
    if later:  # the engine has timed the other kind of pulse
        b.matrix.start()
        b.chain.sleep(0.01)
        b.matrix.stop()
    b.rmt.bitstream_channel(None)
    channels = [programs_channel(b, number) for number in range(2)]
    b.matrix.start()
    assert scans(b) and longest_light_ms(b) > 40
    assert [pulse_us(b, rmt, 30 + n) for n, rmt in enumerate(channels)] == [10, 10]
    b.matrix.stop()
    assert b.rmt.bitstream_channel() is None


@on_each_kind
@pytest.mark.parametrize(("chip", "grounded"), [("ESP32C2", False), ("ESP32", True)])
def test_so_it_does_with_no_rmt_or_no_oe(release, chip, grounded):
    b = ready(release, chip, chain={"oe_grounded": grounded})
    if chip == "ESP32C2":
        del b.board.import_module("esp32").RMT
    b.matrix.start()
    assert scans(b)


@on_both_drivers
@pytest.mark.parametrize("chip", ["ESP32", "ESP32S3", "ESP32C3"])
def test_stalls_are_still_dark_after_a_soft_reset_in_mid_scan(release, chip):
    b = running(release, chip)
    b.soft_reset()
    b.matrix = Matrix(b.connect(), 8, 4, rows=RowPins(b.panel.row_pins(b.board)))
    b.matrix.fill(1)
    b.matrix.show()
    b.matrix.start()
    clk, sdi, le, oe, *rows = [b.board.pin(20 + n) for n in range(6)]
    Matrix(STP16(clk=clk, sdi=sdi, le=le, oe=oe), 8, 2, rows=RowPins(rows)).start()
    assert scans(b) and longest_light_ms(b) < 2


@on_both_drivers
def test_ctrl_c_at_any_write_ends_dark_and_frees_the_channel(release):
    def cycle(b):
        b.matrix.start()
        b.matrix.stop()

    b = ready(release, "ESP32C3", height=2)
    cycle(b)
    writes = b.count_writes()
    cycle(b)
    for number in range(len(writes)):
        b.raise_at_write(number)
        with pytest.raises(KeyboardInterrupt):
            cycle(b)
        assert not any(b.chain.shares(0.005)), number
        assert not any(channel.installed for channel in b.board._mcu.rmt().channels), number
        assert b.rmt.bitstream_channel() == 1, number


@pytest.mark.parametrize("platform", ["rp2", "stm32", "esp8266"])
def test_other_boards_load_none_of_this(platform, monkeypatch):
    def loaded():
        return [name for name in sys.modules if re.match(r"stp16\..*(esp32|pulsed)", name)]

    running(29)
    assert len(loaded()) == 2
    for name in loaded():
        monkeypatch.delitem(sys.modules, name)
    matrix_bench("pins", platform).matrix.start()
    assert loaded() == []
