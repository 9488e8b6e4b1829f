"""What the program and its helper share: messages, and open files."""

import mmap
import subprocess
import sys
import tempfile

import pytest

if sys.platform != "linux":
    pytest.skip("the helper runs on Linux", allow_module_level=True)

from rigs.boards import ROOT
from rigs.inside import SIZE, Mailbox
from rigs.pi import PLAIN
from rigs.pi_program import DIAGONAL, Program


def test_a_half_written_message_is_never_seen():
    with tempfile.TemporaryFile() as file:
        file.truncate(SIZE)
        writer, reader = Mailbox(file.fileno()), Mailbox(file.fileno())
        memory = mmap.mmap(file.fileno(), 100)
    assert reader.newest() is None
    writer.put("a" * 16)
    old = memory[:]
    assert reader.newest() == "a" * 16
    writer.put("b" * 20)
    new = memory[:]
    for cut in range(len(new)):
        for torn in {new[:cut] + old[cut:], old[:cut] + new[cut:]} - {new}:
            memory[:] = torn
            assert reader.newest() == "a" * 16
    memory[:] = new
    assert reader.newest() == "b" * 20


@pytest.mark.slow
def test_the_helper_gets_the_files_of_its_own_wires_alone():
    with Program() as program:
        program.run("""
            import board, digitalio
            others = [digitalio.DigitalInOut(pin) for pin in (board.D2, board.D3, board.D4)]
            others[0].switch_to_output(True)
            others[1].switch_to_output(False)
            bus = board.SPI()
            sign()
            matrix.start()
        """)
        held = sorted(program.wires_held(program.helper()))
        assert held == ["/dev/spidev0.0"] + ["anon_inode:gpio-line"] * 10  # LE, OE and the rows
        assert program.ask("others[0].value, others[1].value") == (True, False)


COUNT_READS = """
import fcntl
reads = set()

def ioctl(file, request, *rest, ioctl=fcntl.ioctl):
    if request == 0xC010B40E:  # gets a line's level
        reads.add(file)
    return ioctl(file, request, *rest)

fcntl.ioctl = ioctl
"""


@pytest.mark.slow
def test_the_wires_are_probed_once_and_again_when_one_is_opened_anew():
    with Program(PLAIN) as program:
        program.run(COUNT_READS + "sign(); matrix.start()")
        assert program.ask("len(reads)") == 13  # the rows, and all five of the chain's wires
        program.run("reads.clear(); matrix.detect(); matrix.stop(); matrix.start('thread')")
        assert program.ask("len(reads)") == 0
        program.run("""
            matrix.deinit()
            leds.brightness = 0.5  # the PWM takes OE's line
            others = [open(os.devnull) for _ in range(20)]
            matrix = Matrix(leds, 16, 8, rows=RowPins(pi.row_pins()))
            for n in range(8):
                matrix[n, n] = 1
            matrix.show()
            matrix.start()
        """)
        assert program.seen() == DIAGONAL


def test_the_probe_latches_none_of_another_devices_bytes():
    with Program({"clk": (11, 24), "sdi": 10, "le": 25}, (12, 13, 16), kind="decoder") as program:
        program.run("""
            import board
            bus = board.SPI()
            pi.pins = lambda: {"spi": bus, "le": board.D25}
            sign()
            matrix.fill(0)
            matrix.show()

            def another_thread():
                if bus.try_lock():
                    bus.write(b"\\xff\\xff")
                    bus.unlock()

            pi.kernel.on_write = another_thread
        """)
        program.catch_up()
        program.panel.reset_meter()
        program.run("matrix.refresh()")
        program.helper()
        program.catch_up()
        assert not any(map(any, program.panel.lit_ns()))


def test_the_port_loads_without_fcntl_as_on_windows():
    code = "import sys; sys.modules['fcntl'] = None; import stp16.ports.linux.runtime"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
