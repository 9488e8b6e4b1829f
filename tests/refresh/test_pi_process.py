"""The "process" engine: real processes over the faked Pi."""

import os
import textwrap
from signal import SIGCONT, SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGTERM, SIGTSTP

import pytest

from rigs.pi import NOT_LINUX, OWN_SPI, PLAIN, ROWS, WITH_SPI
from rigs.pi_program import DIAGONAL, EXPANDER, Program, state, until
from rigs.pi_recorder import LINE_FILES

pytestmark = [pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX)), pytest.mark.sampled(1)]
on_both_wirings = pytest.mark.parametrize("wiring", [PLAIN, OWN_SPI], ids=["pins", "spi"])
THREADS = "[thread.name for thread in threading.enumerate()]"


@pytest.fixture
def program():
    with Program() as program:
        program.run("sign(); matrix.start()")
        yield program


def in_helper(program, code):
    """The code's on_write() is called before each of the helper's writes."""
    code = textwrap.dedent(code) + "files.on_write = on_write"
    program.run(f"pi.in_helper = {code!r}")


def wait_for_the_watcher(program):
    """Without a call to the library."""
    until(lambda: program.ask(THREADS) == ["MainThread"])


@on_both_wirings
@pytest.mark.parametrize("lines", LINE_FILES)
def test_start_picks_it_and_the_pixels_are_equally_bright(wiring, lines):
    with Program(wiring, lines=lines) as program:
        program.run("import warnings; warnings.simplefilter('always'); sign(); matrix.start()")
        assert program.ask("matrix.engine") == "process"
        assert program.seen() == DIAGONAL
        shares = program.shares(0.2)
        assert [shares[y][x] for x, y in DIAGONAL] == pytest.approx([0.11] * 8, abs=0.015)
        assert (program.chain.violations, program.stderr()) == ([], "")


@pytest.mark.slow
def test_it_scans_while_the_program_cannot_run(program):
    program.freeze_lit(program.pid)
    assert program.seen() == DIAGONAL


@pytest.mark.slow
def test_greyscale_shares_follow_the_levels():
    with Program() as program:
        program.run("""
            sign(bits=4, gamma=1)
            matrix.start()
            for x in range(16):
                matrix[x, 2] = 17 * x
            matrix.show()
        """)
        row = program.shares(0.2)[2]
        assert [share / row[15] for share in row] == pytest.approx(
            [x / 15 for x in range(16)], abs=0.04
        )


@pytest.mark.slow
def test_brightness_scales_it_and_outlasts_a_restart(program):
    def light():
        return sum(map(sum, program.shares(0.1)))

    full = light()
    for code in ("leds.brightness = 0.25", "matrix.stop(); matrix.start()"):
        program.run(code)
        assert light() / full == pytest.approx(0.25, abs=0.02)
    program.run("leds.brightness = 0")
    assert program.seen() == []
    program.run("leds.brightness = 1")
    assert light() == pytest.approx(full, rel=0.03)


@pytest.mark.slow
def test_it_takes_oe_over_from_blinkas_pwm():
    with Program() as program:
        program.run("sign(); matrix.deinit(); leds.brightness = 0.5; leds.write(1)")
        program.run("matrix = Matrix(leds, 16, 8, rows=RowPins(pi.row_pins()))")
        program.run("matrix[3, 4] = 1; matrix.show(); matrix.start()")
        assert program.shares(0.1)[4][3] == pytest.approx(0.06, abs=0.01)
        program.run("matrix.deinit(); leds.write(1)")
        program.catch_up()
        program.chain.sleep(0.01)
        assert program.chain.shares(0.1)[0] == pytest.approx(0.5, abs=0.02)


@pytest.mark.slow
def test_no_pass_mixes_two_pictures(program):
    program.run("matrix.fill(0); matrix.show()")
    assert program.seen() == []
    pixels = []
    program.chain.oe.watch(lambda level: level or pixels.extend(program.panel.lit()))
    program.begin("""
        import itertools
        for x in itertools.cycle(range(16)):
            matrix.fill(0)
            for y in range(8):
                matrix[x, y] = 1
            matrix.show()
    """)
    until(lambda: program.play(0.1) or len({x for x, _ in pixels}) > 12)
    for at in range(0, len(pixels) - 7, 8):
        assert pixels[at : at + 8] == [(pixels[at][0], y) for y in range(8)]


