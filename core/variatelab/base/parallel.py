"""Running jobs here or on any executor, with the same results."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from typing import Any, TypeVar

T = TypeVar("T")


def run_all(
    function: Callable[..., T],
    jobs: Sequence[tuple[Any, ...]],
    executor: Executor | None,
    progress: Callable[[float], object] | None,
) -> Iterator[T]:
    """Yield the function's result for each job's arguments in order, whichever finishes first."""
    report = progress or (lambda share: None)
    report(0.0)
    if executor is None:
        for done, job in enumerate(jobs, start=1):
            yield function(*job)
            report(done / len(jobs))
        return
    futures = [executor.submit(function, *job) for job in jobs]
    try:
        for done, future in enumerate(as_completed(futures), start=1):
            future.result()  # so that a failure ends the run at once
            report(done / len(jobs))
    finally:
        for future in futures:
            future.cancel()
    yield from (future.result() for future in futures)
