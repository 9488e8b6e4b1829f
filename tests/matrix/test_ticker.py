"""Moving text: first on a canvas with a clock of the test's own, then on the LEDs."""

import asyncio
import subprocess
import sys
import threading
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rigs import small_ints
from rigs.bench import matrix_bench
from rigs.eye import Eye, drawn, pixels, scrolled, seen
from rigs.inside import ColorCanvas, GreyCanvas, MonoCanvas, resolved, ticker_on
from rigs.micropython import run_wasm

pytestmark = pytest.mark.sampled(2)

WRAP_MS = 1 << 29
DAY_MS = 86_400_000
BOARDS = ["mp pins", "cp busio"]


class Sign:
    def __init__(self, text, canvas=None, **options):
        self.canvas = canvas or MonoCanvas(16, 8)
        self.ms = WRAP_MS - 300
        self.shows = 0
        plain = dict(x=0, y=0, width=None, value=True, speed=10, repeat=False, font=None)
        self.ticker = ticker_on(
            self.canvas, self._show, lambda: self.ms % WRAP_MS, text, **plain | options
        )

    def _show(self):
        self.shows += 1

    def after(self, ms):
        self.ms += ms
        return self.ticker.update(), pixels(self.canvas)


def width_of(text):
    return MonoCanvas(1, 1).text(text, 0, 0, 1, None)


def test_nothing_happens_before_the_first_update():
    sign = Sign("Hi", MonoCanvas(16, 8))
    sign.canvas.fill(1)
    assert sign.shows == 0
    assert sign.after(5000) == (True, drawn("Hi", 15, 16))


def test_it_shows_only_when_it_moved_and_ends_on_time():
    sign = Sign("Hi")
    sign.after(0)
    assert (sign.after(99), sign.shows) == ((True, drawn("Hi", 15, 16)), 1)
    assert (sign.after(1), sign.shows) == ((True, drawn("Hi", 14, 16)), 2)
    assert sign.after(2099) == (True, set())
    assert sign.after(1) == (False, set())
    shows = sign.shows
    sign.canvas.set((3, 3), 1)  # the window is free again
    assert (sign.after(1000), sign.shows) == ((False, {(3, 3)}), shows)


def test_it_draws_its_text_again_after_the_picture_was_cleared():
    sign = Sign("Hello")
    sign.after(0)
    sign.after(1200)
    sign.canvas.fill(0)
    assert sign.after(0) == (True, drawn("Hello", 3, 16))
    sign.canvas.fill(1)
    assert sign.after(100) == (True, drawn("Hello", 2, 16))


@pytest.mark.slow
@settings(max_examples=200)
@given(
    kind=st.sampled_from([MonoCanvas, GreyCanvas, ColorCanvas]),
    text=st.text("iW½ g", max_size=8),
    edges=st.lists(st.integers(0, 27), min_size=2, max_size=2, unique=True).map(sorted),
    y=st.integers(-9, 11),
    thousandths=st.integers(100, 10_000_000) | st.integers(5000, 40_000),
    repeat=st.booleans(),
    gaps=st.lists(st.integers(0, 150) | st.integers(0, 2000) | st.integers(0, WRAP_MS - 1)),
)
def test_every_update_draws_what_the_clock_calls_for(
    kind, text, edges, y, thousandths, repeat, gaps
):
    left, right = edges
    canvas = kind(27, 10)
    canvas.fill(True)
    window = {(x, y + down) for x in range(left, right) for down in range(8)}
    around = pixels(canvas) - window
    window &= pixels(canvas)
    options = dict(x=left, y=y, width=right - left, speed=thousandths / 1000, repeat=repeat)
    sign = Sign(text, canvas, **options)
    lap = right - left + width_of(text)
    elapsed = 0
    for gap in [0, *gaps[:12]]:
        elapsed += gap
        steps = elapsed * thousandths // 1_000_000
        moving = repeat or steps < lap
        ink = {(x + right - 1 - steps % lap, down + y) for x, down in drawn(text, 0, 80) if moving}
        assert sign.after(gap) == (moving, around | ink & window)


def test_it_has_not_drifted_after_ten_weeks():
    sign = Sign("Hello", speed=33.3, repeat=True)
    sign.after(0)
    for _ in range(10_000):
        sign.ms += 604_801
        sign.ticker.update()
    steps = int(10_000 * 604_801 * Fraction("33.3") / 1000)
    assert sign.after(0) == (True, drawn("Hello", 15 - steps % (16 + width_of("Hello")), 16))


