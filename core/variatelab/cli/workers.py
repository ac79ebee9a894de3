"""Where a study's replications run: here, in local processes, or on a Dask cluster."""

import argparse
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib.metadata import version

from variatelab.base.errors import ArgumentError

_MOST_WORKERS = 256  # each holds its own copy of the libraries in memory
_MOST_ON_WINDOWS = 61  # Python's limit there
_PATIENCE = 10  # seconds, for a scheduler to answer and for a worker to join it


def executor(args: argparse.Namespace) -> AbstractContextManager[Executor | None]:
    if args.scheduler is not None:
        return _cluster(args.scheduler)
    most = _MOST_ON_WINDOWS if sys.platform == "win32" else _MOST_WORKERS
    if not 1 <= args.workers <= most:
        raise ArgumentError(f"--workers must be from 1 to {most}, not {args.workers}.")
    return nullcontext() if args.workers == 1 else _processes(args.workers)


def _processes(workers: int) -> Executor:
    # The workers fill the cores, so threads of their own would only get in the way.
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    # Ctrl-C is for the parent, which then cancels what has not begun.
    deaf = signal.SIGINT, signal.SIG_IGN
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), signal.signal, deaf)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise ArgumentError(
            '--scheduler needs Dask. In the project\'s folder, run: pip install ".[dask]"'
        ) from None
    try:
        client = Client(address, timeout=_PATIENCE)
    except (OSError, ValueError) as error:
        raise ArgumentError(f"No Dask scheduler answers at {address!r}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise ArgumentError(f"The cluster at {address!r} has no workers.") from None
        ours = version("variatelab")
        for worker, theirs in client.run(version, "variatelab", on_error="return").items():
            if theirs != ours:
                found = f"version {theirs}" if isinstance(theirs, str) else "none"
                raise ArgumentError(
                    f"Each worker needs variatelab {ours}, and {worker} has {found}."
                )
        yield client.get_executor(pure=False)
