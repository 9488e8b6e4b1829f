"""`stp16 demo`: the driver at work on a simulated matrix."""

import argparse
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, nullcontext

from .demo_scenes import CHIPS, HEIGHT, PART, WIDTH, Stage, Step
from .picture import Picture
from .recording import prepare
from .terminal import Terminal
from .waveform import record_vcd
from .words import decoded, regroup

_KINDS = {
    "open": "open",
    "short": "short",
    "ground": "short to ground",
    "supply": "short to supply",
}
_DEFAULT_FAULTS = ("5,2", "18,5,short", "27,1")
_BEGINS_A_FAULT = re.compile(r"\(?\d\d?,(\d\d?(\D|$)|$)")  # and 1,000 is a word of the text
_FAULT = re.compile(r"\(?(-?\d{1,9}),(-?\d{1,9})\)?(?:[,: ]?([a-z][a-z ]*))?\)?(?:[,; ]+|$)")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = 'example: stp16 demo "Hi there" --fault 3,4 --fault 20,1,ground --gif hi.gif'
    parser.add_argument("text", nargs="*", metavar="TEXT", help="what to scroll")
    parser.add_argument(
        "--fault",
        action="append",
        metavar="X,Y[,KIND]",
        help=f"break this LED of the {WIDTH}x{HEIGHT}; KIND is open (the default), short, ground "
        "or supply. Name several, or give `none` (default: three broken LEDs)",
    )
    parser.add_argument("--gif", metavar="FILE.gif", help="write the animation (needs Pillow)")
    parser.add_argument("--png", metavar="FILE.png", help="write the still frames (needs Pillow)")
    parser.add_argument("--vcd", metavar="FILE.vcd", help="write the wires (needs pyvcd)")


def as_typed(words: list[str]) -> list[str]:
    """The text may lie on both sides of a flag, and --fault may take several words."""

    def continues(flag: str, value: str, word: str) -> bool:
        return flag == "--fault" and bool(
            value.endswith((",", ";", "short to"))
            or word.startswith((",", ";"))
            or (value.endswith("short") and word == "to")
            or (value[-1:] in "0123456789)" and word in ("short", "ground", "supply"))
            or _BEGINS_A_FAULT.match(word)
        )

    return regroup(words, ("--fault", "--gif", "--png", "--vcd"), continues)


def run(arguments: argparse.Namespace) -> None:
    text = " ".join(decoded(" ".join(arguments.text or ["Hello, STP16"])).split())
    if not text:
        raise ValueError("TEXT is blank: give something to scroll, or leave it out")
    faults = [fault for value in arguments.fault or _DEFAULT_FAULTS for fault in _faults_in(value)]
    files = {
        kind: prepare(path, "." + kind)
        for kind in ("gif", "png", "vcd")
        if (path := getattr(arguments, kind)) is not None
    }

    terminal = Terminal(sys.stdout, HEIGHT)
    terminal.say(f"The driver on a simulated {WIDTH}x{HEIGHT} matrix with {CHIPS} x {PART}.")
    terminal.say("What you see is the light from the simulated LEDs.")
    print()
    stage = Stage(faults)
    steps = list(stage.steps(text))
    with record_vcd(stage.panel, files["vcd"]) if "vcd" in files else nullcontext(), closing(stage):
        if terminal.animates:
            with terminal.animation():
                played = list(_animate(stage, steps, terminal, keep_all=bool(files)))
        else:
            wanted = [step for step in steps if step.still or files.keys() - {"png"}]
            played = list(_print_stills(stage, wanted, terminal))
    terminal.say(_findings(stage.found))

    if files.keys() - {"vcd"}:
        from .painter import save_gif, save_png

        if "gif" in files:
            save_gif([picture for _, picture in played], files["gif"])
        if "png" in files:
            save_png([picture for step, picture in played if step.still], files["png"])
    if files:
        terminal.say("Wrote the " + " and the ".join(kind.upper() for kind in files) + ".")


def _faults_in(text: str) -> list[tuple[int, int, str]]:
    tidy = re.sub(r" ?([,:;]) ?|(\() | (\))", r"\1\2\3", " ".join(text.lower().split()))
    if tidy == "none":
        return []
    if not tidy or _FAULT.sub("", tidy):
        raise ValueError(f"--fault {text!r} is not a fault: give X,Y or X,Y,KIND, as in 3,4,short")
    return [_read_fault(match, text) for match in _FAULT.finditer(tidy)]


def _read_fault(match: re.Match[str], text: str) -> tuple[int, int, str]:
    x, y, kind = int(match[1]), int(match[2]), (match[3] or "open").replace(" ", "")
    if not (0 <= x < WIDTH and 0 <= y < HEIGHT):
        raise ValueError(
            f"--fault {text!r} is off the matrix: use X from 0 to {WIDTH - 1} "
            f"and Y from 0 to {HEIGHT - 1}"
        )
    kind = kind.removeprefix("shortto")
    if kind not in _KINDS:
        raise ValueError(f"--fault {text!r} is of an unknown kind: use {', '.join(_KINDS)}")
    return x, y, _KINDS[kind]


def _animate(
    stage: Stage, steps: list[Step], terminal: Terminal, keep_all: bool
) -> Iterator[tuple[Step, Picture]]:
    """Keep to the wall clock: a slow computer leaves frames out, unless a file needs them all."""
    due = time.monotonic()
    for step in steps:
        due += step.seconds
        late = time.monotonic() > due
        if late and not (step.still or keep_all):
            continue
        picture = stage.play(step)
        if step.still or not late:
            terminal.draw(picture)
        yield step, picture
        if step is not steps[-1]:  # the last one stays on the screen anyway
            time.sleep(max(0, due - time.monotonic()))


def _print_stills(
    stage: Stage, steps: Iterable[Step], terminal: Terminal
) -> Iterator[tuple[Step, Picture]]:
    for step in steps:
        picture = stage.play(step)
        if step.still:
            terminal.print(picture)
        yield step, picture


def _findings(found: list[tuple[int, int]]) -> str:
    if not found:
        return "Detection found no faulty LED."
    places = " ".join(f"({x},{y})" for x, y in found)
    return f"Detection found {len(found)} faulty LED{'s' * (len(found) > 1)}, marked X: {places}"
