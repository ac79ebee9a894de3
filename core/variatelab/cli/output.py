"""Where the command line's words go."""

import sys


def say(message: str) -> None:
    """Tell the user something on standard error, which keeps standard output for results."""
    print(message, file=sys.stderr)