@pytest.mark.slow
def test_detect_pauses_and_resumes_with_the_same_helper():
    with Program(PLAIN) as program:
        program.run("sign(); matrix.start(); pi.panel.break_led(15, 0, 'open')")
        helper = program.helper()
        assert program.ask("matrix.detect(), matrix.engine") == ([(15, 0)], "process")
        assert (program.seen(), program.helper()) == (DIAGONAL, helper)


@pytest.mark.slow
def test_fifty_starts_and_stops_leave_nothing(program):
    census = f"""(
        sorted(os.listdir("/proc/self/fd")),
        open("/proc/self/maps").read().count(" rw-s "),
        {THREADS},
    )"""
    program.run("matrix.stop(); import gc; gc.disable()")
    wait_for_the_watcher(program)
    helper = program.helper()
    before = program.ask(census), os.listdir(f"/proc/{helper}/fd")
    program.run("for _ in range(50): matrix.start(); matrix.show(); matrix.stop()")
    assert program.dark()
    wait_for_the_watcher(program)
    assert (program.ask(census), os.listdir(f"/proc/{helper}/fd")) == before
    assert program.wires_held(helper) == []


@pytest.mark.slow
@pytest.mark.parametrize("part", ["matrix", "leds"])
def test_deinit_ends_the_helper(program, part):
    program.run(f"{part}.deinit()")
    assert (program.dark(), program.helpers()) == (True, [])


@pytest.mark.slow
@pytest.mark.parametrize("kill", [os.kill, os.killpg])
def test_sigkill_to_the_program_ends_dark(program, kill):
    helper = program.helper()
    program.freeze_lit(helper)
    kill(program.pid, SIGKILL)
    assert program.status() == -SIGKILL
    os.kill(helper, SIGCONT)
    until(lambda: not state(helper))
    assert program.dark()


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["os.kill(os.getpid(), 9)", "matrix.deinit()"])
def test_the_helper_ends_though_another_child_lives_on(program, ending):
    helper = program.helper()
    program.run("if not os.fork(): signal.pause()")
    program.begin(ending)
    until(lambda: not state(helper))
    assert program.dark()


@pytest.mark.slow
def test_the_helper_ends_when_the_program_becomes_another(program):
    helper = program.helper()
    program.begin("os.execv(sys.executable, ['python', '-c', 'input()'])")
    until(lambda: not state(helper))
    assert program.dark()


@pytest.mark.parametrize("reaping", ["SIG_DFL", "SIG_IGN"])
def test_the_helpers_death_ends_dark_and_reaches_the_next_show(program, reaping):
    program.run(f"signal.signal(signal.SIGCHLD, signal.{reaping})")
    helper = program.helper()
    program.freeze_lit(helper)
    os.kill(helper, SIGKILL)
    wait_for_the_watcher(program)
    assert program.dark()
    assert program.ask("matrix.engine") is None
    error = program.ask("matrix.show()")
    assert error.startswith("ChildProcessError: the process that refreshes the matrix has ended")
    assert "(it was killed)" in error
    program.run("matrix.start()")
    assert program.seen() == DIAGONAL


@pytest.mark.slow
def test_a_helper_killed_with_clk_high_leaves_no_stray_bit():
    with Program({"clk": 24, "sdi": 23, "le": 25}, ROWS[:3], kind="decoder") as program:
        in_helper(
            program,
            """
            ones = []

            def on_write(gpio, member, level):
                ones.append((gpio, level) == (23, True))
                if sum(ones) == 16 and (gpio, level) == (24, True):
                    files.on_write = lambda *_: os.kill(os.getpid(), 9)
            """,
        )
        program.run("sign(); matrix.fill(1); matrix.show(); matrix.start()")
        wait_for_the_watcher(program)
        assert program.dark()


@pytest.mark.slow
def test_an_error_in_the_helper_ends_dark_and_reaches_the_next_show():
    with Program() as program:
        in_helper(
            program,
            """
            writes = iter(range(30))

            def on_write(*event):
                if next(writes, None) is None:
                    raise OSError(5, "the bus broke")
            """,
        )
        program.run("sign(); matrix.start()")
        wait_for_the_watcher(program)
        assert program.dark()
        assert "(OSError: [Errno 5] the bus broke)" in program.ask("matrix.show()")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "error"),
    [
        ("os.posix_spawn = lambda *_, **__: os.close(-1)", "OSError"),
        ("pi.in_helper = 'os._exit(3)'", "ChildProcessError"),
    ],
)
def test_a_helper_that_cannot_start_fails_this_engine_alone(fault, error):
    with Program() as program:
        program.run(f"sign(); {fault}")
        assert program.ask("matrix.start()").startswith(error)
        assert program.ask("matrix.engine") is None
        program.run("matrix.start('thread')")
        assert program.seen() == DIAGONAL
        program.freeze_lit(program.pid)
        os.kill(program.pid, SIGTERM)
        os.kill(program.pid, SIGCONT)
        assert (program.status(), program.dark()) == (-SIGTERM, True)


