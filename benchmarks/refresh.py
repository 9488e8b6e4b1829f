"""The matrix engines on the emulated Pico, measured at its pins."""

from bench import NAMES, Pico, Table, parser, picos, target

from rigs.pico_matrix import PicoMatrix

PART = "STP16CPC26"  # it has the longest shortest pulse


def busy_us(board: PicoMatrix, rounds: int) -> int:
    code = f"""
        def busy():
            start = now_us()
            for _ in range({rounds}):
                pass
            return now_us() - start
        print(busy())
    """
    return int(board.run(code))


def show_us(board: PicoMatrix) -> float:
    """Back to back, so that each call also waits for the swap before it."""
    code = """
        def shows():
            matrix.show()
            start = now_us()
            for _ in range(3):
                matrix.show()
            return now_us() - start
        print(shows())
    """
    return int(board.run(code)) / 3


def multiplexed(pico: Pico, table: Table) -> None:
    name = NAMES[pico.family]
    board = PicoMatrix(pico, 32, 8, True, 10, PART)
    rounds = 4000 if pico.family == "micropython" else 1000
    idle_us = busy_us(board, rounds)
    board.run("matrix.fill(255); matrix.show(); matrix.start()")
    hz, shares = board.passes()
    full = shares[0][0]
    duty = 800 * min(map(min, shares))
    case = "PIO, 32x8 multiplexed, 10 bits"
    table.row(
        [name, case, "500 Hz, lit 80%", f"{hz:.0f} Hz, lit {duty:.1f}%"], hz >= 500 and duty >= 80
    )
    speed = 100 * idle_us / busy_us(board, rounds)
    table.row([name, "A busy loop's speed meanwhile", "97%", f"{speed:.1f}%"], speed >= 97)

    pico.start("print('go')\nwhile True: gc.collect()")
    pico.wait_for("go")
    change = 100 * max(abs(share / full - 1) for row in board.passes(3)[1] for share in row)
    pico.interrupt()
    table.row(
        [name, "Change of duty under `gc.collect()`", "none", f"{change:.2f}%"], change < 0.01
    )

    board.run("matrix.buffer[:] = bytes(range(256)); matrix.show()")
    levels = [share / full for row in board.passes()[1] for share in row]
    error = 100 * max(abs(level - (value / 255) ** 2.2) for value, level in enumerate(levels))
    rising = levels == sorted(levels)
    figure = f"{'never decreasing' if rising else 'DECREASING'}, within {error:.2f}%"
    table.row(
        [name, "All 256 levels", "never decreasing, within 1%", figure], rising and error <= 1
    )

    board.run("matrix.buffer[:] = (b'\\xff\\0' * 16 + b'\\0\\xff' * 16) * 4; matrix.show()")
    shares = board.passes()[1]
    ghost = sum(shares[y][x] for y in range(8) for x in range(32) if (x + y) % 2)
    table.row([name, "On-time of unlit pixels in a chequerboard", "none", f"{ghost:g}"], not ghost)

    ms = show_us(board) / 1000
    most = 3 if pico.family == "micropython" else 33
    table.row([name, "`show()` of 32x8 greyscale", f"{most} ms", f"{ms:.1f} ms"], ms <= most)
    finish(board)


def direct(pico: Pico, table: Table) -> None:
    board = PicoMatrix(pico, 8, 8, False, 14, PART)
    board.run("matrix.fill(255); matrix.show(); matrix.start()")
    hz, shares = board.passes()
    figure = f"{hz:.0f} Hz, lit {100 * shares[0][0]:.1f}%"
    table.row([NAMES[pico.family], "PIO, 64 channels direct, 14 bits", "300 Hz", figure], hz >= 300)
    finish(board)


def timer(pico: Pico, table: Table) -> None:
    board = PicoMatrix(pico, 16, 8, True, 1, PART)
    idle_us = busy_us(board, 20000)
    board.run("matrix.fill(1); matrix.show(); matrix.start('timer')")
    hz = board.passes(4)[0]
    cpu = 100 * (1 - idle_us / busy_us(board, 20000))
    figure = f"{hz:.0f} Hz at {cpu:.0f}%"
    met = hz >= 125 and cpu <= 30
    table.row(["MicroPython", "Timer, 16x8 mono", "125 Hz at 30% of the CPU", figure], met)
    finish(board)


def pause(pico: Pico, table: Table, engine: str, bits: int) -> None:
    board = PicoMatrix(pico, 64, 8, True, bits)
    board.run(f"matrix.fill(255); matrix.show(); matrix.start({engine!r})")
    ms = board.pause_ms()
    most = target(pico, (51 if bits == 1 else 53, 145))
    case = f"`detect()` on a running 64x8, {engine}, {bits} bit(s)"
    table.row([NAMES[pico.family], case, f"{most:.0f} ms", f"{ms:.0f} ms"], ms <= most)
    finish(board)


def finish(board: PicoMatrix) -> None:
    board.close()
    if board.chain.violations:
        raise SystemExit("the chain saw a violation: " + board.chain.violations[0])


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "Case", "Target", "Emulated")
    for pico in picos(arguments.only):
        multiplexed(pico, table)
        direct(pico, table)
        pause(pico, table, "pio", 1)
        pause(pico, table, "pio", 8)
        if pico.family == "micropython":
            pause(pico, table, "timer", 1)
            timer(pico, table)
    table.finish()


if __name__ == "__main__":
    main()
