"""bundle.txt lists what a bundle wrote, so that the next one can tell its files from the user's.

In version 1, each line has the first 12 hex digits of a file's SHA-256, a space, and its path.
"""

import codecs
import hashlib
import re
from pathlib import Path

RECEIPT = "bundle.txt"
UNWRITTEN = b"\0\xff"  # what a drive holds where a write never arrived
_ENTRY = re.compile(r"([0-9a-f]{12})\s+(.+)", re.IGNORECASE)
_CUT_SHORT = re.compile(r"[0-9a-f]{1,12}")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def receipt_for(files: dict[str, bytes]) -> bytes:
    return "".join(f"{digest(data)} {name}\n" for name, data in files.items()).encode()


def read_receipt(path: Path) -> tuple[dict[str, str], bool]:
    """Each file's digest by its name, and whether the receipt holds nothing else."""
    lines = as_text(path.read_bytes()).split("\n") if path.is_file() else []
    lines = [line.strip() for line in lines if line.strip()]
    if lines and _CUT_SHORT.fullmatch(lines[-1]):
        lines.pop()
    entries = [_ENTRY.fullmatch(line) for line in lines]
    return {entry[2]: entry[1].lower() for entry in entries if entry}, all(entries)


def as_text(data: bytes) -> str:
    """Without what an editor changes by itself: the encoding, its mark, and the line ends."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    else:
        text = data.rstrip(UNWRITTEN).decode("utf-8-sig", "replace")
    return re.sub(r"\r+\n|\r", "\n", text).removesuffix("\x1a")
