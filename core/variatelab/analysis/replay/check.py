"""Running the queue on the log and on generated logs."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np

from variatelab.analysis.replay import staffing
from variatelab.analysis.replay.queue import HOURS, MEASURES, Bench, Demand
from variatelab.analysis.replay.record import Logged, Recorded
from variatelab.analysis.replay.result import Replay, Runs
from variatelab.analysis.replay.roles import Queueing
from variatelab.analysis.replay.simplified import simplifications
from variatelab.base.errors import ArgumentError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, Seed, as_generator, as_whole
from variatelab.base.wording import count
from variatelab.data.table import Table
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Rows
from variatelab.models.inputs import InputSet

_BUDGET = 1_200_000  # entities in all the generated logs together, which take about two seconds
_FEWEST_RUNS, _USUAL_RUNS, _MOST_RUNS = 20, 100, 10_000
_FILLINGS = 5  # replays of the log, which differ in what is filled in
_SIMPLIFIED_SHARE = 0.4  # of the runs; a mean needs fewer than a range does
_USUAL_SIMPLIFICATIONS = 5  # for the progress


def replay(
    inputs: InputSet,
    table: Table,
    *,
    servers: Any = None,
    service: str | Sequence[str] | None = None,
    patience: str | Literal[False] | None = None,
    unit: str | None = None,
    runs: int | None = None,
    rng: Seed = 0,
    progress: Callable[[float], object] | None = None,
) -> Replay:
    """Check a set of inputs: run one queue on the log itself, and on many generated logs.

    The queue is a test bench, and not your system. It serves first come, first served.

    Parameters
    ----------
    table
        The log that the set was fitted to, or another with the same columns.
    servers
        One number, 24 for the hours of a day, 168 for those of a week from Monday, or a table
        like the result's `servers`. With None they are inferred from the log.
    service, patience
        The names of those values, by default "service" and "patience". Several services are
        phases that hold one server. With `patience=False`, nobody gives up.
    unit
        That of any of these values whose unit the log does not show.
    runs
        The number of generated logs: by default 20 to 100, and fewer for a longer log.

    Examples
    --------
    >>> from variatelab import example, fit_inputs
    >>> log = example("help_desk")
    >>> check = replay(fit_inputs(log), log, runs=20)
    >>> check.holds, int(check.servers.loc["10:00", "Monday"])
    (True, 4)
    """
    if not (isinstance(inputs, InputSet) and isinstance(table, Table)):
        raise ArgumentError(
            "replay takes a set of inputs from fit_inputs, and then the log's Table."
        )
    queueing = Queueing.of(inputs, service, patience, unit)
    rows = Rows.of(table, Roles.of_set(inputs))
    return run_check(inputs, rows, queueing, servers, runs, rng, progress)


def run_check(
    inputs: InputSet,
    rows: Rows,
    queueing: Queueing,
    servers: Any = None,
    runs: int | None = None,
    rng: Seed = 0,
    progress: Callable[[float], object] | None = None,
) -> Replay:
    log, recorded = Logged.of(rows, inputs, queueing), Recorded.of(rows, queueing)
    bench, notes = _bench(inputs, log, recorded, servers)
    if runs is None:
        runs = int(np.clip(_BUDGET // log.kept.size, _FEWEST_RUNS, _USUAL_RUNS))
    runs = as_whole("The number of runs", runs, _FEWEST_RUNS, _MOST_RUNS)
    fewer, generator = round(_SIMPLIFIED_SHARE * runs), as_generator(rng)
    seeds, done = generator.integers(2**63, size=runs), 0

    def results(of: InputSet, size: int) -> Floats:
        nonlocal done
        found = []
        for seed in seeds[:size]:  # the same for every set, which steadies their differences
            found.append(bench.run(_generated(of, log, np.random.default_rng(seed))))
            done += 1
            if progress:
                progress(min(done / (runs + _USUAL_SIMPLIFICATIONS * fewer), 1))
        return np.array(found)

    outcome = Runs(
        replayed=np.array([bench.run(log.demand(generator)) for _ in range(_FILLINGS)]),
        shuffled=np.array([bench.run(log.shuffled(generator)) for _ in range(_FILLINGS)]),
        generated=results(inputs, runs),
        simplified=[
            (each.label, each.lost, results(each.inputs, fewer))
            for each in simplifications(inputs, rows, list(queueing.hours_in))
        ],
        recorded=_as_recorded(log, recorded, bench),
        is_changed=inputs._is_changed,
    )
    return Replay.of(outcome, bench, queueing, inputs.arrivals.clock, (*queueing.notes, *notes))


def _bench(
    inputs: InputSet, log: Logged, recorded: Recorded | None, given: Any
) -> tuple[Bench, list[Note]]:
    rates, notes = inputs.arrivals._law.rates, []
    if given is None:
        servers, note = staffing.inferred(log, recorded, len(rates) * HOURS)
        notes.append(note)
    else:
        servers = staffing.as_servers(given, len(rates))
    if log.kept.size < log.rows.days.size:
        text = f"The check uses {count(log.kept.size, 'arrival')} of the {log.rows.days.size:,}."
        notes.append(Note("shortened", text))
    is_open = rates.repeat(HOURS, axis=1).reshape(servers.size, -1).max(axis=1) > 0
    return Bench(servers, is_open, by_weekday=rates.shape[1] == 1 and len(rates) > 1), notes


def _generated(inputs: InputSet, log: Logged, rng: np.random.Generator) -> Demand:
    """Draw a log of the real one's period. Only the values that the queue takes are worked out."""
    first, last = log.span
    parts = [inputs._part(name) for name in log.queueing.hours_in]
    places = [inputs.names.index(part.name) for part in parts]
    run, times = inputs.arrivals._law.times(first, rng), []
    for day, own in run:
        times.append(day + own[own < last - day])
        if day >= last or times[-1].size < own.size:
            break
    days = np.concatenate(times)
    classes, levels = inputs._law.marking(inputs.names, int(rng.integers(2**63)))(0, days)
    pairs = zip(parts, levels[places], strict=True)
    return log.queueing.demand(HOURS * days, {x.name: x.values(classes, own) for x, own in pairs})


def _as_recorded(log: Logged, recorded: Recorded | None, bench: Bench) -> Floats | None:
    """Return the waits and the losses that really happened, in the shape of the bench's results."""
    if recorded is None or not recorded.is_first_stage:
        return None
    waits, left = recorded.waits, np.zeros(recorded.waits.size, bool)
    if name := log.queueing.patience:
        column = log.rows.columns[name]
        left = column.known & ~column.censored
        waits = np.where(left, column.values * log.queueing.hours_in[name], waits)
    kept = log.kept[~np.isnan(waits[log.kept])]
    group = bench.group_of(HOURS * log.rows.days[kept])
    sizes = np.append(np.bincount(group, minlength=bench.groups), kept.size)
    found = np.full((len(MEASURES), bench.groups + 1), np.nan)
    for measure, values in [("wait", waits[kept]), ("gave_up", left[kept])]:
        sums = np.append(np.bincount(group, values, bench.groups), values.sum())
        found[MEASURES.index(measure)] = sums / np.where(sizes > 0, sizes, np.nan)
    return found
