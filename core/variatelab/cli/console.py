"""Results go to standard output. Messages go to standard error, and losing them stops nothing."""

import io
import os
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from types import SimpleNamespace
from typing import Any, TextIO

from variatelab.base.notes import Note

_WIDEST = 100  # characters: longer lines are hard to read


def prepare_streams() -> None:
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # closed from the start, as by 2>&-
            setattr(sys, name, open(os.devnull, "r+"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):  # a column's name may not suit the console
        sys.stdout.reconfigure(errors="backslashreplace")


def flush(stream: TextIO) -> None:
    """Flush, or else discard what the stream holds. At exit, Python would fail on it again."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(message: str) -> None:
    with suppress(OSError):
        print(message, file=sys.stderr)
    flush(sys.stderr)


def paragraph(text: str, indent: str = "") -> None:
    """Print a result in lines that fit the terminal."""
    width = min(shutil.get_terminal_size().columns, _WIDEST)
    print(textwrap.fill(text, width, initial_indent=indent, subsequent_indent=indent))


@contextmanager
def progress(label: str, *, logged: bool) -> Iterator[Callable[[float], object]]:
    """Yield a function that takes the share that is done. A log may get a line each tenth."""
    from tqdm import tqdm  # few commands need it

    settings: dict[str, Any] = {"total": 100, "bar_format": "{l_bar}{bar:20}| {remaining} left"}
    if not sys.stderr.isatty():
        log = SimpleNamespace(write=lambda text: say(text.strip()) if text.strip() else None)
        settings.update(total=10, file=log, mininterval=0, disable=not logged)
    # With any delay, a run that is refused at once shows no bar.
    with tqdm(desc=label, leave=False, miniters=1, delay=0.001, **settings) as bar:
        yield lambda share: bar.update(int(settings["total"] * share) - bar.n)


def say_notes(notes: Iterable[Note]) -> None:
    for note in notes:
        if not note.warning:  # or it was said when it was raised
            say(note)
