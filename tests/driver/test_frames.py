"""Frames, on every wiring."""

import inspect
import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rigs.bench import DIMMABLE, WIRINGS, Bench, bench

pytestmark = pytest.mark.sampled(3)

everywhere = pytest.mark.parametrize("wiring", WIRINGS)


@everywhere
def test_each_channel_alone_is_the_same_led(wiring):
    b = bench(wiring, 3)
    for channel in range(48):
        b.leds.write(1 << channel)
        b.chain.sleep(2e-6)
        assert b.chain.lit() == [channel]
    assert set(b.chain.clocks_per_latch[-48:]) == {48}


def test_words_go_to_chip_0_first():
    b = bench()
    b.leds.write([0x8001, 0x0002])
    assert b.lit() == [0, 15, 17]
    assert [channel for channel, on in enumerate(b.leds) if on] == [0, 15, 17]


@pytest.mark.parametrize("wiring", ["mp pins", "cp SPI, split writes"])
def test_a_thousand_chips_take_one_latch(wiring):
    b = bench(wiring, 1000)
    b.chain.clocks_per_latch.clear()
    b.leds.write([1] + [0] * 998 + [0x8000])
    b.chain.sleep(2e-6)
    assert b.chain.lit() == [0, 15999]
    assert len(b.chain.clocks_per_latch) == 1


def test_edits_wait_for_show():
    b = Bench()
    leds = b.connect(auto_write=False)
    leds.fill(True)
    leds[2:] = [False] * 30
    leds[-1] = 1
    assert b.lit() == []
    leds.show()
    assert b.lit() == [0, 1, 31]


def test_edits_that_auto_write_has_sent_are_no_longer_pending():
    b = Bench()
    leds = b.connect(auto_write=False)
    leds[1] = True
    leds.auto_write = True
    leds[2] = True
    leds.brightness = 0.5
    assert b.lit() == [1, 2]


def test_write_sends_whatever_auto_write_says():
    b = Bench()
    b.connect(auto_write=False).write(5)
    assert b.lit() == [0, 2]


@everywhere
@pytest.mark.parametrize("part", ["STP16CPC26", "STP16DPS05"])
def test_nothing_lights_from_power_up_to_the_end(wiring, part):
    b = Bench(wiring, 3, part, power_up="ones")
    leds = b.connect()
    leds.brightness = 0
    leds.brightness = 0.5 if wiring in DIMMABLE else 1
    b.chain.sleep(0.005)
    leds.deinit()
    b.chain.sleep(0.005)
    assert not any(b.chain.lit_ns())


@everywhere
def test_with_ends_dark_when_interrupted_at_any_write(wiring):
    def program(leds):
        with leds:
            leds.write([0xFFFF])
            leds[3] = False

    b = bench(wiring, 1)
    writes = b.count_writes()
    program(b.leds)
    for number in range(len(writes)):
        b = bench(wiring, 1)
        b.leds.fill(True)
        b.raise_at_write(number)
        with pytest.raises(KeyboardInterrupt):
            program(b.leds)
        assert b.lit() == []
        assert b.chain.le.level == 0
        assert b.bus_is_free()


@everywhere
def test_the_frame_after_an_interrupted_one_is_right(wiring):
    b = bench(wiring, 1)
    writes = b.count_writes()
    b.leds.show()
    for number in range(len(writes)):
        b.raise_at_write(number)
        with pytest.raises(KeyboardInterrupt):
            b.leds.write(0xFFFF)
        assert b.chain.le.level == 0
        b.leds.write(0x4421)  # its first bit differs, so that a lost first clock shows
        b.chain.sleep(2e-6)
        assert b.chain.lit() == [0, 5, 10, 14]


def test_oe_tied_to_ground():
    b = bench(oe_grounded=True, power_up="ones")
    assert b.lit() == []
    b.leds[4] = True
    assert b.lit() == [4]
    b.leds.deinit()
    assert b.lit() == []


@pytest.mark.parametrize("number", range(2))
def test_an_interrupted_deinit_ends_dark_with_oe_tied_to_ground(number):
    b = bench(oe_grounded=True)
    b.leds.fill(True)
    b.raise_at_write(number)
    with pytest.raises(KeyboardInterrupt):
        b.leds.deinit()
    assert b.lit() == []


