"""The `stp16` command. Each subcommand is a module with add_arguments(), as_typed() and run()."""

import argparse
import os
import sys
from typing import NoReturn

from .. import UnsupportedError, WiringError, __version__
from . import bundle, demo, design

_COMMANDS = {
    "demo": (demo, "scroll, fade and find faults on a simulated matrix"),
    "design": (design, "work out R-EXT, heat, supplies and the clock limit"),
    "bundle": (bundle, "write a folder ready to copy to a board"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    # No abbreviations, or a new flag could break a script.
    parser = _Parser(
        prog="stp16", description="Tools for ST's 16-channel LED sinks.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"stp16 {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, (module, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.add_arguments(command)
    if argv and argv[0] in _COMMANDS:
        argv = [argv[0], *_COMMANDS[argv[0]][0].as_typed(argv[1:])]
    arguments = parser.parse_args(argv)
    module, _ = _COMMANDS[arguments.command]
    try:
        module.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # as under `| head`; Python would complain again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, UnsupportedError, WiringError) as error:
        print(f"stp16 {arguments.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
