"""The deepest greyscale that each engine gives a 32x8 multiplexed matrix without flicker."""

from bench import NAMES, Pico, Table, parser, picos

from rigs.pico import BoardError
from rigs.pico_matrix import PicoMatrix

# Where the search starts, to save time: with OE on a pin, and with OE tied to ground.
ENGINES = {
    "micropython": {"pio": (13, 8), "timer": (3, 2), "polled": (5, 3)},
    "circuitpython": {"pio": (13, 8), "polled": (3, 2)},
}


def measure(pico: Pico, engine: str, bits: int, grounded: bool) -> tuple[float, float] | None:
    """The rate and the lit share at full white, or None if the engine says it would flicker."""
    board = PicoMatrix(pico, 32, 8, True, bits, "STP16CPC26", grounded)
    try:
        start = "matrix.refresh()" if engine == "polled" else f"matrix.start({engine!r})"
        if "would flicker" in board.run("matrix.fill(255); matrix.show(); " + start):
            return None
        pico.start(
            "print('go')\nwhile True: " + ("matrix.refresh()" if engine == "polled" else "pass")
        )
        pico.wait_for("go")
        hz, shares = board.passes()
        pico.interrupt()
        return hz, 8 * shares[0][0]
    except BoardError as error:
        if "would flicker" not in str(error):
            raise
        return None
    finally:
        board.close()


def deepest(pico: Pico, table: Table, engine: str, grounded: bool) -> None:
    bits = ENGINES[pico.family][engine][grounded]
    while not (result := measure(pico, engine, bits, grounded)):
        bits -= 1
    while deeper := measure(pico, engine, bits + 1, grounded):
        result, bits = deeper, bits + 1
    oe = "grounded" if grounded else "on a pin"
    table.row([NAMES[pico.family], engine, oe, bits, result[0], f"{result[1]:.0%}"])


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "Engine", "OE", "Most bits", "Hz", "Lit at full white")
    for pico in picos(arguments.only):
        for grounded in (False, True):
            for engine in ENGINES[pico.family]:
                deepest(pico, table, engine, grounded)


if __name__ == "__main__":
    main()
