"""Where a bundle goes: the folder that the user meant, if a board can read it there."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from .receipt import RECEIPT

# What a firmware calls its drive, and a file that it keeps there, since a drive can be renamed.
_DRIVES = {
    "circuitpython": ("CIRCUITPY", "boot_out.txt"),
    "micropython": ("PYBFLASH", "pybcdc.inf"),
}
_BOOTLOADERS_FILE = "INFO_UF2.TXT"
_ONLY_FOR_DRIVES = (Path("/media"), Path("/run/media"), Path("/Volumes"))
_ALSO_FOR_DRIVES = (Path("/mnt"), Path("/mnt/chromeos/removable"))


class Destination(NamedTuple):
    package: Path  # the folder stp16/ itself
    on_board: bool  # the board imports it from there, with no more copying


def destination(typed: str, platform: str) -> Destination:
    folder = _expanded(typed)
    if _is_the_package(folder):
        folder = folder.parent if folder.name else Path("..")
    real = folder.resolve()
    _check_mounted(real)
    drive = next((place for place in (real, *real.parents) if _firmware_of(place)), None)
    if drive and _firmware_of(drive) != platform:
        raise ValueError(
            f"{drive} is the drive of a board that runs {_firmware_of(drive)}: bundle for that"
        )
    in_lib = real.parent == drive and real.name.lower() == "lib"
    if drive and not (in_lib or real.is_dir()):
        raise ValueError(
            f"the board would not look in {folder}: use {drive / 'lib'}, or make the folder first "
            "if your program adds it to sys.path"
        )
    if in_lib and (hiding := real.parent / "stp16").is_dir():
        raise ValueError(f"the board would import {hiding}, and not this bundle: remove that copy")
    return Destination(folder / "stp16", in_lib or real == drive)


def _expanded(typed: str) -> Path:
    """Quotes keep a shell from expanding ~ and variables, and Windows has no ~ of its own."""
    text = os.path.expanduser(os.path.expandvars(typed))
    if os.path.exists(typed) and not typed.startswith("~"):
        return Path(typed)
    if unknown := re.search(r"^~[^/\\]*|\$\{?[A-Za-z_]\w*\}?|%[A-Za-z_]\w*%", text):
        raise ValueError(f"{unknown[0]} in {typed} stands for nothing here: write the path out")
    if text.startswith(":"):
        raise ValueError(
            f"only mpremote can write to {typed}: bundle into build/lib, then run "
            "`mpremote cp -r build/lib :`"
        )
    if re.match(r"[A-Za-z]:([/\\]|$)", text) and not Path(text).drive:
        raise ValueError(f"{typed} is a path for Windows: give the drive's path on this system")
    return Path(text)


def _is_the_package(folder: Path) -> bool:
    """As lib/stp16 is. Any other folder of that name may be a project, which is to hold one."""
    whole = Path(os.path.abspath(folder))
    return whole.name.lower() == "stp16" and (
        whole.parent.name.lower() == "lib"
        or bool(_firmware_of(whole.parent))
        or any((whole / name).is_file() for name in (RECEIPT, "__init__.py", "__init__.mpy"))
    )


def _firmware_of(place: Path) -> str | None:
    for platform, (label, file) in _DRIVES.items():
        # The system numbers a second drive of one name.
        if re.fullmatch(label + r" ?\d*", place.name) or (
            os.path.ismount(place) and (place / file).is_file()
        ):
            return platform
    return None


def _check_mounted(folder: Path) -> None:
    places = [*reversed(folder.parents), folder]
    for place in places:
        is_drive = _firmware_of(place) or place == place.parent or place.parent in _ALSO_FOR_DRIVES
        if is_drive and not place.is_dir():
            raise _not_mounted(place)
        if (place / _BOOTLOADERS_FILE).is_file():
            raise ValueError(
                f"{place} is a bootloader's drive, which takes only firmware: reset the board"
            )
    # A mount point can outlast its drive, as an ordinary folder.
    for root in (*_ONLY_FOR_DRIVES, *_ALSO_FOR_DRIVES):
        below = [place for place in places if root in place.parents]
        if below and not any(map(os.path.ismount, below)):
            is_for_a_board = any(map(_firmware_of, below))
            if root in _ONLY_FOR_DRIVES or is_for_a_board or not any(below[0].iterdir()):
                raise _not_mounted(next(filter(_firmware_of, below), folder))


def _not_mounted(place: Path) -> ValueError:
    return ValueError(f"{place} is not mounted: plug the board in, or correct the path")
