"""Emulated milliseconds for a second detect(), as the chain grows from 4 to 40 to 400 chips."""

from bench import NAMES, Pico, Table, bare_pins, microseconds, parser, picos, plug, target

LENGTHS = (4, 40, 400)
TOLERANCE = 1.25  # of the cost of one more chip
# The faulty channels of a chain of so many.
CASES = {
    "All healthy": lambda count: [],
    "Five faults": lambda count: [0, 9, count // 2, count - 7, count - 1],
    "Two unused outputs on each chip": lambda count: [c for c in range(count) if c % 16 > 13],
}
# The reference times at each length, on MicroPython and on CircuitPython.
REFERENCES = {
    "All healthy": [(7.1, 22), (35, 124), (311, 1148)],
    "Five faults": [(21, 52), (78, 278), (647, 2551)],
    "Two unused outputs on each chip": [(24, 55), (229, 551), (2012, 5089)],
}


def measure(pico: Pico, table: Table) -> None:
    for name, faults in CASES.items():
        times = []
        for chips in LENGTHS:
            broken = faults(16 * chips)
            chain = plug(pico, chips)
            for channel in broken:
                chain.break_led(channel)
            call = f"assert len(leds.detect()) == {len(broken)}"
            times.append(microseconds(pico, "".join(bare_pins(pico, chips)), call, 1) / 1000)
        early, late = ((times[n + 1] - times[n]) / (LENGTHS[n + 1] - LENGTHS[n]) for n in (0, 1))
        cells = [
            NAMES[pico.family],
            name,
            *(f"{ms:,.1f}" for ms in times),
            f"{early:.2f}",
            f"{late:.2f}",
        ]
        quick = all(ms <= target(pico, each) for ms, each in zip(times, REFERENCES[name]))
        table.row(cells, quick and late <= early * TOLERANCE)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "Case", "4 chips", "40", "400", "A chip, 4 to 40", "40 to 400")
    for pico in picos(arguments.only):
        measure(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
