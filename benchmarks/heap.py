"""Bytes of heap that whole programs keep on the emulated Pico: 4 chips, with part= and sdo=."""

from bench import NAMES, Pico, Table, bare_pins, heap, parser, picos, plug

DIM = """
leds.write([0xA5C3] * 4)
leds[4:8] = [True, False, True, False]
leds.brightness = 0.25
"""
# Each program's KB from .mpy on MicroPython, and from .py on CircuitPython.
PROGRAMS = {
    "`write`, a slice and dimming": (DIM, {"micropython": 12, "circuitpython": 15}),
    "The same, and `detect()`": (DIM + "leds.detect()", {"micropython": 18, "circuitpython": 21}),
}


def measure(pico: Pico, table: Table) -> None:
    pins, driver = bare_pins(pico, 4)
    for name, (program, targets) in PROGRAMS.items():
        plug(pico, 4)
        used = heap(pico, pins, driver + program)
        target = 1024 * targets[pico.family]
        table.row([NAMES[pico.family], name, used, target], used <= target)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "Program", "Bytes", "Target")
    for pico in picos(arguments.only):
        measure(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
