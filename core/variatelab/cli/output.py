"""Where a result goes: to the file that `-o` names, or to standard output."""

import argparse
import os
import stat
import sys
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import BinaryIO, TextIO

from variatelab.base.errors import ArgumentError
from variatelab.base.files import replacing
from variatelab.cli.console import say

_NOT_TEXT = ("pdf", "doc", "docx", "xls", "xlsx", "ods", "parquet")


def suffix(args: argparse.Namespace) -> str:
    return str(args.output.suffix.lower().removeprefix("."))


def check(args: argparse.Namespace, extension: str, *, binary: bool) -> None:
    """Object, before any work, to an output that does not suit. `extension` is the usual one."""
    ending = suffix(args)
    if ending not in ("", extension) and (binary or ending in _NOT_TEXT):
        say(f"Warning: the content is .{extension}, though the file's name ends in .{ending}.")
    if binary and str(args.output) == "-" and sys.stdout.isatty():
        raise ArgumentError("This format is not text. Name a file for it with -o.")


def spoils(args: argparse.Namespace, content: bytes) -> bool:
    """Tell whether the output is FILE, even by way of `<`, `>>` or a pipe."""
    name = str(vars(args).get("output", "-"))
    read, written = _regular_file(args.file, sys.stdin), _regular_file(name, sys.stdout)
    if read or not written or name == "-":
        return bool(read and written and os.path.samestat(read, written))
    # After `cat x.csv |`, only the content can tell.
    return written.st_size == len(content) and Path(name).read_bytes() == content


def opened(args: argparse.Namespace) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdout.buffer) if str(args.output) == "-" else replacing(args.output)


def _regular_file(name: str, standard: TextIO) -> os.stat_result | None:
    try:
        status = os.stat(standard.fileno() if name == "-" else name)
    except OSError:  # it does not exist yet, or the stream has no file behind it
        return None
    return status if stat.S_ISREG(status.st_mode) else None
