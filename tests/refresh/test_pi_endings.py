"""However a program ends, the chain ends dark. Real processes and signals, over the faked Pi."""

import os
import time
from signal import SIGCONT, SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGSEGV, SIGSTOP, SIGTERM, SIGTSTP

import pytest

from rigs.pi import NOT_LINUX, OWN_SPI, PLAIN, ROWS, WITH_SPI
from rigs.pi_program import DIAGONAL, ROWS_ON_EXPANDER, Program, state, until

pytestmark = [pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX)), pytest.mark.sampled(1)]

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
on_each_scan_in_the_program = pytest.mark.parametrize("scan", list(SCANS)[1:])
GROUNDED = {"clk": 24, "sdi": 23, "le": 25}
NO_HELPER = ROWS_ON_EXPANDER
WAYS = ["helper", "handler"]


def start(program, scan, before=""):
    """Returns the process that moves the pins."""
    program.run(before)
    program.run("sign()")
    program.run(SCANS[scan])
    assert program.seen() == DIAGONAL
    program.watcher = None if before == NO_HELPER else program.helper()
    return program.watcher if scan == "process" else program.pid


def send_while_lit(program, scanner, send):
    program.freeze_lit(scanner)
    send()
    os.kill(scanner, SIGCONT)


def assert_ended(program, status):
    """The end of a stall only puts OE high. So the rows show that the ending was seen too."""
    assert program.status() == status
    until(lambda: not state(program.watcher))
    assert program.dark()
    assert not any(wire.level for wire in program.panel.row_wires)
    assert not program.chain.violations


@on_each_scan
@pytest.mark.parametrize(
    ("number", "kill"),
    [(SIGTERM, os.kill), (SIGHUP, os.killpg), (SIGSEGV, os.kill), (SIGKILL, os.killpg)],
)
def test_a_signal_ends_dark_with_its_usual_status(scan, number, kill):
    with Program() as program:
        send_while_lit(program, start(program, scan), lambda: kill(program.pid, number))
        assert_ended(program, -number)
        assert program.stderr() == ""


@pytest.mark.slow
@pytest.mark.parametrize("lines", ["v1", "none"])
@on_both_engines
def test_blinkas_other_back_ends_end_dark_too(scan, lines):
    with Program(lines=lines) as program:
        send_while_lit(program, start(program, scan), lambda: os.kill(program.pid, SIGKILL))
        assert_ended(program, -SIGKILL)


@pytest.mark.slow
@pytest.mark.parametrize("writes", range(30, 37))  # as many as one row takes
def test_os_exit_between_any_two_writes_ends_dark(writes):
    with Program(WITH_SPI) as program:
        program.run("sign(); matrix.refresh()")
        program.watcher = program.helper()
        program.begin(f"""
            left = iter(range({writes}))
            pi.kernel.on_write = lambda: next(left, None) is None and os._exit(5)
            matrix.refresh()
        """)
        assert_ended(program, 5)


@pytest.mark.slow
@pytest.mark.parametrize("number", [SIGKILL, SIGSTOP])
def test_it_takes_less_than_100_ms(number):
    def seconds():
        with Program() as program:
            program.run("sign(); matrix.refresh()")
            program.run(f"""
                def stop():
                    if pi.panel.lit():
                        print(time.monotonic(), flush=True)
                        os.kill(os.getpid(), {number:d})

                pi.kernel.on_write = stop
            """)
            program.begin("matrix.refresh()")
            since = program.answer()
            until(program.dark)
            return time.monotonic() - since

    assert any(seconds() < 0.1 for _ in range(10))  # a loaded machine may hold up some tries


@pytest.mark.slow
def test_the_rig_notices_a_row_that_stays_on():
    with Program() as program:
        program.freeze_lit(start(program, "thread", NO_HELPER))
        os.kill(program.pid, SIGKILL)
        assert program.status() == -SIGKILL
        assert not program.dark()


@on_each_scan_in_the_program
@pytest.mark.parametrize(("number", "kill"), [(SIGTERM, os.kill), (SIGQUIT, os.killpg)])
def test_without_a_helper_a_handler_ends_dark(scan, number, kill):
    with Program() as program:
        send_while_lit(program, start(program, scan, NO_HELPER), lambda: kill(program.pid, number))
        assert_ended(program, -number)
        assert program.stderr() == ""


