"""Puts a bundle in the place of the last one, and never overwrites what the user wrote."""

import os
import shutil
from pathlib import Path

from . import board_files
from .receipt import RECEIPT, UNWRITTEN, as_text, digest, read_receipt, receipt_for

_SECTOR = 512  # an unplugged drive keeps a whole number of these
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini", "__pycache__")


def replace_bundle(target: Path, files: dict[str, bytes]) -> None:
    """Any file that is not the last bundle's is kept, or stops this before it changes anything."""
    if (target / "host/bundle.py").exists():
        raise ValueError(f"{target} is the library itself, and not a bundle: choose another folder")
    old, in_the_way = _sort_out(target, files)
    if in_the_way:
        raise ValueError(
            f"in {target}, {', '.join(in_the_way)} {'were' if in_the_way[1:] else 'was'} edited, "
            "or not written by stp16 bundle: move away what you want to keep and delete the rest, "
            "or choose another folder"
        )
    inner = target / "stp16"  # releases up to 1.2.0 wrote there when they were given lib/stp16
    if (inner / RECEIPT).is_file():
        stray, edited = _sort_out(inner, {})
        old += [] if edited else [*stray, inner / RECEIPT]
    target.mkdir(parents=True, exist_ok=True)
    for path in old:
        path.unlink()
        path.with_name("._" + path.name).unlink(missing_ok=True)
    _remove_empty_folders(target)
    for name, data in {RECEIPT: receipt_for(files), **files}.items():
        path = target / name
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            path.write_bytes(data)
        except BaseException:  # on a full drive; half a file would pass for an edited one
            path.unlink(missing_ok=True)
            raise


def flush(target: Path, files: dict[str, bytes]) -> None:
    """The system may keep a write in memory long after the user has pulled the cable."""
    for name in (RECEIPT, *files):
        with open(target / name, "r+b") as file:
            os.fsync(file.fileno())


def _sort_out(target: Path, files: dict[str, bytes]) -> tuple[list[Path], list[str]]:
    """The files that a bundle wrote, and the names of the user's that are in this one's way."""
    digests, receipt_is_ours = read_receipt(target / RECEIPT)
    modules = {Path(name).with_suffix("") for name in files}
    old, in_the_way = [], [] if receipt_is_ours else [RECEIPT]
    for path in sorted(target.rglob("*")):
        if path.is_dir() or any(map(_is_litter, path.relative_to(target).parts)):
            continue
        relative = path.relative_to(target)
        name, is_code = relative.as_posix(), path.suffix in (".py", ".mpy")
        # A board imports a folder before a .py of its name, and that before an .mpy.
        clashes = (is_code and relative.with_suffix("") in modules) or not modules.isdisjoint(
            relative.parents
        )
        if is_code and (clashes or name in digests) and _is_unedited(path, name, digests, files):
            old.append(path)
        elif clashes or (is_code and name in digests):  # or an edit would silently do nothing
            in_the_way.append(name)
    return old, in_the_way


def _is_unedited(path: Path, name: str, digests: dict[str, str], files: dict[str, bytes]) -> bool:
    """Whether it is as some bundle wrote it, but for what an editor or a pulled cable does."""
    data, source = path.read_bytes(), board_files.PACKAGE / name
    # Today's own file is no edit either, even if the receipt is lost.
    today = files.get(name) or (source.read_bytes() if source.is_file() else b"")
    forms = [data]
    if path.suffix == ".py":
        text = (as_text(data).rstrip() + "\n").encode()
        forms += [text, text.replace(b"\n", b"\r\n")]
    if not {digests.get(name), digest(today)}.isdisjoint(map(digest, forms)):
        return True
    written = data.rstrip(UNWRITTEN)
    # A user who deletes the rest of a file does so at the end of a line.
    at_line_end = path.suffix == ".py" and b"\n" in today[len(data) - 1 : len(data) + 1]
    was_cut = written != data or len(data) % _SECTOR == 0 or not at_line_end
    return not as_text(data).strip() or (was_cut and today.startswith(written))


def _is_litter(name: str) -> bool:
    """What a computer leaves in any folder that it has opened."""
    return name in _LITTER or name.startswith("._")


def _remove_empty_folders(target: Path) -> None:
    """An empty folder would still import, as a package, and hide a module of its name."""
    for folder in sorted(target.rglob("*"), reverse=True):  # the deepest first
        is_real = folder.is_dir() and not folder.is_symlink()
        if is_real and all(_is_litter(path.name) for path in folder.iterdir()):
            shutil.rmtree(folder)
