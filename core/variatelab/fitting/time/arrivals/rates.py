"""The first layer: the rate in each slot of each weekday.

Weekdays with one shape are pooled. Each pool's shape is smoothed within its open hours, as
strongly as held-out days allow. Each weekday's volume is then shrunk towards its pool's.
"""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import special

from variatelab.base.validation import Floats

_MISSED = 7.0  # arrivals that were due in an empty stretch; chance hides so many 1 time in 1,000
_LEAST_WATCHED = 0.999  # of one slot in all; an empty one at the edge of a watch may be closed
_PARTS = 12  # of a day, by which two shapes are compared
_SAME_SHAPE = 0.001  # the level of that test
_SAME_VOLUME = 0.001  # and of the test that sets a weekday's volume wholly apart
_STIFFNESSES = 10.0 ** np.arange(6, -0.1, -0.5)  # of the smoother, from nearly flat to nearly none
_FOLDS = 4
_FEWEST_IN_FOLDS = 4  # days; with fewer, arrivals are dealt to the folds instead
_ROUNDS = 3  # of Newton's method for each stiffness, which starts from the last one's result
_WORTH_A_CURVE = 2.0  # in held-out log-likelihood, over a flat rate
_TILT = 1e-4  # of the stiffness, against a slope, so that the stiffest curve is flat
_LEAST_SCATTER = 0.05  # variance over mean of the days, which appointments bring far below 1
_TINY = 1e-12


@dataclass(frozen=True, eq=False)
class Week:
    """The mean arrivals in each slot of each weekday, and the weekdays that share a shape."""

    rates: Floats
    pools: list[list[int]]
    unseen: list[int]  # weekdays that were never watched, and take the others' rates


def fit_week(counts: Floats, watched: Floats, weekdays: int) -> Week:
    """Fit arrays with a row a day, from a Monday, and a column a slot."""
    weekday = np.arange(len(counts)) % weekdays
    is_open = counts.sum(axis=1) > 0
    used = sorted(set(weekday[is_open].tolist()))
    watching = np.bincount(weekday, watched.sum(axis=1), weekdays)
    rates = np.zeros((weekdays, counts.shape[1]))
    # A weekday with no arrival is closed, unless so few come that chance would leave it empty.
    due = watching * counts.sum() / watching[used].sum()
    used += [day for day in range(weekdays) if day not in used and 0 < due[day] < _MISSED]
    pools = _pools(counts, watched, weekday, sorted(used))
    for pool in pools:
        rows = np.isin(weekday, pool) & (watched.sum(axis=1) > 0)
        shape = _shape(counts[rows], watched[rows])
        volumes = _volumes(counts[rows].sum(axis=1), watched[rows] @ shape, weekday[rows], pool)
        rates[pool] = volumes[:, None] * shape
    unseen = np.flatnonzero(watching == 0).tolist()
    rates[unseen] = rates[max(pools, key=len)].mean(axis=0)
    return Week(rates, pools, unseen)


