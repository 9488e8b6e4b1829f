"""`stp16 bundle` writes where the user meant, and never to a place that no board will read."""

import os
from pathlib import Path

import pytest

from rigs.bundles import refusal, tree, write
from rigs.inside import main
from stp16.host import destination

BUNDLE = {"stp16/__init__.py", "stp16/driver.py", "stp16/bundle.txt"}


@pytest.fixture(autouse=True)
def mount(tmp_path, monkeypatch, package):
    """A computer inside tmp_path, and the way to mount a drive on it."""
    mounted = set()
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.delenv("UNSET", raising=False)
    monkeypatch.setattr(destination, "_ONLY_FOR_DRIVES", [tmp_path / "media"])
    monkeypatch.setattr(destination, "_ALSO_FOR_DRIVES", [tmp_path / "mnt"])
    monkeypatch.setattr(os.path, "ismount", lambda path: Path(path) in mounted)

    def mount(name, *files):
        drive = tmp_path / name
        drive.mkdir(parents=True)
        mounted.add(drive)
        for file in files:
            (drive / file).touch()
        return drive

    return mount


def refused(capsys, typed, platform="circuitpython"):
    before = set(Path().rglob("*"))
    assert main(["bundle", platform, typed]) == 2
    assert set(Path().rglob("*")) == before
    return capsys.readouterr().err


@pytest.mark.parametrize(
    ("drive", "platform"),
    [
        ("CIRCUITPY", "circuitpython"),
        ("CIRCUITPY 1", "circuitpython"),
        ("PYBFLASH", "micropython"),
        ("media/me/MY SIGN", "circuitpython"),
        ("mnt/e", "micropython"),
    ],
)
def test_a_drive_that_is_not_mounted_is_not_made_up(mount, capsys, drive, platform):
    assert "is not mounted" in refused(capsys, drive + "/lib", platform)
    assert write(mount(drive) / "lib", platform)


@pytest.mark.parametrize("left", ["media/me/CIRCUITPY/lib", "mnt/CIRCUITPY/lib", "mnt/e"])
def test_a_mount_point_without_its_drive_is_no_drive(capsys, left):
    Path(left).mkdir(parents=True)
    assert "is not mounted" in refused(capsys, left)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("build/lib", "build/lib"),
        ("~/x", "home/x"),
        ("$HOME/x", "home/x"),
        ("lib/stp16", "lib"),
        ("~/lib/stp16/", "home/lib"),
        ("projects/stp16", "projects/stp16"),
    ],
)
def test_a_folder_means_what_its_user_meant(tmp_path, typed, meant):
    for _ in range(2):
        assert main(["bundle", "circuitpython", typed]) == 0
        assert set(tree(tmp_path)) == {f"{meant}/{name}" for name in BUNDLE}


def test_a_bundle_can_be_updated_from_inside(tmp_path, monkeypatch):
    write(tmp_path, "micropython")
    monkeypatch.chdir("stp16")
    assert main(["bundle", "circuitpython", "."]) == 0
    assert set(tree(tmp_path)) == BUNDLE


def test_a_bundle_that_a_release_put_one_folder_too_deep_is_removed(tmp_path):
    write(tmp_path / "old", "circuitpython")
    Path("lib").mkdir()
    Path("old").rename("lib/stp16")
    assert main(["bundle", "circuitpython", "lib/stp16"]) == 0
    assert set(tree("lib")) == BUNDLE


@pytest.mark.skipif(os.name == "nt", reason="Windows understands some of these")
@pytest.mark.parametrize(
    ("typed", "remedy"),
    [
        ("$UNSET/lib", "write the path out"),
        ("%USERPROFILE%/lib", "write the path out"),
        ("~no such user/lib", "write the path out"),
        (":lib", "mpremote cp"),
        ("E:\\lib", "for Windows"),
    ],
)
def test_a_path_for_another_program_is_not_made_into_a_folder(capsys, typed, remedy):
    assert remedy in refused(capsys, typed)


def test_a_bootloader_takes_no_bundle(mount, capsys):
    mount("media/me/RPI-RP2", "INFO_UF2.TXT")
    assert "reset the board" in refused(capsys, "media/me/RPI-RP2/lib", "micropython")


def test_a_board_takes_only_its_own_platforms_bundle(mount, capsys):
    mount("media/me/SIGN", "boot_out.txt")
    assert "runs circuitpython" in refused(capsys, "media/me/SIGN/lib", "micropython")


def test_on_a_board_only_a_folder_that_it_searches_is_made(mount, capsys):
    drive = mount("CIRCUITPY")
    assert "would not look in" in refused(capsys, "CIRCUITPY/libs")
    (drive / "libs").mkdir()
    write(drive / "libs", "circuitpython")
    assert "belongs in the board's lib/" in capsys.readouterr().out
    write(drive / "lib", "circuitpython")
    assert "belongs" not in capsys.readouterr().out


def test_an_older_copy_that_the_board_would_find_first_is_named(mount, capsys):
    drive = mount("CIRCUITPY")
    write(drive, "circuitpython")
    assert f"would import {drive / 'stp16'}" in refusal(capsys, drive / "lib", "circuitpython")
