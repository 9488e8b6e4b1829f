"""Emulated milliseconds for a second detect(), as the chain grows from 4 to 40 to 400 chips."""

from bench import NAMES, Pico, Table, bare_pins, microseconds, parser, picos, plug

LENGTHS = (4, 40, 400)
TOLERANCE = 1.25  # of the cost of one more chip
# The faulty channels of a chain of so many.
CASES = {
    "All healthy": lambda count: [],
    "Five faults": lambda count: [0, 9, count // 2, count - 7, count - 1],
    "Two unused outputs on each chip": lambda count: [c for c in range(count) if c % 16 > 13],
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
        cells = [NAMES[pico.family], name, *times, f"{early:.2f}", f"{late:.2f}"]
        table.row(cells, late <= early * TOLERANCE)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "Case", "4 chips", "40", "400", "A chip, 4 to 40", "40 to 400")
    for pico in picos(arguments.only):
        measure(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
