"""Emulated microseconds for the driver's calls: 4 chips over bare pins, with part= and sdo=."""

from bench import NAMES, Pico, Table, bare_pins, parser, picos, plug, stopwatch, target

# Each call's reference time on MicroPython and on CircuitPython. Its first call is not timed.
CALLS = {
    "leds.write([0xA5C3, 0x0001, 0x8000, 0x1234])": (736, 693),
    "leds.write(0xA5C3_0001_8000_1234)": (451, 453),
    "leds.detect()": (7100, 22_000),
    "leds.brightness = 0.25": (284, 294),  # last, since it leaves a PWM running
}


def measure(pico: Pico, table: Table) -> None:
    plug(pico, 4)
    pico.run("".join(bare_pins(pico, 4)))
    for call, references in CALLS.items():
        took = stopwatch(pico, call, 4 if "detect" in call else 20)
        most = target(pico, references)
        table.row([NAMES[pico.family], f"`{call}`", took, most], took <= most)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "Call", "µs", "Target")
    for pico in picos(arguments.only):
        measure(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