@pytest.mark.slow
@on_both_engines
def test_a_containers_first_process_is_dark_before_it_ends(scan):
    """Its end would kill the helper, and a signal that it does not handle is never delivered."""
    with Program() as program:
        program.run("""
            from rigs.inside import watch
            watch._FIRST_PROCESS = os.getpid()
        """)
        scanner = start(program, scan)
        if scan == "thread":
            os.kill(program.watcher, SIGSTOP)
        send_while_lit(program, scanner, lambda: os.kill(program.pid, SIGTERM))
        assert (program.status(), program.dark()) == (-SIGTERM, True)


@pytest.mark.slow
def test_a_killed_helper_is_replaced_at_the_next_pass():
    with Program() as program:
        start(program, "thread")
        os.kill(program.watcher, SIGKILL)
        until(lambda: set(program.helpers()) - {program.watcher})
        program.watcher = program.helper()
        assert program.seen() == DIAGONAL
        send_while_lit(program, program.pid, lambda: os.kill(program.pid, SIGKILL))
        assert_ended(program, -SIGKILL)


@pytest.mark.slow
def test_a_child_that_keeps_the_programs_files_does_not_keep_the_light():
    with Program() as program:
        start(program, "thread")
        program.run("""
            import ctypes
            if not ctypes.PyDLL(None).fork():  # which runs none of Python's hooks
                ctypes.PyDLL(None).pause()
        """)
        send_while_lit(program, program.pid, lambda: os.kill(program.pid, SIGKILL))
        assert program.status() == -SIGKILL
        until(lambda: program.dark() and not any(wire.level for wire in program.panel.row_wires))


SERVERS = {
    # As uvicorn does: it starts the application inside its own handlers, and then dies by SIG_DFL.
    "a server's lifespan": """
        signal.signal(signal.SIGTERM, lambda *_: stopping.append(1))
        stopping = []
        sign(); matrix.start("thread"); print(None, flush=True)
        while not stopping:
            time.sleep(0.01)
        while not pi.panel.lit():
            time.sleep(0.0003)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)
    """,
    "after asyncio.run()": """
        import asyncio

        async def main():
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, print)

        sign(); matrix.start("thread"); asyncio.run(main())
    """,
}


@pytest.mark.slow
@pytest.mark.parametrize("server", SERVERS)
def test_a_program_that_puts_the_default_handler_back_ends_dark(server):
    with Program(WITH_SPI) as program:
        program.run(SERVERS[server])
        program.watcher = program.helper()
        send_while_lit(program, program.pid, lambda: os.kill(program.pid, SIGTERM))
        assert_ended(program, -SIGTERM)


@pytest.mark.slow
def test_a_multiprocessing_target_that_returns_ends_dark():
    with Program(WITH_SPI) as program:
        program.run("""
            import multiprocessing

            def target():
                sign()
                matrix.start("thread")
                lit = threading.Event()
                pi.kernel.on_write = lambda: pi.panel.lit() and (lit.set(), time.sleep(0.2))
                lit.wait()

            child = multiprocessing.get_context("fork").Process(target=target)
            child.start()
            child.join()
        """)
        assert (program.ask("child.exitcode"), program.stderr()) == (0, "")
        until(lambda: program.dark() and not any(wire.level for wire in program.panel.row_wires))


@pytest.mark.slow
@on_each_scan
def test_ctrl_c_ends_dark_with_one_traceback(scan):
    with Program() as program:
        send_while_lit(program, start(program, scan), lambda: os.killpg(program.pid, SIGINT))
        assert_ended(program, -SIGINT)
        assert program.stderr().count("Traceback") == 1


@pytest.mark.slow
@pytest.mark.parametrize("scan", ["process", "thread", "refresh in a thread"])
def test_reaching_the_end_without_stop_ends_dark(scan):
    with Program() as program:
        send_while_lit(program, start(program, scan), lambda: program.begin("sys.exit(3)"))
        assert_ended(program, 3)
        assert program.stderr() == ""


@pytest.mark.slow
@pytest.mark.parametrize("numbers", [[SIGTERM], [SIGHUP], [SIGTERM, SIGHUP, SIGTERM]])
def test_signals_to_both_processes_end_dark_as_under_systemd(numbers):
    with Program() as program:
        helper = start(program, "process")
        pids = (helper, program.pid)
        send_while_lit(program, helper, lambda: [os.kill(p, n) for n in numbers for p in pids])
        assert -program.status() in numbers
        assert_ended(program, program.status())


