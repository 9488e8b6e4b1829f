import subprocess
import sys

import pytest

from rigs.bundles import refusal, write
from rigs.imports import imports
from rigs.micropython import MicroPythonError, compile_mpy, run_wasm
from stp16.host import board_files

VIPER = "import micropython\n\n@micropython.viper\ndef twice(x: int) -> int:\n    return 2 * x\n"


def script(folder, body):
    path = folder / "compiler"
    path.write_text(f"#!{sys.executable}\nimport sys\n{body}\n")
    path.chmod(0o755)
    return str(path)


def test_micropython_gets_mpy_files_of_its_own_port(tmp_path):
    files = write(tmp_path, "micropython")
    assert {"__init__.mpy", "driver.mpy", "ports/micropython/spi.mpy"} <= set(files)
    assert files["driver.mpy"].startswith(b"M\x06")
    unwanted = ("host", "sim", "__main__", "ports/circuitpython", "ports/linux")
    assert [name for name in files if name.startswith(unwanted)] == []
    assert str(board_files.PACKAGE).encode() not in files["driver.mpy"]


def test_the_compiler_gets_the_code_as_it_is_written(tmp_path, package):
    source = package("driver.py", "TYPE_CHECKING = False\nif TYPE_CHECKING:\n    import typing\n")
    compile_mpy(source, tmp_path / "plain.mpy", "-s", "stp16.driver")
    assert write(tmp_path, "micropython")["driver.mpy"] == (tmp_path / "plain.mpy").read_bytes()


def test_circuitpython_gets_the_sources_of_its_own_port(tmp_path):
    files = write(tmp_path, "circuitpython")
    port = "ports/circuitpython/spi.py"
    assert files[port] == (board_files.PACKAGE / port).read_bytes()
    unwanted = ("host", "sim", "__main__", "ports/micropython", "ports/linux")
    assert [name for name in files if name.startswith(unwanted)] == []


@pytest.mark.parametrize("platform", board_files.PLATFORMS)
@pytest.mark.parametrize("core", [False, True])
def test_a_bundle_holds_all_that_its_files_import(platform, core):
    names = set(board_files.board_files(platform, core=core))
    other = next(each for each in board_files.PLATFORMS if each != platform)
    elsewhere = (f"ports/{other}/", "ports/linux/", "refresh/process.py", "refresh/thread.py")
    if core:  # these load only for a display, which the core cannot make
        elsewhere += (
            "matrix/",
            "selftest/matrix.py",
            "selftest/digits.py",
            "selftest/questions.py",
        )
        elsewhere += (f"ports/{platform}/pio.py", "ports/micropython/viper")
        elsewhere += ("ports/micropython/timer.py", "ports/micropython/esp32_timer.py")
    needed = set().union(*map(imports, names))
    assert {name for name in needed - names if not name.startswith(elsewhere)} == set()


def test_the_simulator_comes_only_when_asked_for_and_brings_both_ports(tmp_path, package):
    for name in ("sim", "ports/micropython", "ports/circuitpython", "ports/linux"):
        package(name + "/__init__.py")
    plain = set(write(tmp_path, "circuitpython"))
    added = set(write(tmp_path, "circuitpython", "--simulator")) - plain
    assert added == {"sim/__init__.py", "ports/micropython/__init__.py"}


def test_the_core_leaves_out_displays_and_what_only_they_import(tmp_path):
    everything = set(write(tmp_path, "circuitpython"))
    core = set(write(tmp_path, "circuitpython", "--core"))
    assert {"driver.py", "detection/search.py", "selftest/__init__.py"} <= core
    assert {
        "rows/pins.py",
        "display.py",
        "bar.py",
        "ports/circuitpython/pio.py",
    } <= everything - core
    assert not (tmp_path / "stp16/refresh").exists() and not (tmp_path / "stp16/matrix").exists()


def test_viper_code_is_compiled_only_for_a_named_cpu(tmp_path, package, capsys):
    package("ports/micropython/viper.py", VIPER)
    assert write(tmp_path, "micropython")["ports/micropython/viper.py"] == VIPER.encode()
    files = write(tmp_path, "micropython", "--arch", "armv6m")
    assert set(files) == {"__init__.mpy", "driver.mpy", "ports/micropython/viper.mpy"}
    risc_v = write(tmp_path, "micropython", "--arch", "rv32imc")["ports/micropython/viper.mpy"]
    assert (files["ports/micropython/viper.mpy"][2] >> 2, risc_v[2] >> 2) == (4, 11)  # the CPUs
    assert "does not know --arch z80" in refusal(capsys, tmp_path, "micropython", "--arch", "z80")
    assert "only to .mpy" in refusal(capsys, tmp_path, "circuitpython", "--arch", "armv6m")


def test_pypis_compiler_is_refused_for_circuitpython(tmp_path, capsys):
    import mpy_cross

    line = refusal(capsys, tmp_path, "circuitpython", "--mpy-cross", mpy_cross.mpy_cross)
    assert "use Adafruit's" in line
    assert "drop --mpy-cross" in line


def test_a_compiler_for_circuitpython_is_used_only_there(tmp_path, package, capsys):
    compiler = script(tmp_path, "open(sys.argv[sys.argv.index('-o') + 1], 'wb').write(b'C\\6')")
    files = write(tmp_path, "circuitpython", "--mpy-cross", compiler)
    assert files == {"__init__.mpy": b"C\6", "driver.mpy": b"C\6"}
    assert "MicroPython rejects" in refusal(
        capsys, tmp_path, "micropython", "--mpy-cross", compiler
    )


def test_a_missing_or_failing_compiler_is_named(tmp_path, capsys, monkeypatch):
    absent = str(tmp_path / "absent")
    assert "cannot run" in refusal(capsys, tmp_path, "micropython", "--mpy-cross", absent)
    failing = script(tmp_path, "sys.exit('too old')")
    assert "(too old)" in refusal(capsys, tmp_path, "micropython", "--mpy-cross", failing)
    monkeypatch.setitem(sys.modules, "mpy_cross", None)
    assert "pip install mpy-cross" in refusal(capsys, tmp_path, "micropython")


@pytest.mark.slow
def test_every_compiled_module_imports_on_micropython(tmp_path):
    pytest.importorskip("micropython_unix", reason="MicroPython's Unix port is not installed")
    files = write(tmp_path, "micropython")
    modules = [name.rpartition(".")[0].removesuffix("/__init__") for name in files]
    code = "".join(f"import stp16.{m.replace('/', '.')}\n" for m in modules if m != "__init__")
    command = [sys.executable, "-c", "import micropython_unix as m; m.main()"]
    result = subprocess.run(
        [*command, "-c", code + "print(stp16.__file__)"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert result.stdout.strip().endswith("stp16/__init__.mpy"), result.stdout + result.stderr


def test_a_pin_number_is_explained_on_a_board_that_has_only_its_own_port(tmp_path):
    write(tmp_path, "micropython", "--source", "--core")
    with pytest.raises(MicroPythonError, match="TypeError: le=5 is not a pin"):
        run_wasm("import stp16; stp16.STP16(clk=2, sdi=3, le=5)", tmp_path)
