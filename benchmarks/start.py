"""Emulated seconds from the first import of the README's sign to its first step."""

import sys

from bench import NAMES, Table, parser, picos

from rigs.budgets import SIGN_START_SECONDS
from rigs.pico import NoCompilerError, compiling
from rigs.pico_heap import sign_start_seconds


def main() -> None:
    arguments = parser(__doc__).parse_args()
    table = Table("Firmware", "From", "Seconds", "Target")
    for pico in picos(arguments.only, install=False):
        name = NAMES[pico.family]
        seconds = sign_start_seconds(pico, "--source")
        met = seconds <= SIGN_START_SECONDS
        table.row([name, "Source", f"{seconds:.2f}", SIGN_START_SECONDS], met)
        try:
            seconds = sign_start_seconds(pico, *compiling(pico.family))
            table.row([name, ".mpy", f"{seconds:.2f}", ""])
        except NoCompilerError as error:
            print(f"Skipped .mpy: {error}", file=sys.stderr)
    table.finish()


if __name__ == "__main__":
    main()
