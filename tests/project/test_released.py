"""What was written for a release, or by it, works with today's package.

Each archive holds a release's examples, board folders and docs with its own tests of them, a
bundle that it wrote for each platform, and the files that mip installed. Never change one.
"""

import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from test_mip import LIGHT_ONE, USES, checkout_url  # noqa: F401

from rigs.boards import ROOT
from rigs.inside import PACKAGE, PLATFORMS, main

pytestmark = pytest.mark.sampled(1)


@pytest.fixture(params=["1.0.0", "1.1.0", "1.2.0"])
def release(request, tmp_path):
    with tarfile.open(Path(__file__).with_name(f"release-{request.param}.tar.xz")) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    return tmp_path


def tree(folder):
    """Folders count too: an empty one would still import."""
    paths = folder.rglob("*")
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in paths}


@pytest.mark.slow
@pytest.mark.parametrize(
    "chosen",
    [
        "test_the_python_runs",
        "not test_docs and (simulator or raspberry_pi)",
        "not test_docs and not (simulator or raspberry_pi)",
    ],
    ids=["docs", "examples on a PC and a Pi", "examples on boards"],
)
def test_its_programs_pass_its_own_tests(release, chosen):
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(PACKAGE, release / "stp16", ignore=ignore)
    shutil.copytree(ROOT / "tests/rigs", release / "tests/rigs", ignore=ignore)
    shutil.copy(ROOT / "tests/conftest.py", release / "tests")
    command = [sys.executable, "-m", "pytest", "-q", "--disable-plugin-autoload", "-k", chosen]
    command += ["-o", "pythonpath=tests"]
    result = subprocess.run(command, cwd=release, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-4000:] + result.stderr


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_bundle_that_it_wrote_is_replaced_whole(release, platform):
    old, fresh = release / f"bundle-{platform}", release / "fresh"
    (old / "stp16/mine.py").write_text("mine")
    for folder in (old, fresh):
        assert main(["bundle", platform, str(folder)]) == 0
    assert tree(old) == tree(fresh) | {Path("stp16/mine.py"): b"mine"}


@pytest.mark.parametrize("old", ["mip", "bundle-micropython"])
def test_mip_installs_over_its_files(release, old, checkout_url):  # noqa: F811
    """mip deletes nothing, so a file such as matrix.py may lie beside a folder of its name."""
    pytest.importorskip("micropython_unix", reason="MicroPython's Unix port is not installed")
    code = (
        f"import mip; mip.install('{checkout_url}/package.json', target='.')"
        f"{LIGHT_ONE}{USES['package.json']}\n"
        "from stp16.detection import Detector\n"
        "from stp16.segments import Segments\n"
        "from stp16 import ColorMatrix, parts\n"
        "import sys\n"
        "print([15 - n for n in range(16) if latched[-1][n]])\n"
        "print(*(module.__file__ for name, module in sys.modules.items() if 'stp16' in name))"
    )
    command = [sys.executable, "-m", "micropython_unix", "-c", code]
    result = subprocess.run(command, cwd=release / old, capture_output=True, text=True, timeout=120)
    *_, lit, loaded = result.stdout.splitlines()
    assert lit == "[5]", result.stdout[-500:] + result.stderr
    for file in loaded.split():
        assert (release / old / file).read_bytes() == (ROOT / file).read_bytes(), file
