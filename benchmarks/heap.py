"""The least free heap in which whole programs run on the emulated Pico, and what they keep."""

import sys

from bench import NAMES, Pico, Table, parser, picos

from rigs.budgets import KIB, PROGRAMS
from rigs.pico import NoCompilerError, compiling
from rigs.pico_heap import least_heap


def measure(pico: Pico, key: str, table: Table) -> None:
    program = PROGRAMS[key]
    pico.install(*(["--source"] if program.source else compiling(pico.family)))
    run = least_heap(pico, program)
    # Of the boards that run CircuitPython, only the SAMD21 is short of heap.
    budget = program.budget_kib if pico.family == "micropython" or key == "led" else None
    sizes = [f"{size / KIB:.1f}" for size in (run.kept, run.free)]
    met = budget is None or run.free <= budget * KIB
    table.row([NAMES[pico.family], program.name, *sizes, budget or ""], met)


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--program", choices=PROGRAMS, nargs="+", help="run only these")
    arguments = options.parse_args()
    table = Table("Firmware", "Program", "Kept, KiB", "Least free heap", "Budget")
    for pico in picos(arguments.only, install=False):
        for key in arguments.program or PROGRAMS:
            try:
                measure(pico, key, table)
            except NoCompilerError as error:
                print(f"Skipped {key}: {error}", file=sys.stderr)
    table.finish()


if __name__ == "__main__":
    main()
