"""What a recording needs before its run starts: an optional package and a place for its file."""

import os
from pathlib import Path

from .. import UnsupportedError


def prepare(path: str | os.PathLike[str], *suffixes: str) -> Path:
    """Raise unless a file of one of these kinds can be written there. It creates nothing."""
    file = Path(path).expanduser()
    suffix = file.suffix.lower()
    if suffix not in suffixes:
        raise ValueError(f"cannot write {str(path)!r}: end the name in {' or '.join(suffixes)}")
    try:
        if suffix == ".vcd":
            import vcd.writer  # noqa: F401
        else:
            import PIL.Image  # noqa: F401
    except ImportError:
        package, extra = ("pyvcd", "vcd") if suffix == ".vcd" else ("pillow", "images")
        raise UnsupportedError(
            f"a {suffix} file needs {package}: run `pip install {package}`, "
            f'or `pip install ".[{extra}]"` in the checkout'
        ) from None
    if not file.parent.is_dir():
        raise ValueError(f"there is no folder {str(file.parent)!r}: make it, or choose another")
    if file.is_dir() or not os.access(file if file.exists() else file.parent, os.W_OK):
        raise ValueError(f"cannot write {str(path)!r}: choose another name or folder")
    return file