@pytest.mark.slow
@on_each_scan
def test_a_chain_with_no_oe_and_a_row_always_on_ends_dark(scan):
    with Program(GROUNDED, ROWS[:3], kind="decoder") as program:
        send_while_lit(program, start(program, scan), lambda: os.kill(program.pid, SIGTERM))
        assert_ended(program, -SIGTERM)


@pytest.mark.slow
@pytest.mark.parametrize(("scan", "before"), [("process", ""), ("thread", NO_HELPER)], ids=WAYS)
def test_a_program_in_signal_pause_dies_of_the_signal(scan, before):
    with Program() as program:
        start(program, scan, before)
        program.run("print(None, flush=True); signal.pause(); sys.exit(0)")
        while program.process.poll() is None:  # Python misses one that comes just before the pause
            os.kill(program.pid, SIGTERM)
            time.sleep(0.2)
        assert_ended(program, -SIGTERM)


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_signal_waits_for_a_bus_that_the_program_has_locked():
    with Program(WITH_SPI) as program:
        program.run("pins = pi.pins(); pi.pins = lambda: pins")
        start(program, "thread", NO_HELPER)
        program.begin("""
            while not pins["spi"].try_lock():
                time.sleep(0.0001)
            os.kill(os.getpid(), signal.SIGTERM)
            pins["spi"].unlock()
        """)
        assert_ended(program, -SIGTERM)


@pytest.mark.slow
@pytest.mark.parametrize(("number", "before"), [(SIGKILL, ""), (SIGTERM, NO_HELPER)], ids=WAYS)
def test_a_signal_during_detection_ends_dark(number, before):
    with Program(PLAIN) as program:
        start(program, "thread", before)
        program.run(f"number = {number:d}")
        program.begin("""
            def interrupt(level):
                if not level and pi.panel.lit():
                    os.kill(os.getpid(), number)

            matrix.stop()
            pi.chain.oe.watch(interrupt)
            pi.chain.clk.watch(interrupt)
            matrix.detect()
        """)
        assert_ended(program, -number)


@pytest.mark.slow
def test_a_matrix_made_and_started_by_another_thread_ends_dark():
    with Program() as program:
        program.run("""
            thread = threading.Thread(target=lambda: (sign(), matrix.start("thread")))
            thread.start()
            thread.join()
        """)
        program.watcher = program.helper()
        send_while_lit(program, program.pid, lambda: os.kill(program.pid, SIGTERM))
        assert_ended(program, -SIGTERM)


@pytest.mark.slow
@pytest.mark.parametrize("scan", ["process", "thread", "refresh"])
@pytest.mark.parametrize(
    "circuit",
    [(OWN_SPI,), (GROUNDED, ROWS[:3], 16, "decoder")],
    ids=["oe", "grounded"],
)
def test_a_stall_is_dark_and_the_picture_comes_back(scan, circuit):
    with Program(*circuit) as program:
        scanner = start(program, scan)
        for _ in range(2):
            program.freeze_lit(scanner)
            until(program.dark)
            os.kill(scanner, SIGCONT)
            until(lambda: program.seen() == DIAGONAL)


@pytest.mark.slow
@pytest.mark.parametrize("call", ["refresh", "detect"])
def test_each_step_of_a_debugger_is_dark(call):
    with Program(PLAIN) as program:
        program.run("""
            def pause(level):
                if pi.panel.lit() and next(steps, None):
                    print(None, flush=True)
                    input()

            sign()
            steps = iter([1, 2, 3])
            pi.chain.oe.watch(pause)
        """)
        program.begin(f"matrix.{call}()")
        for _ in range(3):
            program.answer()
            until(program.dark)
            program.begin("")
        assert program.answer() is None


@pytest.mark.slow
def test_a_rest_between_refreshes_is_no_stall():
    with Program() as program:
        program.run("sign(); matrix.refresh(); leds._link.port.oe(False)")
        time.sleep(0.15)
        program.catch_up()
        assert program.chain.oe.level == 0


