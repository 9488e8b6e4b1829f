"""Bad input gets one line with the cause and the remedy, and changes nothing."""

import pytest

from rigs.bench import Bench, bench
from stp16 import UnsupportedError
from stp16.detection import Detector

both_platforms = pytest.mark.parametrize("wiring", ["mp pins", "cp busio"])


def one_line(caught):
    text = str(caught.value)
    return "\n" not in text and ": " in text and len(text) < 220


@both_platforms
@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"chips": 0}, ValueError, "1 to 1000"),
        ({"chips": 1001}, ValueError, "1 to 1000"),
        ({"chips": 2.0}, TypeError, "1 to 1000"),
        ({"chips": True}, TypeError, "1 to 1000"),
        ({"baudrate": 0}, ValueError, "from 1 to"),
        ({"baudrate": 21_000_000}, ValueError, "to 20833333"),
        ({"baudrate": 20_000_001, "part": None}, ValueError, "to 20000000"),
        ({"baudrate": 30_000_001, "chips": 1}, ValueError, "to 30000000"),
        ({"part": "STP16DSP05"}, ValueError, "STP16DPS05"),
        ({"part": 5}, TypeError, "not a name"),
        ({"le": 5}, TypeError, "le=5 is not a pin"),
        ({"le": None}, TypeError, "le=None is not a pin"),
        ({"clk": 2}, TypeError, "clk=2 is not a pin"),
        ({"oe": "GP6"}, TypeError, "is not a pin"),
        ({"sdo": 0}, TypeError, "sdo=0 is not a pin"),
        ({"sdi": None}, TypeError, "both clk= and sdi="),
        ({"spi": 0}, TypeError, "not an SPI bus"),
        ({"spi": type("SPI", (), {"init": 0, "try_lock": 0})}, TypeError, r"SPI\(...\) returns"),
    ],
)
def test_bad_construction(wiring, changes, error, message):
    b = Bench(wiring)
    writes = b.count_writes()
    with pytest.raises(error, match=message) as caught:
        b.connect(**changes)
    assert one_line(caught)
    assert writes == []
    b.connect()[0] = True
    assert b.lit() == [0]


@both_platforms
def test_the_same_pin_twice(wiring):
    b = Bench(wiring)
    with pytest.raises(ValueError, match="le is the same pin as oe"):
        b.connect(oe=b.pins["le"])


@pytest.mark.parametrize("name", ["le", "oe", "clk", "sdi", "sdo"])
def test_a_busy_pin(name):
    b = Bench("cp busio")
    holder = b.board.digitalio.DigitalInOut(b.pins[name])
    edges = []
    for wire in (b.chain.clk, b.chain.le, b.chain.oe):
        wire.watch(edges.append)
    with pytest.raises(ValueError, match=f"{name}=.* cannot be claimed"):
        b.connect()
    assert edges == []
    holder.deinit()
    b.connect()[0] = True
    assert b.lit() == [0]


def test_a_bus_that_stays_locked():
    b = bench("cp SPI")
    b.leds[1] = True
    b.pins["spi"].try_lock()
    for use in (b.leds.show, b.leds.count_chips, b.leds.detect):
        with pytest.raises(UnsupportedError, match=r"unlock\(\) it"):
            use()
    assert (b.bus_is_free(), b.lit()) == (False, [1])
    b.pins["spi"].unlock()
    b.leds[2] = True
    assert b.lit() == [1, 2]


def test_a_bus_that_fails_for_a_while_in_detection():
    def fail_once_entered():
        if b.chain.clocks > start + 600:
            raise OSError

    b = bench("cp SPI")
    start = b.chain.clocks
    b.board.on_write = fail_once_entered
    with pytest.raises(OSError):
        b.leds.detect()
    b.board.on_write = None
    b.leds[2] = True
    assert (b.lit(), b.chain.detecting) == ([2], [False, False])


@both_platforms
@pytest.mark.parametrize(
    ("code", "error", "message"),
    [
        ("leds[32] = True", IndexError, "use 0 to 31"),
        ("leds[-33] = True", IndexError, "use 0 to 31"),
        ("leds[32]", IndexError, "use 0 to 31"),
        ("leds[1.0] = True", TypeError, "whole number"),
        ("leds['a']", TypeError, "whole number"),
        ("leds[0, 1] = True", TypeError, "whole number"),
        ("leds[0:4] = True", TypeError, r"\[True\] \* 4"),
        ("leds[0:4] = [True] * 5", ValueError, "give this slice 4"),
        ("leds.write(-1)", ValueError, "at most 32 bits"),
        ("leds.write(1 << 32)", ValueError, "at most 32 bits"),
        ("leds.write([1])", ValueError, "give 2 word"),
        ("leds.write([1, 2, 3])", ValueError, "give 2 word"),
        ("leds.write([1, 0x10000])", ValueError, "0 to 0xFFFF"),
        ("leds.write([1, -1])", ValueError, "0 to 0xFFFF"),
        ("leds.write('ab')", TypeError, "whole numbers"),
        ("leds.write(None)", TypeError, "whole numbers"),
        ("leds.brightness = 50", ValueError, "0.0 to 1.0"),
        ("leds.brightness = -0.1", ValueError, "0.0 to 1.0"),
        ("leds.brightness = float('nan')", ValueError, "0.0 to 1.0"),
        ("leds.brightness = '0.5'", TypeError, "0.0 to 1.0"),
        ("leds.detect([32])", IndexError, "use 0 to 31"),
        ("leds.detect(3)", TypeError, "list or a range"),
        ("leds.detect([True])", TypeError, "whole number"),
        ("Detector(None)", TypeError, "pass an STP16"),
    ],
)
def test_bad_use(wiring, code, error, message):
    b = bench(wiring)
    b.leds.write(0x10001)
    writes = b.count_writes()
    with pytest.raises(error, match=message) as caught:
        exec(code, {"leds": b.leds, "Detector": Detector})
    assert one_line(caught)
    assert writes == []
    b.leds.show()
    assert b.lit() == [0, 16]
    assert b.leds.brightness == 1


@both_platforms
@pytest.mark.parametrize(
    "code",
    [
        "leds[0] = True",
        "leds[:1] = [True]",
        "leds.fill(True)",
        "leds.write(1)",
        "leds.show()",
        "leds.brightness = 1",
        "leds.detect()",
        "leds.count_chips()",
    ],
)
def test_use_after_deinit(wiring, code):
    b = bench(wiring)
    b.leds.deinit()
    with pytest.raises(ValueError, match="deinitialised: make a new one"):
        exec(code, {"leds": b.leds})
    assert b.lit() == []


@pytest.mark.parametrize("name", [" stp16dps05mtr ", "Stp16Dps05"])
def test_a_part_as_it_is_printed_on_an_invoice(name):
    b = Bench()
    b.chain.break_led(3)
    assert b.connect(part=name).detect() == [3]
