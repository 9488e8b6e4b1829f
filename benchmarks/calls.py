"""Emulated microseconds for the driver's calls: 4 chips over bare pins, with part= and sdo=."""

from bench import NAMES, Pico, Table, bare_pins, parser, picos, plug, stopwatch

# Each call's target on MicroPython and on CircuitPython. The first call of each is not timed.
CALLS = {
    "leds.write([0xA5C3, 0x0001, 0x8000, 0x1234])": (550, 550),
    "leds.write(0xA5C3_0001_8000_1234)": (450, 450),
    "leds.detect()": (6000, 25_000),
    "leds.brightness = 0.25": (350, 350),  # last, since it leaves a PWM running
}


def measure(pico: Pico, table: Table) -> None:
    plug(pico, 4)
    pico.run("".join(bare_pins(pico, 4)))
    for call, targets in CALLS.items():
        took = stopwatch(pico, call, 4 if "detect" in call else 20)
        target = targets[pico.family == "circuitpython"]
        table.row([NAMES[pico.family], f"`{call}`", took, target], took <= target)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "Call", "µs", "Target")
    for pico in picos(arguments.only):
        measure(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
