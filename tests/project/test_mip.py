"""The manifests for mip. `python tests/project/test_mip.py` writes them again from the tree."""

import functools
import json
import subprocess
import sys
import threading
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

import stp16
from stp16.host.board_files import board_files

ROOT = Path(__file__).resolve().parents[2]
MANIFESTS = {"package.json": False, "core.json": True}  # whether it is the core alone


def paths(manifest):
    return ["stp16/" + name for name in board_files("micropython", core=MANIFESTS[manifest])]


def text(manifest):
    urls = ",\n".join(f"    {json.dumps([path, path])}" for path in paths(manifest))
    return f'{{\n  "version": "{stp16.__version__}",\n  "urls": [\n{urls}\n  ]\n}}\n'


@pytest.mark.parametrize("manifest", MANIFESTS)
def test_a_manifest_lists_the_board_code(manifest):
    found = json.loads((ROOT / manifest).read_text())
    listed = {path for path, _ in found["urls"]}
    wanted = set(paths(manifest))
    assert found == json.loads(text(manifest)), (
        f"{manifest} is out of date: run `python tests/project/test_mip.py`, which will add "
        f"{sorted(wanted - listed)}, remove {sorted(listed - wanted)} and set the version"
    )


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture
def checkout_url():
    server = HTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=ROOT))
    thread = threading.Thread(target=server.serve_forever, args=(0.01,))
    thread.start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.shutdown()
    server.server_close()
    thread.join()


# The simulator is not installed, so the pins drive a bare shift register.
LIGHT_ONE = """
from stp16 import STP16
bits, latched = [0], []
def sdi(level): bits[-1] = int(level)
def clk(level): level and bits.append(bits[-1])
def le(level): level and latched.append(bits[-17:-1])
leds = STP16(clk=clk, sdi=sdi, le=le)
"""
USES = {
    "package.json": "from stp16.matrix import Matrix\nm = Matrix(leds, 4, 4); m[1,1] = 1; m.show()",
    "core.json": "from stp16.detection import Detector\nleds[5] = True",
}


@pytest.mark.parametrize("manifest", MANIFESTS)
def test_mip_installs_a_working_library(manifest, checkout_url, tmp_path):
    pytest.importorskip("micropython_unix", reason="MicroPython's Unix port is not installed")
    code = (
        f"import mip; mip.install('{checkout_url}/{manifest}', target='.')"
        f"{LIGHT_ONE}{USES[manifest]}\nprint([15 - n for n in range(16) if latched[-1][n]])"
    )
    result = subprocess.run(
        [sys.executable, "-m", "micropython_unix", "-c", code],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert result.stdout.endswith("[5]\n"), result.stdout[-500:] + result.stderr
    installed = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.py")}
    assert installed == {path for path, _ in json.loads((ROOT / manifest).read_text())["urls"]}
    assert ("stp16/text/font.py" in installed) != MANIFESTS[manifest]


if __name__ == "__main__":
    for name in MANIFESTS:
        (ROOT / name).write_text(text(name))
