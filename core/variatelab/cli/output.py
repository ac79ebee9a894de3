"""Where the command line's words go, and how they are laid out."""

import shutil
import sys
import textwrap


def say(message: str) -> None:
    """Tell the user something on standard error, which keeps standard output for results."""
    print(message, file=sys.stderr)


def paragraph(text: str, indent: str = "") -> None:
    """Print a result in lines that fit the terminal."""
    width = min(shutil.get_terminal_size().columns, 100)
    print(textwrap.fill(text, width, initial_indent=indent, subsequent_indent=indent))
