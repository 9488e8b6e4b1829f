"""What the benchmarks share: the emulated Pico, the wirings, the stopwatch and the table."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(_ROOT), str(_ROOT / "tests")]

from rigs.pico import FAMILIES, NoImageError, Pico, find_image  # noqa: E402
from stp16.sim import Chain  # noqa: E402

BAUDRATE = 8_000_000
SLACK = 1.15  # a call may take this much longer than its reference time
NAMES = {"micropython": "MicroPython", "circuitpython": "CircuitPython"}

# For each firmware and wiring, the code that makes `clk` and `sdi` (or `spi`), and `le`.
_MP = "from machine import Pin, SPI, SoftSPI\nle = Pin(5, Pin.OUT)\noe = Pin(6)\n"
_CP = "import board, busio\nfrom digitalio import DigitalInOut\noe = board.GP6\n"
_CP_LE = _CP + "le = DigitalInOut(board.GP5)\n"
WIRINGS = {
    "micropython": {
        "any pins": _MP + "clk, sdi = Pin(2), Pin(3)",
        "the caller's SPI": _MP + f"spi = SPI(0, {BAUDRATE}, sck=Pin(2), mosi=Pin(3), miso=Pin(0))",
    },
    "circuitpython": {
        "bare pins": _CP + "clk, sdi, le = board.GP2, board.GP3, board.GP5",
        "DigitalInOut pins": _CP_LE + "clk, sdi = DigitalInOut(board.GP2), DigitalInOut(board.GP3)",
        "a shared SPI bus": _CP_LE + "spi = busio.SPI(board.GP2, board.GP3)",
    },
}


def driver(wiring: str, chips: int, more: str = "") -> str:
    """The code that makes `leds`."""
    bus = "spi=spi" if "SPI" in wiring else "clk=clk, sdi=sdi"
    return f"from stp16 import STP16\nleds = STP16({bus}, le=le, oe=oe, chips={chips}{more})"


def bare_pins(pico: Pico, chips: int) -> tuple[str, str]:
    """The code that makes the pins, and the code that makes `leds` with part= and sdo=."""
    wiring, pins = next(iter(WIRINGS[pico.family].items()))
    sdo = "Pin(4)" if pico.family == "micropython" else "board.GP4"
    return pins + "\n", driver(wiring, chips, f', part="STP16DPS05", sdo={sdo}') + "\n"


def plug(pico: Pico, chips: int) -> Chain:
    """Wire a new chain, for a case that reads SDO."""
    chain = Chain(chips)
    pico.attach(chain)
    return chain


def target(pico: Pico, references: Sequence[float]) -> float:
    """The most time for a call, from its reference times on MicroPython and on CircuitPython."""
    return SLACK * references[FAMILIES.index(pico.family)]


def parser(description: str | None) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(description=description)
    result.add_argument("--only", choices=FAMILIES, help="run on one firmware")
    return result


def picos(only: str | None, install: bool = True) -> Iterator[Pico]:
    """A Pico of each family, by default with what `stp16 bundle` writes installed."""
    try:
        images = {family: find_image(family) for family in ([only] if only else FAMILIES)}
        for family, image in images.items():
            pico = Pico(family, image)
            if install:
                pico.install()
            yield pico
    except (NoImageError, FileNotFoundError) as error:
        sys.exit(str(error))


def microseconds(pico: Pico, setup: str, statement: str, calls: int = 20) -> float:
    """The time of one call of a function that holds `statement`, with the loop and the call."""
    pico.reset()
    pico.run(setup)
    return stopwatch(pico, statement, calls)


def stopwatch(pico: Pico, statement: str, calls: int = 20) -> float:
    """As microseconds(), in the program that is there already."""
    now = "time.monotonic_ns() // 1000" if pico.family == "circuitpython" else "time.ticks_us()"
    body = statement.replace("\n", "\n" + " " * 12)
    output = pico.run(f"""
        import gc, time
        def case():
            {body}
        def measure():
            case()
            gc.collect()
            start = {now}
            for _ in range({calls}):
                case()
            return ({now} - start) % (1 << 30)
        print(measure())
    """)
    return int(output) / calls


def heap(pico: Pico, pins: str, code: str) -> int:
    """The bytes that `code` keeps, with every name that it adds to the firmware's pool."""
    pico.reset()
    pico.run("import gc\n" + pins)
    used = "gc.collect(); print(gc.mem_alloc())"
    before = int(pico.run(used))
    pico.run(code)
    return int(pico.run(used)) - before


class Table:
    """Prints Markdown, a row at a time, and exits with 1 if a target was missed."""

    def __init__(self, *columns: str) -> None:
        self.missed = False
        self.row(columns)
        self.row(["---"] * len(columns))

    def row(self, cells: Sequence[Any], met: bool = True) -> None:
        texts = [cell if isinstance(cell, str) else f"{cell:,.0f}" for cell in cells]
        if not met:
            texts[-1] += " (MISSED)"
            self.missed = True
        print("| " + " | ".join(texts) + " |", flush=True)

    def finish(self) -> None:
        sys.exit(int(self.missed))
