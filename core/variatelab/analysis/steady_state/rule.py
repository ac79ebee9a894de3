"""One run by the run-length rule, from finished values or from a live source."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from variatelab.blocks import BLOCK
from variatelab.checks import Floats
from variatelab.errors import DataError
from variatelab.sequential.run import Run, Signs
from variatelab.sequential.run_length import LagSearch, lags
from variatelab.sequential.sources import Feed
from variatelab.sequential.tally import Tally
from variatelab.wording import count

Progress = Callable[[int, int], object]
_MOST_SPOILT = 4  # tests in a row, since no longer run gets rid of a first value


@dataclass(frozen=True)
class Rule:
    warmup: int
    tested: int
    level: float
    published: bool
    most_values: int
    keep_values: bool
    progress: Progress | None

    def finished(self, series: Floats, first_only: bool) -> Run:
        values, search = series[self.warmup :], LagSearch(self.tested, self.level)
        search.take(values)
        values = values[: search.seen if first_only else None].copy()
        run = self._run(search, self._tally_of(values), values, values.size)
        return replace(run, _signs=run._signs._replace(drifts=search.contradicted_by(values)))

    def live(self, feed: Feed, number: int) -> Run:
        search, kept, dropped = LagSearch(self.tested, self.level), [np.empty(0)], 0
        tally = Tally(3 * self.tested, self._thirds(), published=self.published)
        while dropped < self.warmup and (size := feed.take(self.warmup - dropped).size):
            dropped += size
        while not search.met and (room := min(search.wanted, self.most_values) - search.seen):
            hopeless = search.spoilt >= _MOST_SPOILT and not self.published
            if hopeless or not (block := feed.take(min(room, 4 * BLOCK))).size:
                break
            search.take(block)
            tally.take(block)
            kept += [block] * self.keep_values
            if self.progress:
                self.progress(number, search.seen)
        values = np.concatenate(kept) if self.keep_values else None
        return self._run(search, tally, values, search.seen)

    def _tally_of(self, values: Floats, pilot: Floats | None = None) -> Tally:
        cuts = sorted({values.size // 3, 2 * values.size // 3})
        tally = Tally(3 * self.tested, cuts, published=self.published)
        if pilot is not None:
            tally.lay_out(pilot)
        tally.take(values)
        return tally

    def _thirds(self) -> list[int]:
        """Return where the thirds would end, for each length at which a live run may stop."""
        sizes = itertools.takewhile(self.most_values.__gt__, (self.tested * lag for lag in lags()))
        return sorted({size * k // 3 for size in (*sizes, self.most_values) for k in (1, 2)})

    def _run(self, search: LagSearch, tally: Tally, values: Floats | None, size: int) -> Run:
        if size < 2:
            after = f" after a warm-up of {self.warmup:,}" * bool(self.warmup)
            raise DataError(
                f"The series has {count(size, 'value')}{after}, and needs at least two."
            )
        tally.close_pilot()
        signs = Signs(tally.fingerprint(), search.spoilt > 0, tally.misfits())
        if signs.misfit and values is not None and not self.published:
            spread = values[:: size // (3 * self.tested)]
            if np.ptp(spread):
                tally, signs = self._tally_of(values, spread), signs._replace(relaid=True)
        inner = [each for each in tally.earlier if each.size < size]
        thirds = [
            min(inner, key=lambda c: abs(c.size - k * size // 3), default=None) for k in (1, 2)
        ]
        return Run(
            tuple(search.trials),
            None if values is None else tally.snapped(values),
            tally.close_pilot(),
            tally.counts,
            tuple(filter(None, thirds)),
            (tally.low, tally.high),
            np.empty(0) if self.published else tally.point_masses(),
            None if self.published else tally.few_values(),
            signs,
        )