@pytest.mark.parametrize("repeat", [False, True])
def test_a_new_text_follows_the_present_one(repeat):
    sign = Sign("Hi", repeat=repeat)
    sign.after(0)
    sign.ticker.text = "lost"
    sign.ticker.text = 21.5
    assert sign.ticker.text == "21.5"
    assert sign.after(1000) == (True, drawn("Hi", 5, 16))
    assert sign.after(1700) == (True, drawn("21.5", 10, 16))  # "Hi" took 2200 ms
    lap_ms = 100 * (16 + width_of("21.5"))
    assert sign.after(lap_ms) == ((True, drawn("21.5", 10, 16)) if repeat else (False, set()))


@pytest.mark.parametrize(("first", "ms"), [("Hi", 9050), ("", 350)])
def test_a_new_text_starts_at_once_when_there_is_none_to_wait_for(first, ms):
    sign = Sign(first)
    sign.after(0)
    sign.after(ms)
    sign.ticker.text = "Hi"
    assert sign.after(DAY_MS) == (True, drawn("Hi", 15, 16))
    assert sign.after(99) == (True, drawn("Hi", 15, 16))
    assert sign.after(1) == (True, drawn("Hi", 14, 16))


@pytest.mark.parametrize(("kind", "value"), [(GreyCanvas, 77), (ColorCanvas, (250, 0, 9))])
def test_the_text_has_the_value(kind, value):
    sign = Sign("Hello", kind(16, 8), value=value, x=np.uint8(2), speed=np.float32(10))
    for ms in (0, 100, 1000, 100):
        _, places = sign.after(ms)
    assert places == drawn("Hello", 3, 16)
    assert {sign.canvas.get(place) for place in places} == {value}


def test_a_long_text_costs_no_more_for_each_step_and_keeps_no_bitmap():
    def cost(text):
        tracemalloc.start()
        sign = Sign(text, MonoCanvas(64, 8))
        sign.after(0)
        sign.after(3000)
        memory = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        lines = []

        def count(*event):
            lines.append(event[1])
            return count

        tracer = sys.gettrace()
        sys.settrace(count)
        for _ in range(40):
            sign.ms += 100
            sign.ticker.update()
        sys.settrace(tracer)
        return len(lines), memory

    cost("load what it needs")
    short, long = cost("Wide words, " * 2), cost("Wide words, " * 500)
    assert long[0] == short[0]
    assert long[1] - short[1] < 2 * 6000  # a bitmap would take 4 bytes for each character


@pytest.mark.slow
def test_micropython_moves_the_same_pixels_without_long_integers(tmp_path):
    program = f"""
from rigs.inside import MonoCanvas, GreyCanvas, ColorCanvas, ticker_on
for kind in (MonoCanvas, GreyCanvas, ColorCanvas):
    for x, width, speed in ((0, None, 20), (3, 17, 33.3), (9, 4, 0.1), (8, 16, 9999.999)):
        canvas = kind(27, 9)
        canvas.fill(True)
        now = {WRAP_MS - 100}
        ticker = ticker_on(canvas, lambda: print("shown"), lambda: now, "Gr\\xfc\\xdfe, 21\\xb0C",
                           x, x % 3, width, 200, speed, repeat=True, font=None)
        for gap in (0, 50, 50, 10, 400, 50, 999, 50, {WRAP_MS - 1}, 50, {5 * DAY_MS}, 150, 50):
            now = (now + gap) % {WRAP_MS}
            print(ticker.update(), canvas.buffer.hex())
        ticker.restart(7)
        for speed in (0, 10000, 0.5):
            ticker.speed = speed
            print(ticker.update(), canvas.buffer.hex())
            now = (now + {5 * DAY_MS + 7}) % {WRAP_MS}
"""
    here = subprocess.check_output([sys.executable, "-c", resolved(program)], text=True)
    small_ints.write_copy(tmp_path)
    assert run_wasm(program, tmp_path).splitlines() == here.splitlines()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"speed": 0}, ValueError, "pixels a second"),
        ({"speed": float("nan")}, ValueError, "pixels a second"),
        ({"speed": "fast"}, TypeError, "pixels a second"),
        ({"x": 8}, ValueError, "x=8.* 0 to 7"),
        ({"x": 2, "width": 7}, ValueError, "width=7.* 1 to 6"),
        ({"width": 0}, ValueError, "width=0"),
        ({"y": 0.5}, TypeError, "y=0.5: give a whole number|not a pixel: give whole numbers"),
        ({"x": 1.5}, TypeError, "x=1.5: give a whole number"),
        ({"value": 0.5}, TypeError, "0 to 255"),
    ],
)
def test_mistakes_leave_the_picture(options, error, message):
    b = matrix_bench(None, width=8, height=8)
    b.matrix[1, 2] = 1
    with pytest.raises(error, match=message):
        b.matrix.ticker("Hi", **options)
    if not options.keys() & {"x", "width"}:
        with pytest.raises(error, match=message):
            b.matrix.scroll("Hi", **options)
    b.matrix.show()
    assert seen(b) == {(1, 2)}


