"""Time `read_table` beside `pandas.read_csv`, and check that time and memory grow linearly.

Run it with `python benchmarks/reading.py`. The target for a clean file is a ratio of at most 3.
"""

import argparse
import csv
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from variatelab import DataWarning
from variatelab.data.reading.reader import read_table


def make_frame(rows: int) -> pd.DataFrame:
    """Simulate a ticket log."""
    rng = np.random.default_rng(1)
    elapsed = np.cumsum(rng.integers(1, 60, rows)).astype("timedelta64[s]")
    minutes = rng.lognormal(2, 1, rows)
    return pd.DataFrame(
        {
            "ticket": np.arange(rows),
            "opened": np.datetime_as_string(np.datetime64("2024-01-01T00:00:00") + elapsed),
            "agent": rng.choice(["Ann Lee", "Bob", "Zoë"], rows),
            "minutes": minutes.round(2),
            "exact": minutes,
        }
    )


def cases(frame: pd.DataFrame) -> list[tuple[str, pd.DataFrame, dict[str, Any]]]:
    """Return each case's name, columns and dialect, which only pandas is told."""
    mixed = frame[["ticket", "opened", "agent", "minutes"]]
    return [
        ("one column, 2 decimals", frame[["minutes"]], {}),
        ("one column, 17 digits", frame[["exact"]], {}),
        ("three numbers and spaces", frame[["ticket", "exact", "minutes"]], {"sep": " "}),
        ("id, timestamp, text, number", mixed, {}),
        ("the same, with parse_dates", mixed, {"parse_dates": ["opened"]}),
        ("the same, Windows line ends", mixed, {"lineterminator": "\r\n"}),
        ("the same, text in quotes", mixed, {"quoting": csv.QUOTE_NONNUMERIC}),
        ("the same, decimal commas", mixed, {"sep": ";", "decimal": ","}),
    ]


def best_times(*tasks: Callable[[], object], repeats: int = 9) -> list[float]:
    """Return each task's best time, taking turns so that all meet the same load."""
    times = np.zeros((repeats, len(tasks)))
    for repeat, task in np.ndindex(times.shape):
        start = time.perf_counter()
        tasks[task]()
        times[repeat, task] = time.perf_counter() - start
    return list(times.min(axis=0))


def peak_memory(data: bytes, pools: list[pa.MemoryPool]) -> int:
    """Return the peak of Python's and numpy's memory plus that of Arrow's, in bytes."""
    default = pa.default_memory_pool()
    # A pool must outlive its buffers, so the caller keeps it.
    pools.append(pa.proxy_memory_pool(default))
    pa.set_memory_pool(pools[-1])
    tracemalloc.start()
    read_table(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    pa.set_memory_pool(default)
    return peak + int(pools[-1].max_memory())


def compare(frame: pd.DataFrame, path: Path) -> None:
    """Print the time of both readers for each case, and check that the numbers come back exact."""
    print(f"{f'{len(frame):,} rows':<29}{'MB':>5}{'ours':>8}{'pandas':>8}{'ratio':>7}")
    for name, columns, dialect in cases(frame):
        columns.to_csv(
            path, index=False, **{k: v for k, v in dialect.items() if k != "parse_dates"}
        )
        last = columns.columns[-1]
        assert np.array_equal(read_table(path).frame[last], columns[last])
        hints = {key: dialect[key] for key in ("sep", "decimal", "parse_dates") if key in dialect}
        ours, theirs = best_times(partial(read_table, path), partial(pd.read_csv, path, **hints))
        size = path.stat().st_size / 1e6
        print(f"{name:<29}{size:5.0f}{ours:7.3f}s{theirs:7.3f}s{ours / theirs:7.2f}")


def from_a_log(frame: pd.DataFrame) -> None:
    """Print the time to take an elapsed time under two conditions. The target is under 2."""
    warnings.simplefilter("ignore", DataWarning)  # a few jobs run into the next day
    opened = pd.to_datetime(frame["opened"])
    closed = opened + pd.to_timedelta((60 * frame["minutes"]).round(), "s")
    clocks = {
        "day": opened.dt.strftime("%y%m%d"),
        "opened": opened.dt.time,
        "closed": closed.dt.time,
    }
    forms = {"timestamps": {"closed": closed}, "times of day, with a date": clocks}
    print(f"\n{'end minus start':<29}{'read':>8}{'and take':>10}{'ratio':>7}")
    for name, columns in forms.items():
        data = frame.drop(columns="exact").assign(**columns).to_csv(index=False).encode()

        def take(data: bytes = data) -> None:
            read_table(data).elapsed("opened", "closed", where=["agent=Bob", "minutes>2"])

        read, both = best_times(partial(read_table, data), take, repeats=5)
        print(f"{name:<29}{read:7.3f}s{both:9.3f}s{both / read:7.2f}")


def growth(frame: pd.DataFrame, pools: list[pa.MemoryPool]) -> None:
    """Print time and memory by the row, which stay level if they grow linearly."""
    print(f"\n{'rows':>10}{'µs a row':>10}{'memory / file size':>20}")
    for share in (8, 4, 2, 1):
        part = frame.iloc[: len(frame) // share, :4]
        data = part.to_csv(index=False).encode()
        [seconds] = best_times(partial(read_table, data), repeats=3)
        memory = peak_memory(data, pools) / len(data)
        print(f"{len(part):>10,}{1e6 * seconds / len(part):10.2f}{memory:20.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    log = make_frame(parser.parse_args().rows)
    memory_pools: list[pa.MemoryPool] = []
    with tempfile.TemporaryDirectory() as folder:
        compare(log, Path(folder) / "log.csv")
    from_a_log(log)
    growth(log, memory_pools)
