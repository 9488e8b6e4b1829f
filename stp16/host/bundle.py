"""`stp16 bundle`: the board code of one platform, in a folder ready to copy."""

import argparse
import hashlib
import importlib.util
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from .board_files import PACKAGE, PLATFORMS, board_files

# Lists what a bundle wrote, so that the next one can tell its files from the user's.
_RECEIPT = "bundle.txt"
_MACHINE_CODE = re.compile(rb"^\s*@micropython\.(viper|native)", re.MULTILINE)
_ADAFRUIT_MPY_CROSS = (
    "https://adafruit-circuit-python.s3.amazonaws.com/index.html?prefix=bin/mpy-cross/"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("platform", choices=PLATFORMS, type=str.lower)
    parser.add_argument("folder", type=Path, help="stp16/ is written inside it, as in a lib/")
    parser.add_argument("--core", action="store_true", help="leave out the displays")
    parser.add_argument("--simulator", action="store_true", help="add stp16.sim")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--source", action="store_true", help="write .py files, not .mpy")
    form.add_argument(
        "--mpy-cross", metavar="PATH", help="the compiler; CircuitPython needs Adafruit's"
    )
    parser.add_argument(
        "--arch", help="the board's CPU, such as armv6m: also compile the viper modules"
    )


def run(arguments: argparse.Namespace) -> None:
    places = (arguments.folder, *arguments.folder.parents)
    drive = next((place for place in places if place.name == "CIRCUITPY"), None)
    if drive and not drive.is_dir():
        raise ValueError(f"{drive} is not mounted: plug the board in, or correct the path")
    compiler = _compiler(arguments)
    if arguments.arch and not compiler:
        raise ValueError("--arch applies only to .mpy files: drop it, or give --mpy-cross")
    files = {}
    for name in board_files(arguments.platform, core=arguments.core, sim=arguments.simulator):
        source = (PACKAGE / name).read_bytes()
        if compiler and (arguments.arch or not _MACHINE_CODE.search(source)):
            code = _compile(compiler, name, arguments.arch)
            _check_format(code, arguments.platform)
            files[name.removesuffix(".py") + ".mpy"] = code
        else:
            files[name] = source
    target = arguments.folder / "stp16"
    _write(target, files)
    size = sum(map(len, files.values()))
    copied = drive and arguments.folder == drive / "lib"
    advice = "" if copied else ": it belongs in the board's lib/"
    print(f"Wrote {len(files)} files, {size:,} bytes, to {target}{advice}")


def _compiler(arguments: argparse.Namespace) -> list[str] | None:
    if arguments.mpy_cross:
        return [arguments.mpy_cross]
    if arguments.source or arguments.platform == "circuitpython":
        return None
    if not importlib.util.find_spec("mpy_cross"):
        raise ValueError("mpy-cross is not installed: pip install mpy-cross, or pass --source")
    return [sys.executable, "-m", "mpy_cross"]


def _compile(compiler: list[str], name: str, arch: str | None) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "module.mpy")
        # A board keeps each module's name anyway. A path for tracebacks would be one name more.
        module = f"stp16/{name}".removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        options = ["-o", str(output), "-s", module] + ([f"-march={arch}"] if arch else [])
        try:
            result = subprocess.run(
                [*compiler, *options, str(PACKAGE / name)],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
            )
        except OSError as error:
            raise ValueError(
                f"cannot run {compiler[0]} ({error.strerror}): give --mpy-cross the path of an "
                "executable mpy-cross"
            ) from None
        if result.returncode == 0 and output.exists():
            return output.read_bytes()
    said = (result.stdout + result.stderr).strip()
    if arch and "usage" in said:
        raise ValueError(f"mpy-cross does not know --arch {arch}: `mpy-cross --help` lists them")
    reason = said.splitlines()[-1] if said else "no output"
    raise ValueError(f"mpy-cross failed on stp16/{name} ({reason}): update it, or pass --source")


def _check_format(code: bytes, platform: str) -> None:
    """The first byte of an .mpy file names the firmware that loads it."""
    if platform == "circuitpython" and code[:1] != b"C":
        raise ValueError(
            "CircuitPython rejects the files of this mpy-cross, as it does those of PyPI's: drop "
            f"--mpy-cross to get .py files, or use Adafruit's from {_ADAFRUIT_MPY_CROSS}"
        )
    if platform == "micropython" and code[:1] != b"M":
        raise ValueError(
            "MicroPython rejects the files of this mpy-cross: drop --mpy-cross to use PyPI's"
        )


def _entry(name: str, data: bytes) -> str:
    return f"{hashlib.sha256(data).hexdigest()[:12]} {name}\n"


def _write(target: Path, files: dict[str, bytes]) -> None:
    """Replace the last bundle in `target`. Any other file is kept, or stops this at the start."""
    receipt = target / _RECEIPT
    entries = receipt.read_text("utf-8", "replace").splitlines(True) if receipt.exists() else []
    modules = {Path(name).with_suffix("") for name in files}
    old = []
    for path in sorted(target.rglob("*"), key=lambda path: (path != receipt, path)):
        name = path.relative_to(target)
        if path == receipt:
            in_the_way = not all(re.fullmatch(r"[0-9a-f]{12} .+\n", line) for line in entries)
        elif path.suffix not in (".py", ".mpy"):
            continue
        elif path.is_file() and _entry(name.as_posix(), path.read_bytes()) in entries:
            old.append(path)
            continue
        else:  # a .py is imported in preference to an .mpy, so either form is in the way
            in_the_way = name.with_suffix("") in modules
        if in_the_way:
            raise ValueError(
                f"{path} was edited, or not written by stp16 bundle: move it away, or choose "
                "another folder"
            )
    target.mkdir(parents=True, exist_ok=True)
    for path in old:
        path.unlink()
    folders = {folder for path in old for folder in path.parents if target in folder.parents}
    for folder in sorted(folders, reverse=True):  # the deepest first
        if not any(folder.iterdir()):  # an empty folder would still import, as a package
            folder.rmdir()
    receipt.write_text("".join(_entry(*file) for file in files.items()), "utf-8")
    for relative, data in files.items():
        path = target / relative
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            path.write_bytes(data)
        except BaseException:  # on a full drive; half a file would pass for an edited one
            path.unlink(missing_ok=True)
            raise