@pytest.mark.parametrize("wiring", ["mp SPI on rp2", "mp SPI on esp32", "mp SoftSPI", "cp SPI"])
def test_another_device_on_the_bus(wiring):
    b = bench(wiring)
    spi = b.pins["spi"]
    b.leds.write(0x00018001)
    if wiring == "cp SPI":
        assert spi.try_lock()
        spi.configure(baudrate=1_000_000, polarity=1, phase=0)
        spi.write(b"\xff" * 5)
        spi.unlock()
    else:
        spi.init(baudrate=1_000_000, polarity=1, phase=0)
        spi.write(b"\xff" * 5)
    assert b.lit() == [0, 15, 16]
    b.leds[1] = True
    assert b.lit() == [0, 1, 15, 16]


def test_the_rp2040_sets_its_bus_up_only_after_another_device():
    class Registers:
        def __getitem__(self, address):
            """SPI0's settings as one number, and its prescaler."""
            return {0x4003C000: hash(repr(spi)), 0x4003C010: 2}[address]

    b = Bench("mp SPI on rp2", 3)
    spi = b.pins["spi"]
    b.board.sys.implementation._machine = "Raspberry Pi Pico with RP2040"
    b.board.machine.mem32 = Registers()
    leds = b.connect()
    writes = b.count_writes()
    leds.write([1, 2, 0x8000])
    assert (b.lit(), len(writes)) == ([0, 17, 47], 3)  # the bytes, LE up, LE down
    spi.init(polarity=1)
    spi.write(b"\xff" * 5)
    assert b.lit() == [0, 17, 47]
    leds[1] = True
    assert b.lit() == [0, 1, 17, 47]


def test_a_second_clock_that_was_an_output_leaves_the_bus_alone():
    b = Bench("cp SPI")
    clk = b.board.digitalio.DigitalInOut(b.pins["clk"])
    clk.switch_to_output(value=False)
    b.connect(clk=clk, sdo=None, part=None)[9] = True
    assert b.lit() == [9]


def test_the_lock_covers_the_latch():
    b = bench("cp SPI")
    free_at_latch = []
    b.chain.le.watch(lambda level: free_at_latch.append(b.pins["spi"].try_lock()))
    b.leds[0] = True
    assert free_at_latch == [False, False]
    assert b.bus_is_free()


