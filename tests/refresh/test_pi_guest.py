"""A scan leaves the program's files, signals and children alone. Real processes, faked Pi."""

import os
import shutil
from pathlib import Path
from signal import SIGKILL, SIGTERM

import pytest

from rigs.boards import ROOT
from rigs.pi import NOT_LINUX
from rigs.pi_program import DIAGONAL, Program, state, until

pytestmark = [pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX)), pytest.mark.sampled(1)]

CIRCUIT = ({"clk": 11, "sdi": 10, "le": 5, "oe": 6}, tuple(range(16, 24)))  # suits every engine
EVERY_SCAN = """
for engine in ("process", "thread", "pio"):
    matrix.start(engine)
    check()
matrix.stop()
matrix.refresh()
check()
"""


@pytest.fixture
def program():
    with Program(*CIRCUIT) as program:
        yield program


@pytest.mark.slow
def test_no_threads_files_or_transactions_are_touched(program, tmp_path):
    program.run(f"os.chdir({str(tmp_path)!r})")
    program.run("""
        import contextvars, sqlite3, tempfile
        local, variable = threading.local(), contextvars.ContextVar("file")
        held, go_on, found = threading.Event(), threading.Event(), []

        def work():
            local.file = tempfile.NamedTemporaryFile(dir=".")
            variable.set(open("text", "w"))
            variable.get().write("once")
            local.base = sqlite3.connect("base")
            local.base.execute("create table t (n)")
            local.base.execute("insert into t values (1)")
            held.set()
            go_on.wait()
            variable.get().close()
            local.base.commit()
            found.append(os.path.exists(local.file.name))
            found.append(local.base.execute("select n from t").fetchall())

        worker = threading.Thread(target=work)
        worker.start()
        held.wait()
        check = int
        sign()
    """)
    program.run(EVERY_SCAN + "matrix.deinit(); go_on.set(); worker.join()")
    assert program.ask("found") == [True, [(1,)]]
    assert ((tmp_path / "text").read_text(), program.stderr()) == ("once", "")


@pytest.mark.slow
def test_no_fork_hook_runs_and_no_signal_is_handled_or_blocked(program):
    program.run("""
        def signals():
            lines = open(f"/proc/self/task/{os.getpid()}/status").read().splitlines()
            return [line for line in lines if line.startswith(("SigCgt", "SigIgn", "SigBlk"))]

        def check():
            assert (signals(), forks) == (before, [])

        threading.Thread().start()  # with the first thread, the C library takes signals of its own
        before, forks = signals(), []
        os.register_at_fork(before=lambda: forks.append(1))
        sign()
        check()
    """)
    program.run(EVERY_SCAN)


