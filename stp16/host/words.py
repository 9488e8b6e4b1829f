"""Reads a command line as people type it, such as `--current 20 mA` with no quotes."""

import re
from collections.abc import Callable, Collection

_FLAG = re.compile(r"--?[A-Za-z][\w-]*(=.*)?", re.S)  # so -20C and -1,2 are values


def regroup(
    words: list[str], value_flags: Collection[str], continues: Callable[[str, str, str], bool]
) -> list[str]:
    """The line as argparse reads it best: each `--flag=value` as one word, and all else last.

    `continues(flag, value, word)` says whether the next word still belongs to a flag's value.
    """
    end = words.index("--") if "--" in words else len(words)
    left = words[:end]
    flags, others = [], []
    while left:
        word = left.pop(0)
        if not _FLAG.fullmatch(word):
            others.append(word)
            continue
        flag, equals, value = word.partition("=")
        if flag in value_flags:
            while left and not _FLAG.fullmatch(left[0]):
                if equals and not continues(flag, value, left[0]):
                    break
                value = f"{value} {left.pop(0)}" if equals else left.pop(0)
                equals = "="
        flags.append(flag + equals + value)
    others += words[end + 1 :]
    return [*flags, "--", *others] if others else flags


def decoded(word: str) -> str:
    """In an ASCII locale, Python hands over what a UTF-8 terminal sent as escaped bytes."""
    return word.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
