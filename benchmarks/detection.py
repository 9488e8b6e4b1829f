"""Emulated milliseconds for a second detect(), as the chain grows from 4 to 40 to 400 chips."""

from bench import NAMES, Pico, Table, bare_pins, microseconds, parser, picos, plug, target

# The faulty channels of a chain of so many, and for each number of chips the reference times.
CASES = {
    "All healthy": (lambda count: [], {4: (7.1, 22), 40: (35, 124), 400: (311, 1148)}),
    "Five faults": (
        lambda count: [0, 9, count // 2, count - 7, count - 1],
        {4: (21, 52), 40: (78, 278), 400: (647, 2551)},
    ),
    # Every 16 suspects cost a reading of the whole chain, so this grows with its length squared.
    "Two unused outputs on each chip": (
        lambda count: [channel for channel in range(count) if channel % 16 > 13],
        {4: (24, 55), 40: (312, 957)},
    ),
    "All faulty": (lambda count: range(count), {4: (60, 137), 40: (2026, 6524)}),
}


def measure(pico: Pico, table: Table) -> None:
    for name, (faults, references) in CASES.items():
        for chips, reference in references.items():
            broken = faults(16 * chips)
            chain = plug(pico, chips)
            for channel in broken:
                chain.break_led(channel)
            call = f"assert len(leds.detect()) == {len(broken)}"
            ms = microseconds(pico, "".join(bare_pins(pico, chips)), call, 1) / 1000
            most = target(pico, reference)
            table.row([NAMES[pico.family], name, chips, f"{ms:,.1f}", f"{most:,.1f}"], ms <= most)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "Case", "Chips", "ms", "Target")
    for pico in picos(arguments.only):
        measure(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
