"""However a program ends, the chain ends dark. Real processes and signals, over the faked Pi."""

import os
import signal
from signal import SIGCONT, SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGTERM, SIGTSTP

import pytest

from rigs.pi import NOT_LINUX, OWN_SPI, PLAIN, ROWS, WITH_SPI
from rigs.pi_program import DIAGONAL, Program, state, until

pytestmark = pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX))

LOOP = """
def loop():
    if threading.current_thread().daemon:  # after the rig's SIGSTOP, any thread may get a signal
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    while True:
        matrix.refresh()
"""
SCANS = {
    "process": "matrix.start('process')",
    "thread": "matrix.start('thread')",
    "refresh": LOOP + "print(None, flush=True); loop()",
    "refresh in a thread": LOOP + "threading.Thread(target=loop, daemon=True).start()",
}
on_each_scan = pytest.mark.parametrize("scan", SCANS)
on_both_engines = pytest.mark.parametrize("scan", ["process", "thread"])


def start(program, scan, before=""):
    """Returns the process that moves the pins."""
    program.run(before)
    program.run("sign()")
    program.run(SCANS[scan])
    assert program.seen() == DIAGONAL
    return program.helper() if scan == "process" else program.pid


def send_while_lit(program, scanner, send):
    program.freeze_lit(scanner)
    send()
    os.kill(scanner, SIGCONT)


def assert_ended(program, status):
    assert program.status() == status
    assert program.dark()
    assert not any(wire.level for wire in program.panel.row_wires)
    assert not program.chain.violations


@on_each_scan
@pytest.mark.parametrize(
    ("number", "kill"), [(SIGTERM, os.kill), (SIGHUP, os.killpg), (SIGQUIT, os.killpg)]
)
def test_a_signal_ends_dark_with_its_usual_status(scan, number, kill):
    with Program() as program:
        scanner = start(program, scan)
        send_while_lit(program, scanner, lambda: kill(program.pid, number))
        assert_ended(program, -number)
        assert (state(scanner), program.stderr()) == ("", "")


def test_the_rig_notices_a_row_that_stays_on():
    with Program() as program:
        program.freeze_lit(start(program, "thread"))
        os.kill(program.pid, SIGKILL)
        assert program.status() == -SIGKILL
        assert not program.dark()


@on_each_scan
def test_ctrl_c_ends_dark_with_one_traceback(scan):
    with Program() as program:
        send_while_lit(program, start(program, scan), lambda: os.killpg(program.pid, SIGINT))
        assert_ended(program, -SIGINT)
        assert program.stderr().count("Traceback") == 1


@pytest.mark.parametrize("scan", ["process", "thread", "refresh in a thread"])
def test_reaching_the_end_without_stop_ends_dark(scan):
    with Program() as program:
        send_while_lit(program, start(program, scan), lambda: program.begin("sys.exit(3)"))
        assert_ended(program, 3)
        assert program.stderr() == ""


@pytest.mark.parametrize("numbers", [[SIGTERM], [SIGHUP], [SIGTERM, SIGHUP, SIGTERM]])
def test_signals_to_both_processes_end_dark_as_under_systemd(numbers):
    with Program() as program:
        helper = start(program, "process")
        pids = (helper, program.pid)
        send_while_lit(program, helper, lambda: [os.kill(p, n) for n in numbers for p in pids])
        assert -program.status() in numbers
        assert_ended(program, program.status())


@on_each_scan
def test_a_chain_with_no_oe_and_a_row_always_on_ends_dark(scan):
    wiring = {"clk": 24, "sdi": 23, "le": 25}
    with Program(wiring, ROWS[:3], kind="decoder") as program:
        send_while_lit(program, start(program, scan), lambda: os.kill(program.pid, SIGTERM))
        assert_ended(program, -SIGTERM)


@on_both_engines
def test_a_program_in_signal_pause_dies_of_the_signal(scan):
    with Program() as program:
        start(program, scan)
        program.run("print(None, flush=True); signal.pause(); sys.exit(0)")
        os.kill(program.pid, SIGTERM)
        assert_ended(program, -SIGTERM)


@on_both_engines
def test_no_thread_of_ours_takes_a_signal_from_a_sleeping_main_thread(scan):
    with Program() as program:
        start(program, scan)
        program.run("""
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
            os.kill(os.getpid(), signal.SIGTERM)
            time.sleep(0.05)
        """)
        assert program.ask("signal.SIGTERM in signal.sigpending()") is True


def test_a_signal_waits_for_a_bus_that_the_program_has_locked():
    with Program(WITH_SPI) as program:
        program.run("pins = pi.pins(); pi.pins = lambda: pins")
        start(program, "thread")
        program.begin("""
            while not pins["spi"].try_lock():
                time.sleep(0.0001)
            os.kill(os.getpid(), signal.SIGTERM)
            pins["spi"].unlock()
        """)
        assert_ended(program, -SIGTERM)


