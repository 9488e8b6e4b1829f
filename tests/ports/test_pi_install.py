"""What docs/raspberry-pi.md tells a user to set up."""

import configparser
import os
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import PurePosixPath

import pytest
from packaging.requirements import Requirement

from rigs.boards import ROOT
from rigs.pi import MODELS, NOT_LINUX

pytestmark = pytest.mark.sampled(1)

# The pi extra's packages that install only on a Pi, with the module and a release of each.
PI_ONLY = {
    "rpi_ws281x": ("_rpi_ws281x", "5.0.0"),
    "Adafruit-Blinka-Raspberry-Pi5-Neopixel": ("adafruit_raspberry_pi5_neopixel_write", "1.0.0rc2"),
}
EXAMPLE = """
import os, runpy, sys
from rigs.pi import WITH_SPI, Pi
from stp16.sim import Chain

with Pi({model}, Chain(), WITH_SPI) as pi:
    del os.environ["BLINKA_SKIP_DEPENDENCY_CHECK"]
    runpy.run_path("examples/standalone/raspberry_pi.py")
    print("lit" * any(pi.chain.lit_ns()))
"""


def requirements(key):
    listed = re.search(rf"^{key} = \[(.*?)^\]", (ROOT / "pyproject.toml").read_text(), re.M | re.S)
    return list(map(Requirement, re.findall(r'^ *"(.*)",', listed[1], re.M)))


def pi_extra():
    """The names of what it installs on a 64-bit Pi."""
    wanted = requirements("pi")
    machine = {"platform_machine": "aarch64"}
    return [each.name for each in wanted if not each.marker or each.marker.evaluate(machine)]


def on_a_terminal(model, packages, folder):
    """What the example prints there. Any question gets a no."""
    for name in PI_ONLY.keys() & packages:
        module, release = PI_ONLY[name]
        (folder / f"{module}.py").touch()
        facts = folder / f"{name.replace('-', '_')}-{release}.dist-info"
        facts.mkdir()
        (facts / "METADATA").write_text(f"Name: {name}\nVersion: {release}\n")
    user, program = os.openpty()
    with open(user, "r+b", 0) as screen, open(program, "r+b", 0) as terminal:
        screen.write(b"n\n")
        subprocess.run(
            [sys.executable, "-c", EXAMPLE.format(model=model) + "print('end')"],
            env={**os.environ, "PYTHONPATH": f"{folder}:{ROOT}:{ROOT / 'tests'}"},
            cwd=ROOT, stdin=terminal, stdout=terminal, timeout=60, check=True,
        )  # fmt: skip
        shown = b""
        while not shown.endswith(b"end\r\n"):
            shown += screen.read(1000)
    return shown.decode().split()


@pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX))
@pytest.mark.parametrize("model", MODELS)
def test_with_the_pi_extra_an_example_runs_on_a_terminal_without_a_question(model, tmp_path):
    assert on_a_terminal(model, pi_extra(), tmp_path) == ["n", "lit", "end"]


@pytest.mark.slow
@pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX))
def test_without_it_blinka_asks(tmp_path):
    assert "missing" in on_a_terminal(4, [], tmp_path)


@pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX))
def test_no_untested_major_version_of_what_the_port_relies_on_is_installed():
    relied_on = [
        each
        for each in requirements("dependencies") + requirements("pi")
        if each.name not in PI_ONLY
    ]
    assert len(relied_on) >= 6
    for each in relied_on:
        tested = version(each.name)
        assert tested in each.specifier, each
        assert f"{int(tested.split('.')[0]) + 1}.0" not in each.specifier, each


def test_the_service_works_in_a_folder_of_its_users():
    """lgpio makes a FIFO in the working directory, which would otherwise be /."""
    page = (ROOT / "docs/raspberry-pi.md").read_text("utf-8")
    unit = configparser.ConfigParser()
    unit.read_string(re.search(r"```ini\n(.*?)```", page, re.S)[1])
    service = unit["Service"]
    assert PurePosixPath(service["WorkingDirectory"]).is_relative_to(f"/home/{service['User']}")
