"""Draw detection.png from a simulated run: python docs/images/detection.py [FILE.png]"""

import sys
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from stp16 import STP16
from stp16.sim import Chain

PART = "STP16DPS05"
BROKEN = 5
WIRES = ("CLK", "SDI", "LE", "OE", "SDO")

LEFT, TOP, LANE, SWING = 70, 130, 62, 34
STEP, READ_STEP, PAUSE = 5, 13, 64  # pixels from one change to the next
PAUSE_NS = 5000
INK, FAINT, TRACE, FAULT = "#202428", "#68707a", "#0b57d0", "#c5221f"
BANDS = ("#ffffff", "#eef1f5")


@dataclass
class Moment:
    ns: int
    levels: dict[str, int]
    detecting: bool


def record() -> list[Moment]:
    """The wires after each change, during a detect() that finds the broken LED."""
    chain = Chain(part=PART)
    chain.break_led(BROKEN, "open")
    leds = STP16(**chain.pins(), part=PART)
    leds.detect()  # the first call also looks for the first bit
    moments: dict[int, Moment] = {}

    def note(_level: int) -> None:
        levels = {name: getattr(chain, name.lower()).level for name in WIRES}
        moments[chain.clock.ns] = Moment(chain.clock.ns, levels, chain.detecting[0])

    for name in WIRES:
        getattr(chain, name.lower()).watch(note)
    if leds.detect() != [BROKEN] or chain.violations:
        sys.exit("the run went wrong: there is nothing true to draw")
    return list(moments.values())


def edges(moments: list[Moment], wire: str, level: int) -> list[int]:
    pairs = enumerate(pairwise(moments), 1)
    return [at for at, (a, b) in pairs if a.levels[wire] != b.levels[wire] == level]


def find_phases(moments: list[Moment]) -> tuple[list[tuple[str, str, int]], list[int]]:
    """Each phase's name, note and first moment, then the end; and the read clocks."""
    rises, falls = edges(moments, "CLK", 1), edges(moments, "CLK", 0)

    def after(at: int, among: list[int], count: int = 1) -> int:
        return [other for other in among if other > at][count - 1]

    entered = next(at for at in rises if moments[at].detecting)
    enter = rises[rises.index(entered) - 4] - 1
    load = after(entered, falls)
    witness = after(load, edges(moments, "LE", 0))
    arm = after(load, edges(moments, "OE", 0))
    wait = after(arm, falls, 2)
    capture = after(wait, rises)
    read = after(capture, edges(moments, "OE", 1))
    blank = after(read, falls, 16)
    leave = after(blank, edges(moments, "LE", 0))
    phases = [
        ("Enter", "5 clocks", enter),
        ("Load", "16 ones, then LE", load),
        ("Witness", "16 clocks", witness),
        ("Arm", "2", arm),
        ("Wait", "", wait),
        ("Capture", "1", capture),
        ("Read", "16 clocks, OUT15 first", read),
        ("Blank", "16 zeros, then LE", blank),
        ("Leave", "5 clocks", leave),
        ("", "", after(leave, falls, 5) + 1),
    ]
    return phases, [at for at in rises if read < at < blank]


def draw(moments: list[Moment], file: Path) -> None:
    phases, reads = find_phases(moments)
    starts = {name: at for name, _, at in phases}
    first, last = phases[0][2], phases[-1][2]
    xs = {first: LEFT}
    pauses = []
    for at in range(first, last):
        gap_ns = moments[at + 1].ns - moments[at].ns
        if gap_ns >= PAUSE_NS:
            step = PAUSE
            pauses.append((xs[at] + step // 2, gap_ns))
        elif starts["Capture"] <= at < starts["Read"]:
            step = 38  # room for its name
        elif starts["Load"] <= at < starts["Arm"] or starts["Blank"] <= at < starts["Leave"]:
            step = STEP
        else:
            step = READ_STEP if starts["Read"] <= at < starts["Blank"] else 9
        xs[at + 1] = xs[at] + step

    bottom = TOP + LANE * len(WIRES) + 14
    image = Image.new("RGB", (xs[last] + 20, bottom + 66), "white")
    pen = ImageDraw.Draw(image)

    def write(x: float, y: float, text: str, size: int, colour: str, anchor: str = "mm") -> None:
        pen.text((x, y), text, colour, ImageFont.load_default(size), anchor)

    write(14, 26, f"One measurement of a simulated {PART} with an open LED on OUT{BROKEN}",
          23, INK, "lm")  # fmt: skip
    for index, ((name, note, start), (_, _, end)) in enumerate(pairwise(phases)):
        pen.rectangle((xs[start], 56, xs[end], bottom), BANDS[~index & 1])
        write((xs[start] + xs[end]) / 2, 76, name, 19, INK)
        write((xs[start] + xs[end]) / 2, 100, note, 16, FAINT)

    sdo_low = TOP + LANE * WIRES.index("SDO") + SWING
    for channel, (start, end) in zip(range(15, -1, -1), pairwise([*reads, starts["Blank"]])):
        good = moments[start].levels["SDO"]
        middle = xs[start] + READ_STEP
        write(middle, sdo_low + 20, str(channel), 16, FAINT if good else FAULT)
        if not good:
            pen.rectangle((xs[start], TOP - 6, xs[end], sdo_low + 6), "#fbd9d6")
            write(middle, bottom + 16, f"0 on SDO: OUT{channel} is faulty", 19, FAULT)
    write(xs[reads[0]] - 4, sdo_low + 20, "OUT", 16, FAINT, "rm")

    for lane, name in enumerate(WIRES):
        low = TOP + LANE * lane + SWING
        write(LEFT - 12, low - SWING / 2, name, 21, INK, "rm")
        points = []
        for at in range(first, last):
            y = low - SWING * moments[at].levels[name]
            points += [(xs[at], y), (xs[at + 1], y)]
        pen.line(points, TRACE, 2)
    for x, gap_ns in pauses:
        write(x, TOP + SWING / 2, f"{gap_ns / 1000:.0f} us", 16, FAINT)

    took_us = (moments[last].ns - moments[first].ns) / 1000
    write(14, bottom + 48, f"Time is not to scale: {took_us:.0f} us in all on the simulated board. "
          'The chip has first_bit="after".', 16, FAINT, "lm")  # fmt: skip
    image.quantize(64, dither=Image.Dither.NONE).save(file, optimize=True)


if __name__ == "__main__":
    draw(record(), Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_suffix(".png"))
