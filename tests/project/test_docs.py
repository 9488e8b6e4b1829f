"""The Python in the README and the docs runs, and their links lead somewhere.

A page's blocks run in order in one namespace. A line such as `<!-- on: raspberry-pi -->` before a
block puts it on that board, which is wired as its page under boards/ says.
"""

import contextlib
import re
import textwrap
from urllib.parse import unquote

import pytest

from rigs.boards import BOARDS, ROOT, become
from rigs.micropython import run_wasm
from stp16.sim import Chain

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("boards/*/*.md"))]
on_each_page = pytest.mark.parametrize(
    "page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix()
)
FENCE = re.compile(r"^(?:\s*<!-- on: (\S+) -->\n+)? *```(\w*)[^\n]*\n(.*?)^ *```", re.M | re.S)
LINK = re.compile(r"""\]\(<?([^)\s>]+)|(?:src|href)="([^"]+)"|^\[[^\]]+\]: (\S+)""", re.M)
# Only MicroPython itself has framebuf, so a block that needs it runs there, alone.
ON_MICROPYTHON = """
from stp16.sim import Chain
chain = Chain(%d)
sys.modules["machine"] = chain.board.machine
exec(%r)
assert not chain.violations, chain.violations
"""


def python_blocks(page):
    """(board or None, source), padded so that a traceback has the page's line numbers."""
    text = page.read_text("utf-8")
    return [
        (
            block[1] and block[1].replace("-", "_"),
            "\n" * text.count("\n", 0, block.start(3)) + textwrap.dedent(block[3]),
        )
        for block in FENCE.finditer(text)
        if block[2] in ("python", "py")
    ]


def run_page(page):
    """Blocks on one board share it and its chain, which is as long as the first of them says."""
    names = {"__name__": "__main__"}
    current = None
    with contextlib.ExitStack() as platform:
        for board, source in python_blocks(page):
            declared = re.search(r"chips=(\d+)", source)
            chips = int(declared[1]) if declared else 1
            if board == "pico_micropython" and re.search(r"^(import|from) framebuf", source, re.M):
                run_wasm(ON_MICROPYTHON % (chips, source))
                continue
            # A block that makes a driver is a program of its own, on a board that has just booted.
            if board != current or (board and "STP16(" in source):
                platform.close()
                current = board
                if board:
                    assert board in BOARDS, f"no board is named {board}"
                    platform.enter_context(become(board, Chain(chips)))
            exec(compile(source, str(page), "exec"), names)


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    broken = []
    for match in LINK.finditer(re.sub(r"`[^`\n]*`", "", prose(page))):
        link = match[match.lastindex]
        if not re.match(r"\w+:", link):
            path, _, anchor = unquote(link).partition("#")
            target = page.parent / path if path else page
            checkable = anchor and target.suffix == ".md"
            if not target.exists() or (checkable and anchor not in anchors(target)):
                broken.append(link)
    return broken


@pytest.mark.sampled(1)
@pytest.mark.parametrize(
    "page", [page for page in PAGES if python_blocks(page)], ids=lambda page: page.name
)
def test_the_python_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # some blocks write files
    run_page(page)


@on_each_page
def test_links_and_images_resolve(page):
    assert broken_links(page) == []


def test_a_bad_block_and_bad_links_are_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# A `b()` c\n[1](#a-b-c) [2](#d) ![3](no.png) [4](page.md) `[5](code)`\n"
        "```python\nn = 0\n```\n<!-- on: pico-micropython -->\n"
        "```python\nfrom machine import Pin\nPin(2).value() / n\n```\n"
    )
    assert broken_links(page) == ["#d", "no.png"]
    with pytest.raises(ZeroDivisionError) as failure:
        run_page(page)
    assert failure.traceback[-1].lineno + 1 == 9
