"""How a frame's emulated time and the driver's heap grow from 4 to 40 to 400 chips."""

from bench import BAUDRATE, NAMES, WIRINGS, Table, driver, heap, microseconds, parser, picos

LENGTHS = (4, 40, 400)
TOLERANCE = 1.25  # of the cost of one more chip; the heap is handed out in 16-byte blocks
# The firmware sends long frames by DMA, and that one saving hides wire time from 4 to 40 chips.
LEAST = {"µs": 16e6 / BAUDRATE, "bytes": 0}


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Case", "Unit", "4 chips", "40", "400", "A chip, 4 to 40", "A chip, 40 to 400")
    for pico in picos(arguments.only):
        for wiring, setup in WIRINGS[pico.family].items():
            chains = [driver(wiring, chips) for chips in LENGTHS]
            times = [microseconds(pico, f"{setup}\n{chain}", "leds.show()", 4) for chain in chains]
            sizes = [heap(pico, setup, chain) for chain in chains]
            for unit, costs in (("µs", times), ("bytes", sizes)):
                early, late = (
                    (costs[n + 1] - costs[n]) / (LENGTHS[n + 1] - LENGTHS[n]) for n in (0, 1)
                )
                name = f"{NAMES[pico.family]}, {wiring}"
                cells = [name, unit, *costs, f"{early:.1f}", f"{late:.1f}"]
                table.row(cells, late <= max(early, LEAST[unit]) * TOLERANCE)
    table.finish()


if __name__ == "__main__":
    main()
