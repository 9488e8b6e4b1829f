"""Emulated microseconds for one frame of 4 chips: stp16, a 74HC595 library, and a bare write."""

import importlib.metadata
from pathlib import Path
from typing import NamedTuple

from bench import BAUDRATE, NAMES, SLACK, WIRINGS, Table, driver, microseconds, parser, picos

DATA = "\ndata = bytearray(b'\\xa5\\xc3' * 4)\n"
FRAME = "\nleds.write([0xA5C3] * 4)"

BITBANG_PEER = """
from sr74hc595_bitbang import SR74HC595_BITBANG
peer = SR74HC595_BITBANG(sdi, clk, le)
"""
SPI_PEER = """
from sr74hc595_spi import SR74HC595_SPI
peer = SR74HC595_SPI(spi, le, 8)
peer.buf[:] = data
"""
ADAFRUIT = "from adafruit_74hc595 import ShiftRegister74HC595 as Peer\n"
ADAFRUIT_PINS = ADAFRUIT + "peer = Peer(latch=le, clock=clk, data=sdi, number_of_shift_registers=8)"
ADAFRUIT_SPI = ADAFRUIT + f"peer = Peer(spi, le, number_of_shift_registers=8, baudrate={BAUDRATE})"

SOFT_SPI = f"spi = SoftSPI({BAUDRATE}, sck=clk, mosi=sdi, miso=Pin(4))"
HOLD_BUS = f"spi.try_lock(); spi.configure(baudrate={BAUDRATE}); le.switch_to_output()"
OWN_BUS = "spi = busio.SPI(clk, sdi); le = DigitalInOut(le); " + HOLD_BUS
MP_WRITE = "spi.write(data); le(1); le(0)"
CP_WRITE = "spi.write(data); le.value = True; le.value = False"


class Case(NamedTuple):
    family: str
    wiring: str
    ours: str
    peer: tuple[str, str]  # set-up, statement
    floor: tuple[str, str] | None
    reference_us: int


SHOW = "leds.show()"
BYTES = "for byte in data: peer.bits(byte, 8)\npeer.latch()"  # quicker than one long integer
ASSIGN = "peer.gpio = data"
MP, CP = NAMES
CASES = [
    Case(MP, "any pins", SHOW, (BITBANG_PEER, BYTES), (SOFT_SPI, MP_WRITE), 292),
    Case(MP, "the caller's SPI", SHOW, (SPI_PEER, "peer._write(True)"), ("", MP_WRITE), 184),
    Case(CP, "bare pins", SHOW, (ADAFRUIT_PINS, ASSIGN), (OWN_BUS, CP_WRITE), 264),
    Case(CP, "DigitalInOut pins", SHOW, (ADAFRUIT_PINS, ASSIGN), None, 1233),
    Case(CP, "a shared SPI bus", SHOW, (ADAFRUIT_SPI, ASSIGN), (HOLD_BUS, CP_WRITE), 261),
]  # fmt: skip


def main() -> None:
    options = parser(__doc__)
    options.add_argument("peer", type=Path, help="a checkout of mcauser/micropython-74hc595")
    arguments = options.parse_args()
    adafruit = importlib.metadata.distribution("adafruit-circuitpython-74hc595")
    peers = {
        MP: [arguments.peer / f"src/sr74hc595_{kind}.py" for kind in ("spi", "bitbang")],
        CP: [Path(str(adafruit.locate_file("adafruit_74hc595.py")))],
    }
    for path in peers[MP]:
        if not path.is_file():
            options.error(f"{path} is missing: name a checkout of mcauser/micropython-74hc595")
    table = Table("Case", "Call", "stp16", "Peer", "Floor", "Peer / stp16", "Target")
    for pico in picos(arguments.only):
        for path in peers[pico.family]:
            pico.put("/lib/" + path.name, path.read_bytes())
        for case in CASES:
            if case.family != pico.family:
                continue
            wirings = WIRINGS[case.family]
            wiring = wirings[case.wiring] + DATA
            # Adafruit's library takes no bare pins.
            peer_wiring = wirings[case.wiring.replace("bare", "DigitalInOut")] + DATA
            ours = microseconds(pico, wiring + driver(case.wiring, 4) + FRAME, case.ours)
            peer = microseconds(pico, peer_wiring + case.peer[0], case.peer[1])
            floor = microseconds(pico, wiring + case.floor[0], case.floor[1]) if case.floor else ""
            name = f"{NAMES[case.family]}, {case.wiring}"
            most = SLACK * case.reference_us
            cells = [name, f"`{case.ours}`", ours, peer, floor, f"{peer / ours:.2f}", most]
            table.row(cells, ours <= most)
    table.finish()


if __name__ == "__main__":
    main()