def test_the_lock_is_freed_when_configure_fails(monkeypatch):
    b = bench("cp SPI")
    with monkeypatch.context() as patch:
        patch.setattr(b.pins["spi"], "configure", lambda **_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            b.leds[0] = True
    b.leds[1] = True
    assert b.lit() == [0, 1]


@pytest.mark.parametrize("wiring", ["cp busio", "cp bitbangio", "cp bare pins", "cp SPI"])
def test_deinit_frees_the_pins_for_the_next_driver(wiring):
    b = bench(wiring)
    b.leds.brightness = 0.5
    b.leds.detect()
    b.leds.deinit()
    b.leds.deinit()
    b.connect()[9] = True
    assert b.lit() == [9]


@pytest.mark.parametrize("wiring", ["cp DigitalInOut", "cp caller's PWM", "mp SPI on esp32"])
def test_deinit_leaves_what_the_caller_made(wiring):
    b = bench(wiring)
    b.leds.deinit()
    b.connect()[9] = True
    assert b.lit() == [9]


@pytest.mark.parametrize("wiring", ["mp SPI on rp2", "cp SPI", "cp busio"])
def test_the_bus_runs_at_the_baudrate(wiring):
    b = Bench(wiring, 10)
    leds = b.connect(baudrate=100_000)
    start = b.chain.clock.ns
    leds.show()
    assert b.chain.clock.ns - start == pytest.approx(1.6e6, rel=0.01)


index = st.integers(-60, 60)
slices = st.builds(slice, st.none() | index, st.none() | index, st.sampled_from([None, 2, -1, -3]))
operations = st.one_of(
    st.tuples(st.just("set"), index, st.booleans()),
    st.tuples(st.just("slice"), slices, st.integers(0, 2**48 - 1)),
    st.tuples(st.just("write"), st.booleans(), st.integers(0, 2**48 - 1)),
    st.tuples(st.just("fill"), st.booleans()),
    st.tuples(st.just("auto_write"), st.booleans()),
    st.tuples(st.just("brightness"), st.sampled_from([0, 0.3, 1])),
    st.tuples(st.sampled_from(["show", "detect", "count_chips"])),
)


def bits(number, count):
    return [number >> n & 1 == 1 for n in range(count)]


@pytest.mark.slow
@settings(max_examples=250)
@given(st.sampled_from(sorted(WIRINGS)), st.integers(1, 3), st.lists(operations, max_size=12))
def test_any_operations_match_a_plain_list(wiring, chips, steps):
    b = bench(wiring, chips)
    leds = b.leds
    count = 16 * chips
    model = [False] * count
    shown = list(model)
    brightness = 1
    for name, *values in steps:
        sends = name in ("set", "slice", "fill") and leds.auto_write
        if name == "set" and not -count <= values[0] < count:
            with pytest.raises(IndexError):
                leds[values[0]] = values[1]
            sends = False
        elif name == "set":
            leds[values[0]] = model[values[0]] = values[1]
        elif name == "slice":
            assert leds[values[0]] == model[values[0]]
            leds[values[0]] = model[values[0]] = bits(values[1], len(model[values[0]]))
        elif name == "write":
            number = values[1] % 2**count
            leds.write(number if values[0] else [number >> 16 * k & 0xFFFF for k in range(chips)])
            model = bits(number, count)
        elif name == "fill":
            leds.fill(values[0])
            model = [values[0]] * count
        elif name == "auto_write":
            leds.auto_write = values[0]
        elif name == "brightness":
            brightness = values[0] if wiring in DIMMABLE else round(values[0])
            leds.brightness = brightness
        else:
            assert getattr(leds, name)() == {"detect": [], "count_chips": chips}.get(name)
        if sends or name in ("write", "show"):
            shown = list(model)
        assert list(leds) == model
        b.chain.sleep(0.003)
        assert b.chain.shares(0.002) == pytest.approx([brightness * on for on in shown], abs=0.003)


def test_the_repr_shows_the_wiring():
    b = bench("cp busio")
    assert repr(b.leds) == (
        "<STP16 2 x STP16DPS05, clk=board.GP2, le=board.GP5, oe=board.GP6, sdi=board.GP3, "
        "sdo=board.GP4>"
    )
    b.leds.deinit()
    assert repr(b.leds) == "<STP16 2 x STP16DPS05, deinitialised>"
    assert "spi=SPI(0" in repr(Bench("mp SPI on rp2").connect(part=None))


@pytest.mark.parametrize(
    ("wiring", "call"),
    [
        ("cp SPI", "leds.show()"),
        ("cp SPI", "leds.count_chips()"),
        ("cp busio", "leds.brightness = 0.5"),
    ],
)
def test_ctrl_c_between_any_two_lines_frees_the_bus_and_the_pins(wiring, call):
    """It need not come next to a write."""

    def trace(frame, event, argument):
        if not frame.f_code.co_filename.endswith(("circuitpython/spi.py", "circuitpython/pwm.py")):
            return None
        if event == "line":
            # These lines are traced where no handler covers them, and no signal can come.
            line = inspect.getframeinfo(frame).code_context[0].strip()
            lines[0] -= not line.startswith(("try:", "with "))
            if lines[0] == -1:
                raise KeyboardInterrupt
        return trace

    for number in range(40):
        b, lines = bench(wiring, 1), [number]
        b.interrupted(call, trace)
        assert b.bus_is_free(), number
        b.leds.write(0x8001)
        assert b.lit() == [0, 15], number


@pytest.mark.parametrize("call", ["leds.show()", "leds.count_chips()", "leds.detect()"])
def test_ctrl_c_as_the_lock_is_taken_or_freed_frees_the_bus(call):
    """It can come after try_lock() has succeeded, and before its answer is stored."""

    def trace(frame, event, argument):
        code = frame.f_code
        if code.co_name not in ("try_lock", "unlock") or not code.co_filename.endswith("cp_io.py"):
            return None
        events[0] -= event in ("call", "return")
        if events[0] == -1:
            raise KeyboardInterrupt
        return trace

    for number in itertools.count():
        b, events = bench("cp SPI", 1), [number]
        if not b.interrupted(call, trace):
            break
        assert b.bus_is_free(), number
        b.leds.write(0x8001)
        assert b.lit() == [0, 15], number
    assert number >= 6
