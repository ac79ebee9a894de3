"""One run by the run-length rule, from finished values or from a live source."""

import itertools
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import numpy as np

from variatelab.analysis.steady_state.climb import Climb, climb
from variatelab.analysis.steady_state.run import Run, Signs
from variatelab.analysis.steady_state.run_length import LagSearch, lags
from variatelab.analysis.steady_state.sources import Feed
from variatelab.analysis.steady_state.tally import Tally
from variatelab.base.blocks import BLOCK
from variatelab.base.errors import DataError
from variatelab.base.resolution import thin
from variatelab.base.validation import Floats
from variatelab.base.wording import count

Progress = Callable[[int, int], object]
_MOST_SPOILT = 4  # tests in a row, since no longer run gets rid of a first value
_LARGEST_TAKE = 4 * BLOCK  # from a live source at once, which bounds the memory


@dataclass(frozen=True)
class Rule:
    warmup: int
    tested: int
    level: float
    published: bool
    most_values: int
    keep_values: bool
    progress: Progress | None

    @property
    def _pilot_size(self) -> int:
        return 3 * self.tested

    def finished(self, series: Floats, label: Hashable, runs: int, first_only: bool) -> Run:
        values, search = series[self.warmup :], LagSearch(self.tested, self.level)
        self._check_size(values.size, series.size)
        search.take(values)
        values = values[: search.seen if first_only else None].copy()
        way, pilot = climb(values, runs), None
        if way and not np.ptp(values[: self._pilot_size]):  # as when sorted waits begin with zeros
            pilot = thin(np.sort(values), self._pilot_size)
        run = self._run(label, search, self._tally_of(values, pilot), values, way)
        signs = run._signs._replace(drifts=search.contradicted_by(values))
        return replace(run, dropped=series[: self.warmup].copy(), _signs=signs)

    def live(self, feed: Feed, number: int, runs: int = 1) -> Run:
        search, kept, dropped = LagSearch(self.tested, self.level), [np.empty(0)], 0
        tally = Tally(self._pilot_size, self._thirds(), published=self.published)
        while dropped < self.warmup and (size := feed.take(self.warmup - dropped).size):
            dropped += size
        while not search.met and (room := min(search.wanted, self.most_values) - search.seen):
            hopeless = search.spoilt >= _MOST_SPOILT and not self.published
            if hopeless or not (block := feed.take(min(room, _LARGEST_TAKE))).size:
                break
            search.take(block)
            tally.take(block)
            if self.keep_values:
                kept.append(block)
            if self.progress:
                self.progress(number, search.seen)
        self._check_size(search.seen, dropped + search.seen)
        values = np.concatenate(kept) if self.keep_values else None
        way = None if search.met else climb(search.thinned, runs)
        return self._run(number, search, tally, values, way)

    def _check_size(self, kept: int, given: int) -> None:
        if kept < 2:
            after = f" after a warm-up of {self.warmup:,}" if self.warmup else ""
            whole = f" It has {given:,} in all." if self.warmup else ""
            raise DataError(
                f"The series has {count(kept, 'value')}{after}, and needs at least two.{whole}"
            )

    def _tally_of(self, values: Floats, pilot: Floats | None = None) -> Tally:
        cuts = sorted({values.size // 3, 2 * values.size // 3})
        tally = Tally(self._pilot_size, cuts, published=self.published)
        if pilot is not None:
            tally.lay_out(pilot)
        tally.take(values)
        return tally

    def _thirds(self) -> list[int]:
        """Return where the thirds would end, for each length at which a live run may stop."""
        sizes = itertools.takewhile(self.most_values.__gt__, (self.tested * lag for lag in lags()))
        return sorted({size * k // 3 for size in (*sizes, self.most_values) for k in (1, 2)})

    def _run(
        self, label: Hashable, search: LagSearch, tally: Tally, values: Floats | None, way: Climb
    ) -> Run:
        tally.close_pilot()
        size = tally.counts.size
        signs = Signs(tally.fingerprint(), search.spoilt > 0, tally.misfits(), climb=way)
        if signs.misfit and values is not None and not self.published:
            spread = values[:: size // self._pilot_size]
            if np.ptp(spread):
                tally, signs = self._tally_of(values, spread), signs._replace(relaid=True)
        inner = [each for each in tally.earlier if each.size < size]
        thirds = [
            min(inner, key=lambda c: abs(c.size - k * size // 3), default=None) for k in (1, 2)
        ]
        return Run(
            label=label,
            trials=tuple(search.trials),
            values=None if values is None else tally.snapped(values),
            dropped=np.empty(0),
            _bins=tally.close_pilot(),
            _counts=tally.counts,
            _thirds=tuple(filter(None, thirds)),
            _ends=(tally.low, tally.high),
            _masses=np.empty(0) if self.published else tally.point_masses(),
            _few_values=None if self.published else tally.few_values(),
            _signs=signs,
        )
