"""From the visitor's choices to a `vl.Input`, its model, and the comparison of methods."""

from collections.abc import Hashable
from dataclasses import replace

import pandas as pd
import streamlit as st

import variatelab as vl
from pages.shared import data, state
from pages.shared.data import Sample
from variatelab.fitting.comparing.univariate import Contest, options_for
from variatelab.fitting.univariate.censored.building import weighted_sample
from variatelab.fitting.univariate.censored.flags import shortfall
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.posing import problem_of
from variatelab.fitting.univariate.problem import Problem
from variatelab.laws.univariate.bandwidth import choose
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.laws.univariate.kernels import KERNELS

OWN_NUMBER = "own"
NOTCHES = range(-16, 13)  # of the bandwidth slider: four to each doubling


def described(sample: Sample, method: str) -> vl.Input:
    """Return the input that is plotted, downloaded and printed in the report."""
    choices, inferred = sample.of_column, data.limits(sample)
    lower, upper = _bounds(sample)
    if method in FAMILIES and lower is None:  # the library cuts a family only at a given bound
        lower = inferred.lower
    options = options_for(method, bandwidth(sample), choices.kernel.value)
    if sample.ordered[0] != 0:
        options.pop("zeros", None)
    step = sample.input.step
    if step is None and sample.pack and choices.integer.value and method != "auto":
        step = sample.pack  # as in the comparison; the library infers it for one method only
    return sample.input.replace(
        method=method,
        step=step,
        lower=lower,
        upper=upper,
        integer=inferred.integer_argument(choices, method),
        **options,
    )


def model(sample: Sample, method: str) -> vl.Model:
    def fit() -> vl.Model:
        with st.spinner("Fitting…"):
            return replace(described(sample, method).fit(sample.table), name=sample.name)

    return state.remember(f"model {method}", (sample.key, described(sample, method)), fit)


def is_fitted(sample: Sample, method: str) -> bool:
    return state.remembers(f"model {method}", (sample.key, described(sample, method)))


def applicable(sample: Sample, methods: list[str]) -> tuple[list[vl.Model], dict[str, str]]:
    """Return the models of the methods that apply, and why each of the others does not."""
    _problem(sample)  # a fault in the bounds is no method's own
    fitted, reasons = [], {}
    for method in dict.fromkeys(methods):
        try:
            fitted.append(model(sample, method))
        except vl.DataError as error:
            reasons[METHODS[method].label] = str(error)
    return fitted, reasons


def has_own_bounds(sample: Sample) -> bool:
    """Tell whether the visitor has moved a bound from what the data suggest."""
    choices = sample.of_column
    return choices.upper.value is not None or choices.lower.value != data.limits(sample).lower


def has_bandwidth(sample: Sample) -> bool:
    return "bandwidth" in METHODS[sample.of_column.method.value].options


def rule_bandwidth(sample: Sample) -> float:
    """Return what the chosen rule gives for the chosen kernel."""
    kernel, grid = sample.of_column.kernel.value, sample.input.step or 0.0
    if sample.of_column.integer.value and not grid:
        grid = sample.pack if sample.pack and sample.input.step is None else 1.0

    def apply_rule() -> float:
        ordered = sample.ordered
        if sample.lives and shortfall(sample.lives) is None:
            weighted = weighted_sample(sample.lives)
            ordered = weighted if weighted[0] < weighted[-1] else ordered
        return choose(ordered, _rule(sample), KERNELS[kernel], grid=grid)[0]

    return state.remember("rule", (sample.key, _rule(sample), kernel, grid), apply_rule)


def at_notch(rule: float, notch: int) -> float:
    """Return a slider position's bandwidth, exactly as its label shows it."""
    return float(f"{rule * 2 ** (notch / 4):.3g}")


def bandwidth(sample: Sample) -> float | str:
    choices = sample.of_rows
    if choices.rule.value == OWN_NUMBER and choices.own_bandwidth.value is not None:
        return choices.own_bandwidth.value
    if choices.notch.value:
        return at_notch(rule_bandwidth(sample), choices.notch.value)
    return _rule(sample)


def comparison(sample: Sample, *, pvalues: bool = False) -> pd.DataFrame:
    """Return the table of all methods. Moving the bandwidth scores only the kernels again."""
    settings = bandwidth(sample), sample.of_column.kernel.value, pvalues

    def rank() -> pd.DataFrame:
        contest = state.remember("contest", _key(sample), lambda: Contest(_problem(sample)))
        bar = st.progress(0.0)
        for done, (name, method) in enumerate(METHODS.items()):
            if contest.pending(name, *settings):
                bar.progress(
                    done / len(METHODS), f"{'Testing' if pvalues else 'Scoring'}: {method.label}"
                )
                contest.enter(name, *settings)
        bar.progress(1.0, "Testing the leading families")
        table = contest.table()
        bar.empty()
        return table

    return state.remember(f"comparison {pvalues}", (_key(sample), *settings), rank)


def _rule(sample: Sample) -> str:
    rule = sample.of_rows.rule.value
    return "silverman" if rule == OWN_NUMBER else rule


def _bounds(sample: Sample) -> tuple[float | None, float | None]:
    """Return the bounds that the visitor has typed, or else has taken from a finding."""
    lower, upper = (
        data.limits(sample).lower_argument(sample.of_column),
        sample.of_column.upper.value,
    )
    return (
        sample.input.lower if lower is None else lower,
        sample.input.upper if upper is None else upper,
    )


def _problem(sample: Sample) -> Problem:
    def pose() -> Problem:
        (lower, upper), integer = _bounds(sample), sample.of_column.integer.value
        return problem_of(**sample.arguments, lower=lower, upper=upper, integer=integer)

    return state.remember("problem", _key(sample), pose)


def _key(sample: Sample) -> Hashable:
    choices = sample.of_column
    return sample.key, choices.lower.value, choices.upper.value, choices.integer.value
