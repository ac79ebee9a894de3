"""From the words of a command line, and a table of flags, to their values."""

import argparse
import re
from collections.abc import Callable, Mapping, Sequence
from importlib.metadata import version
from typing import Any

from variatelab.base.errors import ArgumentError

_NEGATIVE = re.compile(r"-(\.?\d|inf)")
Command = tuple[str, Mapping[str, list["Flag"]]]  # its purpose, and its flags by section


class Flag:
    """`usage` is like "--csv", "-n --size N" or "FILE". The other arguments are argparse's."""

    def __init__(self, usage: str, help: str, type: Callable[[str], Any] = str, **rest: Any):
        *spellings, last = usage.split()
        self.settings: dict[str, Any] = {"help": help, "default": None}
        if last.startswith("-"):
            self.spellings, self.valued = [last], []  # no value follows a switch
            if "action" not in rest:
                self.settings.update(action="store_true", default=False)
        else:
            self.spellings, self.valued = spellings or [last.lower()], spellings
            self.settings.update(metavar=last, type=type)
        self.settings.update(rest)
        self.name = self.spellings[-1].lstrip("-").replace("-", "_")


class OneOf(list[Flag]):
    """Flags that exclude each other."""


def parse(words: list[str], commands: Mapping[str, Command]) -> argparse.Namespace:
    about = "Turn observed data into random variates. With no command, open the app."
    parser = argparse.ArgumentParser(prog="variatelab", description=about)
    parser.add_argument("--version", action="version", version=version("variatelab"))
    parsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    valued: list[str] = []
    for name, (purpose, sections) in commands.items():
        # Without abbreviations, a new flag can never break an old script.
        command = parsers.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        for title, flags in sections.items():
            group = command.add_argument_group(title)
            group = group.add_mutually_exclusive_group() if isinstance(flags, OneOf) else group
            for flag in flags:
                group.add_argument(*flag.spellings, **flag.settings)
                valued += flag.valued
    return parser.parse_args(_without_negatives(words, valued))


def _without_negatives(words: list[str], valued: Sequence[str]) -> list[str]:
    """Respell a value such as -inf, or a file such as -5C.csv, which argparse takes for a flag."""
    respelled = words[:1]
    for word in words[1:]:
        if _NEGATIVE.match(word):
            word = f"{respelled.pop()}={word}" if respelled[-1] in valued else f"./{word}"
        respelled.append(word)
    return respelled


def given(args: argparse.Namespace, flags: list[Flag]) -> dict[str, Any]:
    """Return the values of those of these flags that the user set to other than the default."""
    changed = (flag for flag in flags if vars(args).get(flag.name) != flag.settings["default"])
    return {flag.name: getattr(args, flag.name) for flag in changed if flag.name in args}


def spelling(name: str) -> str:
    return "--" + name.replace("_", "-")


def refuse(args: argparse.Namespace, flags: list[Flag], purpose: str) -> None:
    if misplaced := list(given(args, flags)):
        raise ArgumentError(f"{spelling(misplaced[0])} is for {purpose}.")
