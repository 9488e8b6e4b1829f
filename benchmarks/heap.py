"""Bytes of heap that importing the driver and making a 4-chip chain keep, on the emulated Pico."""

from bench import NAMES, WIRINGS, Table, driver, heap, parser, picos

LIMIT = 6 * 1024  # for .mpy files, which the bundle has only for MicroPython
SDO = {"micropython": "Pin(4)", "circuitpython": "board.GP4"}
SECOND_CLOCK = {"the caller's SPI": ", clk=Pin(2)", "a shared SPI bus": ", clk=board.GP7"}
DETECTOR = "\nfrom stp16.detection import Detector\ndetector = Detector(leds)"


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Case", "Files", "Driver", "With detection", "Target for the driver")
    for pico in picos(arguments.only):
        compiled = pico.family == "micropython"
        for wiring in WIRINGS[pico.family]:
            plain = heap(pico, wiring, driver(wiring, 4))
            more = f', part="STP16DPS05", sdo={SDO[pico.family]}{SECOND_CLOCK.get(wiring, "")}'
            detecting = heap(pico, wiring, driver(wiring, 4, more) + DETECTOR)
            name = f"{NAMES[pico.family]}, {wiring}"
            cells = [name, ".mpy" if compiled else ".py", plain, detecting]
            table.row([*cells, LIMIT if compiled else ""], plain <= LIMIT or not compiled)
    table.finish()


if __name__ == "__main__":
    main()