def test_a_signal_during_detection_ends_dark():
    with Program(PLAIN) as program:
        start(program, "process")
        program.begin("""
            def interrupt(level):
                if not level and pi.panel.lit():
                    os.kill(os.getpid(), signal.SIGTERM)

            matrix.stop()
            pi.chain.oe.watch(interrupt)
            pi.chain.clk.watch(interrupt)
            matrix.detect()
        """)
        assert_ended(program, -SIGTERM)


def test_a_matrix_started_by_another_thread_ends_dark():
    with Program() as program:
        program.run("sign(); threading.Thread(target=matrix.start, args=['thread']).start()")
        until(lambda: program.ask("matrix.engine"))
        send_while_lit(program, program.pid, lambda: os.kill(program.pid, SIGTERM))
        assert_ended(program, -SIGTERM)


@pytest.mark.parametrize("scan", ["thread", "refresh", "refresh in a thread"])
def test_ctrl_z_is_dark_and_the_scan_goes_on_afterwards(scan):
    with Program() as program:
        start(program, scan)
        for _ in range(3):
            until(lambda: program.catch_up() or program.panel.lit())
            os.kill(program.pid, SIGTSTP)
            until(lambda: state(program.pid) == "T")
            assert program.dark()
            os.kill(program.pid, SIGCONT)
            assert program.seen() == DIAGONAL


def test_the_helper_scans_on_through_ctrl_z():
    with Program() as program:
        start(program, "process")
        os.killpg(program.pid, SIGTSTP)
        until(lambda: state(program.pid) == "T")
        assert program.seen() == DIAGONAL


@on_both_engines
@pytest.mark.parametrize("when", ["before", "after"])
def test_the_programs_own_handler_decides(scan, when):
    handler = "heard = []; mine = lambda *_: heard.append(1); signal.signal(signal.SIGTERM, mine)"
    with Program() as program:
        scanner = start(program, scan, handler * (when == "before"))
        program.run(handler * (when == "after"))
        for pid in {scanner, program.pid}:
            os.kill(pid, SIGTERM)
        until(lambda: program.ask("heard"))
        assert program.seen() == DIAGONAL
        program.run("matrix.show(); matrix.deinit()")
        assert program.ask("heard, signal.getsignal(signal.SIGTERM) is mine") == ([1], True)


@pytest.mark.parametrize("scan", ["process", "thread", "refresh"])
def test_a_handler_that_exits_ends_dark_with_its_own_status(scan):
    with Program() as program:
        scanner = start(program, scan, "signal.signal(signal.SIGTERM, lambda *_: sys.exit(7))")
        send_while_lit(
            program, scanner, lambda: [os.kill(p, SIGTERM) for p in {scanner, program.pid}]
        )
        assert_ended(program, 7)
        assert program.stderr() == ""


@on_both_engines
def test_nohup_holds(scan):
    with Program() as program:
        scanner = start(program, scan, "signal.signal(signal.SIGHUP, signal.SIG_IGN)")
        for pid in {scanner, program.pid}:
            os.kill(pid, SIGHUP)
        assert program.seen() == DIAGONAL
        program.run("matrix.show(); matrix.deinit()")
        assert program.ask("signal.getsignal(signal.SIGHUP) == signal.SIG_IGN") is True


def test_deinit_gives_the_signals_back():
    handlers = "[int(signal.getsignal(n) == signal.SIG_DFL) for n in (1, 3, 15, signal.SIGTSTP)]"
    with Program() as program:
        start(program, "process")
        assert program.ask(handlers) == [0] * 4
        program.run("matrix.deinit()")
        assert program.ask(handlers) == [1] * 4


@pytest.mark.parametrize(
    ("ending", "status"), [("sys.exit()", 0), ("os.kill(os.getpid(), 15)", -SIGTERM)]
)
def test_a_still_frame_stays_lit(ending, status):
    with Program(OWN_SPI) as program:
        program.run("STP16(**pi.pins()).write(0b101)")
        assert program.ask("signal.getsignal(signal.SIGTERM) == signal.SIG_DFL") is True
        program.begin(ending)
        assert program.status() == status
        program.catch_up()
        program.chain.sleep(0.01)
        assert program.chain.lit() == [0, 2]


@on_both_engines
@pytest.mark.parametrize(
    ("ending", "status"),
    [("sys.exit(4)", 4), ("os.kill(os.getpid(), 15)", -signal.SIGTERM), ("matrix.deinit()", 0)],
)
def test_the_end_of_a_forked_child_leaves_the_scan_running(scan, ending, status):
    with Program() as program:
        start(program, scan)
        program.run(f"""
            import warnings
            warnings.simplefilter("ignore")
            child = os.fork()
            if not child:
                {ending}
                sys.exit()
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        """)
        assert program.ask("status, matrix.engine") == (status, scan)
        assert program.seen() == DIAGONAL
        if ending == "matrix.deinit()":  # the child did move the pins, for a moment
            program.chain.violations.clear()