@pytest.mark.slow
def test_without_oe_the_helper_keeps_off_a_bus_that_a_live_program_shares():
    with Program({"clk": (11, 24), "sdi": 10, "le": 25}) as program:
        program.run("""
            import board
            pi.pins = lambda: {"spi": board.SPI(), "le": board.D25}
            sign()
            matrix.refresh()

            def pause():
                if pi.panel.lit() and not pi.chain.le.level:
                    print(None, flush=True)
                    input()

            pi.kernel.on_write = pause
        """)
        program.run("matrix.refresh()")
        until(program.dark)
        assert program.chain.lit() == [0]  # only the row was switched off
        os.kill(program.pid, SIGSTOP)
        until(lambda: program.dark() and not program.chain.lit())
        program.chain.violations.clear()  # the row changed while it was lit


@pytest.mark.slow
@on_each_scan_in_the_program
def test_without_a_helper_ctrl_z_is_dark_and_the_scan_goes_on_afterwards(scan):
    with Program() as program:
        start(program, scan, NO_HELPER)
        for _ in range(3):
            until(lambda: program.catch_up() or program.panel.lit())
            os.kill(program.pid, SIGTSTP)
            until(lambda: state(program.pid) == "T")
            assert program.dark()
            os.kill(program.pid, SIGCONT)
            assert program.seen() == DIAGONAL


@pytest.mark.slow
def test_the_helper_scans_on_through_ctrl_z():
    with Program() as program:
        start(program, "process")
        os.killpg(program.pid, SIGTSTP)
        until(lambda: state(program.pid) == "T")
        assert program.seen() == DIAGONAL


@pytest.mark.slow
@on_both_engines
@pytest.mark.parametrize("when", ["before", "after"])
def test_the_programs_own_handler_decides(scan, when):
    handler = "heard = []; mine = lambda *_: heard.append(1); signal.signal(signal.SIGTERM, mine)"
    with Program() as program:
        start(program, scan, handler * (when == "before"))
        program.run(handler * (when == "after"))
        for pid in (program.watcher, program.pid):
            os.kill(pid, SIGTERM)
        until(lambda: program.ask("heard"))
        assert program.seen() == DIAGONAL
        program.run("matrix.show(); matrix.deinit()")
        assert program.ask("heard, signal.getsignal(signal.SIGTERM) is mine") == ([1], True)


@pytest.mark.slow
@pytest.mark.parametrize("scan", ["process", "thread", "refresh"])
def test_a_handler_that_exits_ends_dark_with_its_own_status(scan):
    with Program() as program:
        scanner = start(program, scan, "signal.signal(signal.SIGTERM, lambda *_: sys.exit(7))")
        send_while_lit(
            program, scanner, lambda: [os.kill(p, SIGTERM) for p in {scanner, program.pid}]
        )
        assert_ended(program, 7)
        assert program.stderr() == ""


@pytest.mark.parametrize("scan", ["refresh", "process", "thread"])
def test_a_handler_that_calls_deinit_and_exits_ends_dark_with_status_0(scan):
    handler = "signal.signal(signal.SIGTERM, lambda *_: (leds.deinit(), sys.exit(0)))"
    with Program(PLAIN) as program:
        scanner = start(program, scan, handler)
        send_while_lit(program, scanner, lambda: os.kill(program.pid, SIGTERM))
        assert_ended(program, 0)
        assert program.stderr() == ""


@pytest.mark.slow
@on_both_engines
def test_nohup_holds(scan):
    with Program() as program:
        scanner = start(program, scan, "signal.signal(signal.SIGHUP, signal.SIG_IGN)")
        for pid in {scanner, program.pid}:
            os.kill(pid, SIGHUP)
        assert program.seen() == DIAGONAL
        program.run("matrix.show(); matrix.deinit()")
        assert program.ask("signal.getsignal(signal.SIGHUP) == signal.SIG_IGN") is True


@pytest.mark.slow
def test_without_a_helper_deinit_gives_the_signals_back():
    handlers = "[int(signal.getsignal(n) == signal.SIG_DFL) for n in (1, 3, 15, signal.SIGTSTP)]"
    with Program() as program:
        start(program, "thread", NO_HELPER)
        assert program.ask(handlers) == [0] * 4
        program.run("matrix.deinit()")
        assert program.ask(handlers) == [1] * 4


@pytest.mark.slow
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
