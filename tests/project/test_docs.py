"""The Python in the README and the docs runs and stays lit, and their links lead somewhere.

A page's blocks run in order in one namespace. A line such as `<!-- on: raspberry-pi -->` before a
block puts it on that board, which is wired as its page under boards/ says.
"""

import contextlib
import re
import textwrap
from unittest import mock
from urllib.parse import unquote

import pytest

from rigs.boards import BOARDS, ROOT, become
from rigs.inside import Meter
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
sys.modules["time"] = chain.board.time
sys.modules["machine"] = chain.board.machine
exec(%r)
assert not chain.violations, chain.violations
assert max(chain.lit_ns()) > %d
"""
LIGHTS = re.compile(
    r"\.(start|show|scroll|write|fill|on|blink|refresh|print)\(|\.level = |(leds|lamps)\[.*\] ="
)
SEEN_NS = 250_000_000
BLINK_NS = 20_000_000  # the eye does not notice a shorter darkness


class Viewer:
    """For how long any simulated chain has looked lit."""

    def __init__(self):
        self.seen_ns = 0
        self._last = {}  # for each clock: when its LEDs last changed, and whether any is lit

    def note(self, clock, lit):
        then, was_lit = self._last.get(clock, (-BLINK_NS, False))
        if was_lit or (lit and clock.ns - then < BLINK_NS):
            self.seen_ns += clock.ns - then
        if lit or was_lit or clock not in self._last:
            self._last[clock] = clock.ns, lit

    @contextlib.contextmanager
    def watching(self):
        def set_and_note(meter, mask, original=Meter.set):
            if meter is circuits.setdefault(meter._clock, meter):  # the chain's, not a panel's
                self.note(meter._clock, bool(mask))
            original(meter, mask)

        circuits = {}
        with mock.patch.object(Meter, "set", set_and_note):
            yield

    def look_on(self):
        """A block that has not ended its driver leaves the LEDs to be seen afterwards."""
        for clock in list(self._last):
            if self.seen_ns < SEEN_NS and clock.ns - self._last[clock][0] < 10 * SEEN_NS:
                clock.advance(1.2 * SEEN_NS)
                self.note(clock, self._last[clock][1])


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
    viewer = Viewer()
    with contextlib.ExitStack() as platform, viewer.watching():
        for board, source in python_blocks(page):
            declared = re.search(r"chips=(\d+)", source)
            chips = int(declared[1]) if declared else 1
            if board == "pico_micropython" and re.search(r"^(import|from) framebuf", source, re.M):
                run_wasm(ON_MICROPYTHON % (chips, source, SEEN_NS))
                continue
            # A block that makes a driver is a program of its own, on a board that has just booted.
            if board != current or (board and "STP16(" in source):
                platform.close()
                current = board
                if board:
                    assert board in BOARDS, f"no board is named {board}"
                    rewired = {"oe": 18} if "PWMOut(board.D18" in source else {}  # as its page says
                    platform.enter_context(become(board, Chain(chips), **rewired))
            viewer.seen_ns = 0
            exec(compile(source, str(page), "exec"), names)
            if LIGHTS.search(source):
                viewer.look_on()
                line = len(source) - len(source.lstrip("\n"))
                assert viewer.seen_ns >= SEEN_NS, f"nobody would see the block at line {line}"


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


@pytest.mark.parametrize("call", ["leds[0] = True", "Matrix(leds, 2, 1, bits=2).start()"])
def test_a_block_that_ends_before_it_is_seen_is_noticed(tmp_path, call):
    page = tmp_path / "page.md"
    page.write_text(
        "```python\nfrom stp16 import STP16, Matrix\nfrom stp16.sim import Chain\n"
        f"with STP16(**Chain().pins()) as leds:\n    {call}\n```\n"
    )
    with pytest.raises(AssertionError, match="nobody would see the block at line 1"):
        run_page(page)