@pytest.mark.slow
@pytest.mark.parametrize("executable", ["/opt/sign/frozen_sign", "", None])
def test_an_application_is_never_run_in_place_of_python(executable):
    with Program() as program:
        program.run(f"sys.executable = {executable!r}; sign(); matrix.start()")
        assert (program.ask("matrix.engine"), program.helpers()) == ("thread", [])


@pytest.mark.slow
def test_stop_ends_dark_though_the_helper_is_stuck(program):
    helper = program.helper()
    program.freeze_lit(helper)
    program.run("matrix.stop()")
    assert program.dark()
    until(lambda: not state(helper))


@pytest.mark.slow
def test_only_sigkill_ends_the_helper_before_the_program(program):
    for number in (SIGTERM, SIGHUP, SIGQUIT, SIGTSTP):
        os.kill(program.helper(), number)
    assert program.seen() == DIAGONAL


@pytest.mark.slow
def test_a_ctrl_c_that_the_program_catches_leaves_it_running(program):
    program.run("heard = []; signal.signal(signal.SIGINT, lambda *_: heard.append(1))")
    os.kill(program.helper(), SIGINT)
    os.killpg(program.pid, SIGINT)
    until(lambda: program.ask("heard"))
    assert (program.seen(), program.stderr()) == (DIAGONAL, "")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["start", "stop"])
def test_ctrl_c_at_any_line_of_the_helpers_start_or_stop_ends_dark(method):
    with Program() as program:
        program.run("""
            def interrupt(method, line):
                lines = set()

                def trace(frame, event, argument):
                    if frame.f_code.co_filename.endswith("linux/watch.py"):
                        lines.add((frame.f_code.co_name, frame.f_lineno))
                        if len(lines) > line:
                            raise KeyboardInterrupt
                        return trace

                if method == "stop":
                    matrix.start()
                sys.settrace(trace)
                try:
                    getattr(matrix, method)()
                except KeyboardInterrupt:
                    return True
                finally:
                    sys.settrace(None)

            sign()
        """)
        line = 0
        while program.ask(f"interrupt({method!r}, {line})") is True:
            wait_for_the_watcher(program)
            assert program.dark()
            line += 1
        assert line > 8
        program.run("matrix.start()")
        assert program.seen() == DIAGONAL


@pytest.mark.slow
def test_the_helper_holds_none_of_the_programs_files():
    with Program() as program:
        program.run("""
            import socket
            near, far = socket.socketpair()
            near.setblocking(False)
            far.set_inheritable(True)
            sign()
            matrix.start()
            far.close()
        """)
        assert program.ask("near.recv(1)") == b""


@pytest.mark.slow
def test_a_default_socket_timeout_does_not_end_it():
    with Program() as program:
        program.run("import socket; socket.setdefaulttimeout(0.001); sign(); matrix.start()")
        assert program.seen() == DIAGONAL
        program.run("matrix.show()")


@pytest.mark.slow
def test_the_callers_bus_keeps_to_the_thread_unless_the_caller_insists():
    with Program(WITH_SPI) as program:
        program.run("sign(); matrix.start()")
        assert program.ask("matrix.engine") == "thread"
        program.run("matrix.start('process')")
        assert program.ask("matrix.detect(), matrix.engine") == ([], "process")
        assert program.seen() == DIAGONAL


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "engine"), [("Expander", "thread"), ("digitalio.DigitalInOut", "process")]
)
def test_rows_on_an_expander_keep_to_the_thread(kind, engine):
    with Program() as program:
        program.run(EXPANDER)
        program.run(f"rows = list(map({kind}, pi.row_pins())); pi.row_pins = lambda: rows")
        program.run("sign(); matrix.start()")
        assert program.ask("matrix.engine") == engine
        if engine == "thread":
            assert "expander's pins" in program.ask("matrix.start('process')")
        assert program.seen() == DIAGONAL
