"""`stp16 bundle`: the board code of one platform, in a folder ready to copy."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from .board_files import OPTIONAL, PACKAGE, PLATFORMS, board_files
from .destination import destination
from .update import flush, replace_bundle
from .words import regroup

_MACHINE_CODE = re.compile(rb"^\s*@micropython\.(viper|native)", re.MULTILINE)
_ADAFRUIT_MPY_CROSS = (
    "https://adafruit-circuit-python.s3.amazonaws.com/index.html?prefix=bin/mpy-cross/"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("platform", choices=PLATFORMS, type=str.lower)
    parser.add_argument("folder", help="stp16/ is written inside it, as in a lib/")
    parser.add_argument("--core", action="store_true", help="leave out the displays")
    parser.add_argument(
        "--without",
        action="append",
        default=[],
        metavar="NAME",
        help=f"leave out one of {', '.join(OPTIONAL)}; repeat it for more",
    )
    parser.add_argument("--simulator", action="store_true", help="add stp16.sim")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--source", action="store_true", help="write .py files, not .mpy")
    form.add_argument(
        "--mpy-cross", metavar="PATH", help="the compiler; CircuitPython needs Adafruit's"
    )
    parser.add_argument(
        "--arch", help="the board's CPU, such as armv6m: also compile the viper modules"
    )


def as_typed(words: list[str]) -> list[str]:
    """Several names may follow one --without."""

    def continues(flag: str, value: str, word: str) -> bool:
        return flag == "--without" and (value.endswith(",") or word.lower().strip(",") in OPTIONAL)

    return regroup(words, ("--without", "--mpy-cross", "--arch"), continues)


def run(arguments: argparse.Namespace) -> None:
    without = _left_out(arguments.without)
    target, on_board = destination(arguments.folder, arguments.platform)
    compiler = _compiler(arguments)
    if arguments.arch and not compiler:
        raise ValueError("--arch applies only to .mpy files: drop it, or give --mpy-cross")
    names = board_files(
        arguments.platform, core=arguments.core, sim=arguments.simulator, without=without
    )
    sources = {name: (PACKAGE / name).read_bytes() for name in names}
    sources |= {OPTIONAL[name].stand_in: _stand_in(name) for name in without}
    files = {}
    for name, source in sorted(sources.items()):
        if compiler and (arguments.arch or not _MACHINE_CODE.search(source)):
            code = _compile(compiler, name, source, arguments.arch)
            _check_format(code, arguments.platform)
            files[name.removesuffix(".py") + ".mpy"] = code
        else:
            files[name] = source
    replace_bundle(target, files)
    if on_board:
        flush(target, files)
    size = sum(map(len, files.values()))
    advice = "" if on_board else ": it belongs in the board's lib/"
    print(f"Wrote {len(files)} files, {size:,} bytes, to {target}{advice}")


def _left_out(values: list[str]) -> list[str]:
    names = [name for value in values for name in re.findall(r"[^\s,]+", value.lower()) or [""]]
    for name in names:
        if name not in OPTIONAL:
            raise ValueError(f"--without does not know {name!r}: use {', '.join(OPTIONAL)}")
    return names


def _stand_in(name: str) -> bytes:
    """A module in the place of a feature, so that no other program pays for the explanation."""
    reason = f"{name} was left out of this bundle: make one with no --without {name}"
    return f'raise ImportError("{reason}")\n'.encode()


def _compiler(arguments: argparse.Namespace) -> list[str] | None:
    if arguments.mpy_cross:
        return [arguments.mpy_cross]
    if arguments.source or arguments.platform == "circuitpython":
        return None
    try:
        import mpy_cross
    except ImportError:
        raise ValueError(
            "mpy-cross is not installed: pip install mpy-cross, or pass --source"
        ) from None
    if os.access(mpy_cross.mpy_cross, os.X_OK):  # its wrapper takes ten times as long for a file
        return [mpy_cross.mpy_cross]
    return [sys.executable, "-m", "mpy_cross"]


def _compile(compiler: list[str], name: str, source: bytes, arch: str | None) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        given, output = Path(scratch, "module.py"), Path(scratch, "module.mpy")
        given.write_bytes(source)
        # A board keeps each module's name anyway. A path for tracebacks would be one name more.
        module = f"stp16/{name}".removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        options = ["-o", str(output), "-s", module] + ([f"-march={arch}"] if arch else [])
        try:
            result = subprocess.run(
                [*compiler, *options, str(given)],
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