def _pools(
    counts: Floats, watched: Floats, weekday: np.ndarray, used: list[int]
) -> list[list[int]]:
    """Join the two likest pools, until all that are left differ by more than chance."""
    pools = [[day] for day in used]
    if counts.shape[1] == 1:
        return [used]
    # Parts of the day with about as many arrivals each, and the share of each that was watched.
    total = counts.sum(axis=0)
    parts = int(np.clip(counts.sum() // (10 * len(used)), 2, _PARTS))
    starts = np.unique(np.searchsorted(total.cumsum(), total.sum() * np.arange(parts) / parts))
    starts[0] = 0
    seen = np.add.reduceat(counts, starts, axis=1)
    shares = np.add.reduceat(watched * total, starts, axis=1)
    shares /= np.maximum(np.add.reduceat(total, starts), 1)

    def misfit(pool: list[int]) -> tuple[float, float]:
        rows = np.isin(weekday, pool) & (seen.sum(axis=1) > 0)
        return _deviance(seen[rows], shares[rows])

    within, freedom = np.sum([misfit(pool) for pool in pools], axis=0)
    scatter = max(within / freedom, 1.0) if freedom >= starts.size else _roughness(counts, watched)
    while len(pools) > 1:
        costs = {
            (a, b): misfit(pools[a] + pools[b])[0] - misfit(pools[a])[0] - misfit(pools[b])[0]
            for a, b in combinations(range(len(pools)), 2)
        }
        a, b = min(costs, key=costs.__getitem__)
        parts = max(starts.size - 1, 1)
        if special.fdtrc(parts, max(freedom, 30), costs[a, b] / parts / scatter) < _SAME_SHAPE:
            break
        pools[a] = sorted(pools[a] + pools.pop(b))
    return pools


def _deviance(seen: Floats, shares: Floats) -> tuple[float, float]:
    """Return how badly one shape, times a volume for each day, fits; and the degrees of freedom."""
    if not seen.size:
        return 0.0, 0.0
    volumes = seen.sum(axis=1, keepdims=True)
    for _ in range(_ROUNDS):
        shape = seen.sum(axis=0) / np.maximum(np.sum(volumes * shares, axis=0), 1e-300)
        volumes = seen.sum(axis=1, keepdims=True) / np.maximum(shares @ shape, 1e-300)[:, None]
    expected = volumes * shares * shape
    freedom = np.count_nonzero(expected) - len(seen) - np.count_nonzero(shape) + 1
    return 2 * float(special.kl_div(seen, expected + 1e-12).sum()), max(int(freedom), 0)


def _roughness(counts: Floats, watched: Floats) -> float:
    """Return the variance over the mean of a slot's count, judged by neighbouring slots."""
    both = (watched[:, 1:] == 1) & (watched[:, :-1] == 1)
    sums = (counts[:, 1:] + counts[:, :-1])[both].sum()
    return max(float(np.sum(np.diff(counts)[both] ** 2) / sums), 1.0) if sums else 1.0


def _shape(counts: Floats, watched: Floats) -> Floats:
    """Return the smoothed mean arrivals in each slot, and exactly 0 where it is closed."""
    shape = np.zeros(counts.shape[1])
    is_open = _open_slots(counts.sum(axis=0), watched.sum(axis=0))
    counts, watched = counts[:, is_open], watched[:, is_open]
    shape[is_open] = counts.sum() / watched.sum()
    if is_open.sum() < 3:
        shape[is_open] = counts.sum(axis=0) / np.maximum(watched.sum(axis=0), 1e-9)
        return shape
    held, exposed = _folds(counts, watched)
    penalty, total, exposure = _penalty(is_open), held.sum(axis=0), exposed.sum(axis=0)
    # The last row holds out nothing, and gives the curve itself.
    taught = np.vstack([total - held, total])
    chances = np.vstack([exposure - exposed, exposure])
    logs = np.log((taught.sum(axis=1) + 0.5) / chances.sum(axis=1))[:, None] + 0 * total
    best = _held_out(logs[:-1], held, exposed) + _WORTH_A_CURVE * _roughness(counts, watched)
    unit = math.sqrt(max(total.mean(), 1))
    for stiffness in _STIFFNESSES:
        logs = _smoothed(logs, taught, chances, unit * stiffness * penalty)
        if (score := _held_out(logs[:-1], held, exposed)) > best:
            best, shape[is_open] = score, np.exp(logs[-1])
    return shape


def _open_slots(total: Floats, exposure: Floats) -> np.ndarray:
    """Close each empty stretch in which many were due, at the rate of the hours that are in use."""
    is_empty = total == 0
    if not is_empty.any():
        return np.ones(total.size, bool)
    order = np.roll(np.arange(total.size), -total.argmax())  # so that no stretch runs over the end
    stretch = np.empty(total.size, int)
    stretch[order] = np.cumsum(~is_empty[order])
    lengths = np.bincount(stretch, is_empty * exposure)[stretch]
    # The longest stretch is the night, if there is one, and must not dilute the rate.
    rate = total.sum() / exposure[~(is_empty & (lengths == lengths.max()))].sum()
    return np.asarray(~(is_empty & ((lengths * rate >= _MISSED) | (exposure < _LEAST_WATCHED))))


def _folds(counts: Floats, watched: Floats) -> tuple[Floats, Floats]:
    """Return each fold's arrivals and watched time. Whole days keep a surge in one fold."""
    if len(counts) >= _FEWEST_IN_FOLDS:
        fold = np.arange(len(counts)) % _FOLDS
        members = np.eye(_FOLDS)[fold].T
        return members @ counts, members @ watched
    dealt = np.random.default_rng(0).multinomial(
        counts.sum(axis=0).astype(int), [1 / _FOLDS] * _FOLDS
    )
    return dealt.T.astype(float), np.tile(watched.sum(axis=0) / _FOLDS, (_FOLDS, 1))


def _penalty(is_open: np.ndarray) -> Floats:
    """Penalise bends, and slopes a little, between open slots. Midnight is no break."""
    places = np.arange(is_open.size)
    here, after, next_after = (np.eye(is_open.size)[(places + k) % is_open.size] for k in range(3))
    pairs = is_open & np.roll(is_open, -1)
    slopes = (after - here)[pairs][:, is_open]
    bends = (here - 2 * after + next_after)[pairs & np.roll(is_open, -2)][:, is_open]
    return np.asarray(bends.T @ bends + _TILT * slopes.T @ slopes)


def _smoothed(logs: Floats, counts: Floats, chances: Floats, penalty: Floats) -> Floats:
    """Raise each row's penalised Poisson likelihood, as in Eilers (2003)."""
    unit = np.eye(len(penalty))
    for _ in range(_ROUNDS):
        expected = chances * np.exp(logs)
        slopes = counts - expected - logs @ penalty
        steps = np.linalg.solve(penalty + (expected[:, None] + 1e-6) * unit, slopes[..., None])
        logs = logs + steps[..., 0].clip(-2, 2)
    return logs


def _held_out(logs: Floats, held: Floats, exposed: Floats) -> float:
    """Score how each fold's arrivals are shared among the slots, whatever their number."""
    expected = exposed * np.exp(logs) + _TINY
    return float(np.sum(held * np.log(expected / expected.sum(axis=1, keepdims=True))))


def _volumes(totals: Floats, expected: Floats, weekday: np.ndarray, pool: list[int]) -> Floats:
    """Return each weekday's factor. What days differ by anyway is shrunk away."""
    place = np.searchsorted(pool, weekday)
    due = np.maximum(np.bincount(place, expected, len(pool)), _TINY)
    own = np.bincount(place, totals, len(pool)) / due
    freedom = int(np.count_nonzero(expected)) - len(pool)
    fitted = own[place] * expected
    scatter = np.sum((totals - fitted) ** 2 / np.maximum(fitted, 1))
    # With one week, days and weekdays cannot be told apart, and count as weekdays.
    noise = max(scatter / freedom, _LEAST_SCATTER) / due if freedom > 1 else 1 / due
    volumes, alike = own.copy(), np.ones(len(pool), bool)
    while alike.sum() > 1 and own[alike].any():
        mean = np.average(own[alike], weights=due[alike])
        offs = (own - mean) ** 2 / (noise * mean * (1 - due / due[alike].sum()).clip(_TINY)) * alike
        if special.fdtrc(1, max(freedom, 5), offs.max()) * len(pool) < _SAME_VOLUME:
            alike[offs.argmax()] = False  # such as a quiet Sunday, which must not shelter the rest
            continue
        between = np.sum((own - mean)[alike] ** 2 / (noise[alike] * mean)) / (alike.sum() - 1)
        volumes[alike] = mean + (own[alike] - mean) * max(1 - 1 / max(between, _TINY), 0)
        break
    return volumes
