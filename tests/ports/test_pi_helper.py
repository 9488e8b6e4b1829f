"""What the program and its helper share: messages, and open files."""

import mmap
import subprocess
import sys
import tempfile

import pytest

if sys.platform != "linux":
    pytest.skip("the helper runs on Linux", allow_module_level=True)

from rigs.boards import ROOT
from rigs.pi_program import Program
from stp16.ports.linux.mailbox import SIZE, Mailbox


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


def test_the_port_loads_without_fcntl_as_on_windows():
    code = "import sys; sys.modules['fcntl'] = None; import stp16.ports.linux.runtime"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
