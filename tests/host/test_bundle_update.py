"""Writing a bundle over the last one, after what cables, editors and users did to that."""

import codecs
import shutil
from pathlib import Path

import pytest

from rigs.bundles import refusal, tree, write
from rigs.inside import main
from stp16.host import board_files

pytestmark = pytest.mark.sampled(3)

OLD, NEW = ("".join(f"{word}{n} = {n}\n" for n in range(200)) for word in ("old", "new"))
SAVED = {
    "Windows line ends": lambda data: data.replace(b"\n", b"\r\n"),
    "old Mac line ends": lambda data: data.replace(b"\n", b"\r"),
    "a mark": lambda data: codecs.BOM_UTF8 + data.replace(b"\n", b"\r\n"),
    "UTF-16": lambda data: data.decode().encode("utf-16"),
    "no last line end": bytes.rstrip,
    "empty last lines": lambda data: data + b"\n\n",
}
UNPLUGGED = {
    "empty": lambda data: b"",
    "zeros": lambda data: bytes(len(data)),
    "erased flash": lambda data: b"\xff" * len(data),
    "one sector": lambda data: data[:512],
    "a few bytes": lambda data: data[:5],
    "one sector and zeros": lambda data: data[:512].ljust(len(data), b"\0"),
}


def change(path, how):
    path.write_bytes(how(path.read_bytes()))


def test_a_new_bundle_replaces_all_of_the_last_and_nothing_else(tmp_path, package):
    dropped = package("dropped.py")
    write(tmp_path, "micropython", "--source")
    dropped.unlink()
    (tmp_path / "code.py").write_text("mine")
    (tmp_path / "stp16/mine.py").write_text("mine")
    assert set(write(tmp_path, "micropython")) == {"__init__.mpy", "driver.mpy", "mine.py"}
    assert (tmp_path / "code.py").read_text() == "mine"


@pytest.mark.parametrize("name", ["driver.py", "driver.mpy", "bundle.txt"])
def test_a_users_file_in_the_way_stops_the_bundle(tmp_path, package, capsys, name):
    write(tmp_path, "micropython")
    (tmp_path / "stp16" / name).write_text("mine")
    assert f"{name} was edited, or not written by" in refusal(capsys, tmp_path, "micropython")


def test_a_checkout_is_not_overwritten(tmp_path, capsys):
    shutil.copytree(board_files.PACKAGE, tmp_path / "stp16")
    assert "choose another folder" in refusal(capsys, tmp_path, "circuitpython")


def test_a_bundle_can_be_written_again_after_a_full_drive(tmp_path, package, monkeypatch):
    def fill_up(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", fill_up)
        assert main(["bundle", "circuitpython", str(tmp_path)]) == 2
    assert set(write(tmp_path, "circuitpython")) == {"__init__.py", "driver.py"}


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("name", ["driver.py", "bundle.txt"])
def test_a_file_that_an_editor_only_saved_is_updated(tmp_path, package, name, how):
    package("driver.py", OLD)
    write(tmp_path, "circuitpython")
    change(tmp_path / "stp16" / name, SAVED[how])
    package("driver.py", NEW)
    assert write(tmp_path, "circuitpython")["driver.py"] == NEW.encode()


@pytest.mark.parametrize("how", UNPLUGGED)
@pytest.mark.parametrize("platform", board_files.PLATFORMS)
def test_what_a_pulled_cable_left_is_repaired(tmp_path, package, platform, how):
    for name in "abcdefghij":
        package(f"{name * 50}.py", NEW)
    write(tmp_path, platform)
    whole = tree(tmp_path)
    for name in whole:
        change(tmp_path / name, UNPLUGGED[how])
    write(tmp_path, platform)
    assert tree(tmp_path) == whole


@pytest.mark.slow
def test_a_receipt_may_end_anywhere(tmp_path, package):
    write(tmp_path, "circuitpython")
    whole, receipt = tree(tmp_path), tmp_path / "stp16/bundle.txt"
    for length in range(len(whole["stp16/bundle.txt"])):
        receipt.write_bytes(whole["stp16/bundle.txt"][:length])
        write(tmp_path, "circuitpython")
        assert tree(tmp_path) == whole


def test_a_bundle_replaces_the_source_that_mip_installed(tmp_path, package):
    shutil.copytree(board_files.PACKAGE, tmp_path / "stp16")
    assert set(write(tmp_path, "micropython")) == {"__init__.mpy", "driver.mpy"}


def test_every_real_edit_is_kept_and_all_are_named_at_once(tmp_path, package, capsys):
    edits = {
        "added.py": lambda data: data + b"mine = 1\n",
        "changed.py": lambda data: data.replace(b"7", b"8").replace(b"\n", b"\r\n"),
        "dropped.py": lambda data: b"mine = 1\n" + data,
        "shortened.py": lambda data: data[: data.index(b"old150")],
    }
    sources = {name: package(name, OLD) for name in edits}
    write(tmp_path, "circuitpython")
    for name, edit in edits.items():
        change(tmp_path / "stp16" / name, edit)
    sources["dropped.py"].unlink()
    change(tmp_path / "stp16/driver.py", UNPLUGGED["empty"])
    assert f", {', '.join(edits)} were edited" in refusal(capsys, tmp_path, "circuitpython")


def test_a_computers_litter_changes_nothing(tmp_path, package):
    package("matrix/text/__init__.py")
    package("selftest/__init__.py")
    littered, clean = tmp_path / "littered", tmp_path / "clean"
    write(littered, "circuitpython")
    for folder in ("matrix", "matrix/text", "selftest", "left/over"):
        for name in (".DS_Store", "._.DS_Store", "Thumbs.db", "__pycache__/a.pyc", "._a.py"):
            path = littered / "stp16" / folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(b"\0\5\26\7")
    (littered / "stp16/._driver.py").write_bytes(b"\0\5\26\7")
    for folder in (littered, clean):
        write(folder, "circuitpython", "--core", "--without", "selftest")
    assert tree(littered) == tree(clean)
    assert [path for path in (littered / "stp16").iterdir() if path.is_dir()] == []


def test_a_leftover_folder_may_not_hide_a_module(tmp_path, package, capsys):
    (tmp_path / "stp16/driver").mkdir(parents=True)
    (tmp_path / "stp16/driver/notes.txt").write_text("mine")
    assert "driver/notes.txt was edited" in refusal(capsys, tmp_path, "circuitpython")