@pytest.mark.slow
def test_the_helper_has_none_of_the_programs_memory_or_modules(program, tmp_path):
    for name in ("sitecustomize", "select", "pickle"):
        (tmp_path / f"{name}.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    program.run(f"""
        ballast = b"x" * 100_000_000
        sign()
        matrix.refresh()
        matrix.deinit()
        leds.deinit()
        os.chdir({str(tmp_path)!r})
        os.environ["PYTHONPATH"] = os.getcwd()
        sys.path.insert(0, os.getcwd())
        sign()
        matrix.start()
    """)
    assert program.seen() == DIAGONAL
    pages = int(Path(f"/proc/{program.helper()}/statm").read_text().split()[1])
    assert pages * os.sysconf("SC_PAGE_SIZE") < 50_000_000
    assert not (tmp_path / "ran").exists()


@pytest.mark.slow
def test_kill_ends_a_program_that_waits_outside_python(program):
    """As in Tk's main loop, which goes back to waiting after a signal."""
    program.run("import ctypes; sign(); matrix.start(); lock = ctypes.create_string_buffer(100)")
    program.run("""
        wait = ctypes.CDLL(None).pthread_mutex_lock
        wait(lock)
        print(None, flush=True)
        wait(lock)
    """)
    os.kill(program.pid, SIGTERM)
    assert program.status() == -SIGTERM


@pytest.mark.slow
def test_terminate_straight_after_start_is_never_lost(program):
    program.run("""
        import multiprocessing

        def status():
            child = multiprocessing.get_context("fork").Process(target=time.sleep, args=[5])
            child.start()
            child.terminate()
            child.join()
            return child.exitcode

        sign()
        matrix.refresh()
    """)
    assert program.ask("{status() for _ in range(20)}") == {-SIGTERM}


@pytest.mark.slow
def test_refresh_starts_no_thread_and_the_end_gives_no_warning(program):
    program.run("import warnings; warnings.simplefilter('error'); sign(); matrix.refresh()")
    assert program.ask("threading.active_count()") == 1
    program.begin("sys.exit()")
    assert (program.status(), program.stderr()) == (0, "")


@pytest.mark.slow
def test_making_a_matrix_starts_no_process(program):
    program.run("sign()")
    assert program.helpers() == []


@pytest.mark.slow
def test_the_simulators_boards_start_no_process(program):
    program.run("""
        from stp16.sim import Chain, CircuitPythonBoard
        leds = STP16(**CircuitPythonBoard(Chain()).pins())
        Matrix(leds, 4, 4, bits=2).refresh()
    """)
    assert program.helpers() == []


FORK = """
import warnings
warnings.simplefilter("ignore")

def in_child(code):
    '''Its exit status, which is 99 if it moved a pin.'''
    child = os.fork()
    if not child:
        import fcntl
        pi.kernel.on_write = fcntl.ioctl = lambda *_: os._exit(99)
        exec(code)
        sys.exit()
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
"""
REFUSED = """
try:
    matrix.stop()
    matrix.{}()
except Exception as error:
    sys.exit(7 if "stop() it before the fork" in str(error) else 1)
"""


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["process", "thread", "pio", None])
def test_a_forked_child_never_touches_its_parents_display(program, engine):
    program.run(FORK + "sign()")
    program.run(f"matrix.start({engine!r})" if engine else "matrix.refresh()")
    for code, status in (
        ("sys.exit(4)", 4),
        ("os.kill(os.getpid(), 15)", -SIGTERM),
        ("with leds, matrix: pass", 0),
        ("matrix.fill(1); matrix.show(); leds.brightness = 0", 0),
        *[(REFUSED.format(call), 7) for call in ("start", "refresh") if engine],
    ):
        assert program.ask(f"in_child({code!r})") == status, code
    assert program.ask("matrix.engine") == engine
    if not engine:
        program.begin("while True: matrix.refresh()")
    assert (program.seen(), program.stderr()) == (DIAGONAL, "")


@pytest.mark.slow
def test_a_forked_childs_exit_leaves_a_dimmed_chain_lit(program):
    program.run(FORK + "leds = STP16(**pi.pins()); leds[3] = True; leds.brightness = 0.5")
    assert program.ask("in_child('sys.exit(4)')") == 4


@pytest.mark.slow
def test_a_child_can_scan_a_display_that_its_parent_has_stopped(program):
    program.run("""
        sign()
        matrix.refresh()
        matrix.stop()
        if not os.fork():
            matrix.start()
            print(None, flush=True)
            signal.pause()
        signal.pause()
    """)
    assert program.seen() == DIAGONAL


@pytest.mark.parametrize("scan", ["matrix.start()", "while True: matrix.refresh()"])
def test_a_child_can_take_over_after_a_refresh_and_has_a_helper_of_its_own(program, scan):
    program.run("sign(); matrix.refresh()")
    parents = program.helper()
    program.begin(f"""
        if not os.fork():
            print(os.getpid(), flush=True)
            exec({scan!r})
        signal.pause()
    """)
    child = program.answer()
    (childs,) = until(lambda: set(program.helpers()) - {parents})
    until(lambda: program.seen() == DIAGONAL)
    os.kill(child, SIGKILL)
    until(lambda: not state(childs))
    assert (program.dark(), program.stderr()) == (True, "")


def test_the_program_waits_for_its_own_children_alone(program):
    program.run("""
        def check():
            child = os.posix_spawnp("true", ["true"], os.environ)
            assert os.wait() == (child, 0)
            try:
                os.waitpid(-1, os.WNOHANG)
            except ChildProcessError:
                return
            raise AssertionError("os.wait() would hang")

        sign()
    """)
    program.run(EVERY_SCAN + "matrix.stop(); check()")


@pytest.mark.slow
def test_a_copy_inside_a_project_runs_under_its_own_name(program, tmp_path):
    shutil.copytree(ROOT / "stp16", tmp_path / "lib/stp16")
    (tmp_path / "lib/__init__.py").write_text("import sys; assert not sys.flags.isolated")
    program.run(f"""
        sys.path.insert(0, {str(tmp_path)!r})
        from lib.stp16 import STP16, Matrix, RowPins
        sign()
        matrix.start()
    """)
    assert program.ask("Matrix.__module__, matrix.engine") == ("lib.stp16.matrix", "process")
    assert program.seen() == DIAGONAL
