"""The `variatelab` command.

Each command has a module, which is imported once the flags are read, so `--help` waits for none.
"""

import argparse
import functools
import gc
import importlib
import sys
import traceback
import warnings
from collections.abc import Sequence

from variatelab.base.errors import BUG, OUT_OF_MEMORY, DataWarning, Refusal
from variatelab.base.files import stopping_tidily
from variatelab.cli.console import flush, prepare_streams, say
from variatelab.cli.flags import COMMANDS
from variatelab.cli.launch import launch
from variatelab.cli.parsing import parse

# Exit statuses. Bad flags give 2, from argparse; 70 is the usual one for a fault in a program.
_DONE, _REFUSED, _FAULT, _INTERRUPTED = 0, 1, 70, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or words[0] == "app":
        launch(words[1:])
        return _DONE
    prepare_streams()
    args, usual_hook = parse(words, COMMANDS), sys.unraisablehook
    try:
        return _status(args)
    finally:
        if sys.unraisablehook is not usual_hook:
            gc.collect()
            sys.unraisablehook = usual_hook
        flush(sys.stdout)


def _run(args: argparse.Namespace) -> None:
    try:
        with stopping_tidily(), warnings.catch_warnings():
            warnings.simplefilter("always", DataWarning)
            say_once = functools.cache(say)  # the values are taken anew for each model
            warnings.showwarning = lambda message, *_, **__: say_once(str(message))
            importlib.import_module(f"variatelab.cli.{args.command}").run(args)
            sys.stdout.flush()
    except BaseException:
        # openpyxl leaves objects half closed, and each would print a traceback when collected.
        sys.unraisablehook = lambda _: None
        raise


def _status(args: argparse.Namespace) -> int:
    try:
        _run(args)
        return _DONE
    except OSError as error:
        if isinstance(error, BrokenPipeError) and not error.filename:
            return _DONE  # the reader, such as `head`, has what it wants
        problem = error.strerror or str(error)
        problem = f"{error.filename}: {problem}" if error.filename else problem
    except Refusal as error:
        problem = str(error)
    except MemoryError:
        problem = OUT_OF_MEMORY
    except KeyboardInterrupt:
        return _INTERRUPTED
    except SystemExit as stop:  # from a signal
        return int(stop.code or _DONE)
    except Exception:
        say(f"{traceback.format_exc()}variatelab: {BUG}")
        return _FAULT
    say(f"variatelab: {problem}")
    return _REFUSED
