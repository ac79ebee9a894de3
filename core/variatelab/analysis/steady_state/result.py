"""What the procedure returns: the estimate, with what there is to say about it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from variatelab.analysis.findings.finding import Finding
from variatelab.analysis.findings.order import order_findings
from variatelab.analysis.steady_state import verdict
from variatelab.analysis.steady_state.estimate import Estimate
from variatelab.base.notes import Note
from variatelab.base.validation import Floats

_STRETCHES = 40  # half as many would miss a warm-up that takes a fifth of the run


class SteadyState(Estimate):
    """A steady-state density. Its intervals cover sampling noise, and not bias.

    Attributes
    ----------
    runs
        A `Run` for each replication, in the order in which they first appear. Each has its own
        `label`, `size`, `status`, `trials`, `outside`, `nodes` and `bandwidth`. For finished
        series, `values` are those that were kept and `dropped` is the warm-up before them.
    suggested_warmup
        For finished series, how many values to drop from the start of each run: the most that
        MSER-5 would drop from any. It replaces `warmup`. None if they have not settled.
    """

    @property
    def verdict(self) -> str:
        return verdict.verdict(self)

    @property
    def notes(self) -> tuple[Note, ...]:
        return tuple(verdict.notes(self))

    @cached_property
    def findings(self) -> list[Finding]:
        """What the order of the kept values shows: at most one "trend" and one "sorted".

        Correlation is expected, and is left out. A finding must hold in more than half of the
        runs, and its `found` describes the first of those. Live sources have none.
        """
        if not self._finished:
            return []
        every = [(run, f) for run in self.runs for f in _beyond_correlation(run._kept_values)]
        common = []
        for kind in ("sorted", "trend"):
            alike = [(run, finding) for run, finding in every if finding.kind == kind]
            if 2 * len(alike) > len(self.runs):
                run, finding = alike[0]
                common.append(replace(finding, found=verdict.placed(self, run, finding.found)))
        return common


def _beyond_correlation(values: Floats) -> list[Finding]:
    """A queue's long busy spells pass for a trend, so one must also show in a few long means."""
    findings = order_findings(values)
    stretches = np.array_split(values, min(_STRETCHES, values.size))
    coarse = order_findings(np.array([stretch.mean() for stretch in stretches]))
    confirmed = any(finding.kind != "autocorrelation" for finding in coarse)
    return [finding for finding in findings if confirmed or finding.kind != "trend"]