def shifted(places, x, y=0):
    return {(across + x, down + y) for across, down in places}


@pytest.mark.parametrize("wiring", BOARDS)
def test_tickers_side_by_side_beside_still_text(wiring):
    b = matrix_bench(None, wiring, width=30, height=8)
    b.matrix.text("8", 11)
    still = drawn("8", 11, 30)
    slow = b.matrix.ticker("Slow", width=11, speed=5)
    fast = b.matrix.ticker("Fast", x=15, width=13, speed=10, repeat=True)
    began = b.chain.clock.ns
    assert slow.update() & fast.update()
    for step in range(70):
        b.chain.clock.advance_to(began + step * 100_000_000 + 50_000_000)
        assert slow.update() == (step // 2 < 11 + width_of("Slow"))
        assert fast.update()
        right = shifted(drawn("Fast", 12 - step % (13 + width_of("Fast")), 13), 15)
        assert seen(b) == drawn("Slow", 10 - step // 2, 11) | still | right


def test_a_ticker_in_an_asyncio_task():
    b = matrix_bench("active low", width=16, height=8)
    eye = Eye(b.chain, b.panel)
    readings = []

    async def move():
        ticker = b.matrix.ticker("Hi", speed=20)
        while ticker.update():
            b.matrix.refresh()
            await asyncio.sleep(0)

    async def main():
        task = asyncio.create_task(move())
        while not task.done():
            b.chain.sleep(0.005)  # a sensor
            readings.append(1)
            await asyncio.sleep(0)
        await task

    asyncio.run(main())
    assert eye.pictures() == scrolled("Hi", 16)
    assert len(readings) > 40


@pytest.mark.parametrize("wiring", BOARDS)
@pytest.mark.parametrize("rows", [None, "active low"])
def test_scroll_shows_every_picture_and_ends_dark(rows, wiring):
    b = matrix_bench(rows, wiring, width=8, height=8)
    b.matrix.fill(1)
    eye = Eye(b.chain, b.panel)
    b.matrix.scroll("F°", speed=20)
    assert eye.pictures(0 if rows else 0.01) == scrolled("F°", 8)
    assert seen(b) == set()


@pytest.mark.parametrize("speed", [20, 40, 60, 120])
@pytest.mark.parametrize(
    ("wiring", "rows", "engine"),
    [
        *[(wiring, rows, None) for wiring in BOARDS for rows in (None, "pins")],
        ("mp pins", "pins", "timer"),
    ],
)
def test_scroll_keeps_its_speed(wiring, rows, engine, speed):
    b = matrix_bench(rows, wiring, width=8, height=8)
    if engine:
        b.matrix.start(engine)
    text = "Hello" * (speed // 20)
    began = b.chain.clock.ns
    b.matrix.scroll(text, speed=speed)
    seconds = (b.chain.clock.ns - began) / 1e9
    assert seconds == pytest.approx((8 + width_of(text)) / speed, rel=0.02)


@pytest.mark.parametrize("wiring", BOARDS)
def test_the_speed_holds_for_weeks_and_across_each_wrap(wiring):
    b = matrix_bench(None, wiring, width=8, height=8)
    lap = 8 + width_of("Hi")
    ticker = b.matrix.ticker("Hi", speed=10, repeat=True)
    began = b.chain.clock.ns
    ticker.update()
    for day in range(1, 30):
        steps = day * 864_001
        b.chain.clock.advance_to(began + steps * 100_000_000 + 50_000_000)
        ticker.update()
        assert seen(b) == drawn("Hi", 7 - steps % lap, 8)
    for wraps in (5, 6):  # MicroPython's clock wraps at these times, and CircuitPython's 65 s on
        for late_ms in (0, 65_000):
            b.chain.clock.advance_to((wraps * WRAP_MS + late_ms - 700) * 1_000_000)
            began = b.chain.clock.ns
            b.matrix.scroll("Hi", speed=10)
            assert (b.chain.clock.ns - began) / 1e9 == pytest.approx(lap / 10, rel=0.02)


STOPPABLE = pytest.mark.parametrize(
    ("rows", "bits", "engine"),
    [(None, 1, None), (None, 3, None), ("pins", 1, None), ("pins", 1, "timer")],
)
ENDINGS = pytest.mark.parametrize("ending", ["matrix.stop", "matrix.deinit", "leds.deinit"])


def ender(b, ending):
    owner, method = ending.split(".")
    return getattr(getattr(b, owner), method)


@STOPPABLE
@ENDINGS
def test_a_handler_ends_scroll_dark_whenever_it_comes(rows, bits, engine, ending):
    for ms in (100, 100.02, 100.1, 100.3, 100.7, 101, 101.5, 102, 104, 107, 109):
        b = matrix_bench(rows, width=8, height=8, bits=bits)
        if engine:
            b.matrix.start(engine)
        timer = b.board.machine.Timer(-1)
        end = ender(b, ending)
        timer.init(mode=timer.ONE_SHOT, freq=1000 / ms, callback=lambda _, end=end: end())
        began = b.chain.clock.ns
        b.matrix.scroll("########", speed=50)
        assert (b.chain.clock.ns - began) / 1e6 < ms + 30
        b.chain.sleep(0.001)
        assert not any(map(any, b.panel.shares(0.05))), ms


@STOPPABLE
@ENDINGS
def test_another_thread_ends_scroll_dark(rows, bits, engine, ending):
    """The simulator serves one thread at a time, so scroll() is held at a pin write meanwhile."""
    for writes in (150, 151, 163, 222, 301):
        b = matrix_bench(rows, width=8, height=8, bits=bits)
        if engine:
            b.matrix.start(engine)
        thread = threading.Thread(target=ender(b, ending))
        left = [writes]

        def interrupt(b=b, thread=thread, left=left):
            left[0] -= b.chain.clock.ns > 100_000_000
            if not left[0]:
                b.board.on_write = None
                thread.start()
                thread.join(0.2)

        b.board.on_write = interrupt
        b.matrix.scroll("#" * 50, speed=200)
        thread.join()
        assert b.chain.clock.ns < 1e9
        b.chain.sleep(0.001)
        assert not any(map(any, b.panel.shares(0.05))), writes


@STOPPABLE
def test_scroll_works_after_a_stop(rows, bits, engine):
    b = matrix_bench(rows, width=8, height=8, bits=bits)
    if engine:
        b.matrix.start(engine)
    b.matrix.stop()
    b.panel.reset_meter()
    b.matrix.scroll("|", speed=20)
    assert all(map(all, b.panel.lit_ns()))


@pytest.mark.parametrize("y", [-8, 8])
def test_a_ticker_that_could_never_be_seen_is_refused(y):
    b = matrix_bench(None, width=8, height=8)
    with pytest.raises(ValueError, match=f"y={y}: .* -7 to 7"):
        b.matrix.ticker("|", y=y)
    b.matrix.ticker("|", y=y * 7 // 8).update()
    assert seen(b) == {(7, 7 if y > 0 else 0)}
    b.matrix.scroll("|", y=y)  # as text() does, this clips
    assert seen(b) == set()


def test_a_ticker_takes_bytes_as_their_text():
    sign = Sign(b"21\xc2\xb0C")
    sign.after(0)
    assert sign.after(1500) == (True, drawn("21°C", 0, 16))


@pytest.mark.parametrize("repeat", [3, "no"])
def test_repeat_is_no_count(repeat):
    with pytest.raises(ValueError, match="give True to repeat for ever"):
        Sign("Hi", repeat=repeat)


def test_a_new_speed_counts_from_the_moment_that_it_is_set():
    sign = Sign("Hello")
    sign.after(0)
    sign.ms += 350  # three and a half pixels, not yet drawn
    sign.ticker.speed = 200
    assert (sign.ticker.speed, sign.shows) == (200, 1)
    assert sign.after(0) == (True, drawn("Hello", 12, 16))
    assert sign.after(23) == (True, drawn("Hello", 7, 16))


def test_a_speed_of_0_holds_the_text_where_it_is():
    sign = Sign("Hello")
    sign.after(0)
    sign.after(1000)
    sign.ticker.speed = 0
    sign.canvas.fill(0)
    assert (sign.after(DAY_MS), sign.shows) == ((True, drawn("Hello", 5, 16)), 2)
    sign.ms += DAY_MS
    sign.ticker.speed = np.float32(10)
    assert sign.after(100) == (True, drawn("Hello", 4, 16))


@given(st.lists(st.tuples(st.integers(0, 10_000_000), st.integers(0, WRAP_MS - 1), st.booleans())))
def test_any_changes_of_speed_add_up_exactly(changes):
    sign = Sign("Hi", repeat=True)
    sign.after(0)
    millionths = 0
    for thousandths, ms, look in [*changes, (0, 0, True)]:
        sign.ticker.speed = thousandths / 1000
        sign.ms += ms
        millionths += thousandths * ms
        if look:
            left = 15 - millionths // 1_000_000 % (16 + width_of("Hi"))
            assert sign.after(0) == (True, drawn("Hi", left, 16))


def test_ending_the_repeat_lets_the_present_lap_finish():
    sign = Sign("Hi", repeat=True)
    sign.after(0)
    sign.ms += 3 * 2200 + 1000
    sign.ticker.repeat = False
    assert sign.ticker.repeat is False
    assert sign.after(0) == (True, drawn("Hi", 5, 16))
    assert sign.after(1200) == (False, set())


@pytest.mark.parametrize(("ms", "left"), [(1000, 5), (9000, 15)], ids=["running", "finished"])
def test_a_ticker_can_be_made_to_repeat(ms, left):
    sign = Sign("Hi")
    sign.after(0)
    sign.after(ms)
    sign.ticker.repeat = np.True_
    assert sign.ticker.repeat is True
    assert sign.after(0) == sign.after(2200) == (True, drawn("Hi", left, 16))


def test_a_text_that_left_between_two_updates_is_still_wiped():
    sign = Sign("Hi")
    sign.after(0)
    sign.ms += 9000
    sign.ticker.speed = 20
    assert (sign.after(0), sign.shows) == ((False, set()), 2)


@pytest.mark.parametrize("ms", [0, 1050, 9000])
@pytest.mark.parametrize(
    ("text", "shown"), [(None, "Hello"), ("Fire", "Fire"), (0, "0"), (b"Fire", "Fire"), ("", "")]
)
def test_restart_begins_at_the_right_edge_at_once(ms, text, shown):
    sign = Sign("Hello")
    sign.after(0)
    sign.after(ms)
    sign.ticker.restart(text)
    assert sign.ticker.text == shown
    assert sign.after(70) == sign.after(99) == (True, drawn(shown, 15, 16))
    assert sign.after(901) == (True, drawn(shown, 5, 16))


def test_restart_takes_a_text_that_was_waiting():
    sign = Sign("Hello")
    sign.after(0)
    sign.ticker.text = "Next"
    sign.ticker.restart()
    sign.after(500)
    assert sign.after(1000) == (True, drawn("Next", 5, 16))


def test_an_urgent_text_cuts_in_and_the_usual_one_follows():
    b = matrix_bench(None, width=16, height=8)
    ticker = b.matrix.ticker("Bus")
    for _ in range(10):
        ticker.update()
        b.chain.sleep(0.05)
    ticker.restart("Fire")
    ticker.text = "Bus"
    eye = Eye(b.chain, b.panel)
    while ticker.update():
        b.chain.sleep(0.025)
    assert eye.pictures(0.01) == scrolled("Fire", 16) + scrolled("Bus", 16)


def test_a_text_set_before_the_first_update_waits_its_turn():
    sign = Sign("Hi")
    sign.ticker.text = "Next"
    sign.after(0)
    assert sign.after(1000) == (True, drawn("Hi", 5, 16))


def test_a_restart_from_a_handler_in_the_middle_of_an_update_is_not_lost():
    canvas, now, handlers = MonoCanvas(16, 8), 0, []

    def clock():
        while handlers:
            handlers.pop()()
        return now

    ticker = ticker_on(canvas, lambda: None, clock, "Hello", 0, 0, None, 1, 10, False, None)
    ticker.update()
    handlers.append(lambda: ticker.restart("Fire"))
    for now in (500, 500, 1500):  # noqa: B007
        ticker.update()
    assert pixels(canvas) == drawn("Fire", 5, 16)


@pytest.mark.parametrize(
    ("name", "value", "error", "remedy"),
    [
        *[("speed", value, ValueError, "0 to 10000, in") for value in (-5, 1e9, float("nan"))],
        *[("speed", value, TypeError, "give a number") for value in ("30", None, [30])],
        *[("repeat", value, ValueError, "give True") for value in (3, "no", None)],
    ],
)
def test_a_bad_setting_changes_nothing(name, value, error, remedy):
    sign = Sign("Hi")
    sign.after(0)
    with pytest.raises(error, match=f"^{name}=.*{remedy}.*$"):
        setattr(sign.ticker, name, value)
    assert (sign.ticker.speed, sign.ticker.repeat) == (10, False)
    assert sign.after(1000) == (True, drawn("Hi", 5, 16))
