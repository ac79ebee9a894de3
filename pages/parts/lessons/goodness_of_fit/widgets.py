"""The four parts of the lesson on goodness of fit. Each draws its picture, then its arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.parts.lessons.goodness_of_fit import figures
from pages.parts.lessons.inverse_transform import widgets as inversion
from pages.parts.lessons.runs_and_poker import widgets as testing
from pages.parts.lessons.runs_and_poker.figures import counts
from pages.shared import frame, link, loading, state, tables
from pages.shared.data import Sample
from variatelab.base.validation import as_sample
from variatelab.base.wording import number, percent
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.problem import looks_like_counts
from variatelab.teaching.lessons import goodness_of_fit as fitting
from variatelab.teaching.lessons import typed
from variatelab.teaching.lessons.goodness_of_fit import (
    CONTINUOUS,
    COUNT_LAWS,
    EXAMPLES,
    ZIRCON,
    Case,
)
from variatelab.teaching.lessons.inverse_transform import LAWS

_CONTINUOUS = {name: METHODS[name].label for name in CONTINUOUS}
_CASES = {
    "exponential": "Example: 8 waits",
    "normal": "Example: 5 readings",
    "typed": "Numbers and a law that I type",
    loading.OWN: "My data",
}
_STATED = {name: LAWS[name].label for name in ("normal", "exponential", "uniform", "weibull")}


@dataclass(frozen=True)
class Part:
    """`show` takes the level of the test, and the places for controls and arithmetic."""

    label: str
    words: str
    formula: str
    show: Callable[[float, DeltaGenerator, DeltaGenerator], None]


def _chi_square(level: float, controls: DeltaGenerator, working: DeltaGenerator) -> None:
    with controls:
        sources = {"zircon": "Zircon grains", loading.OWN: "My data"}
        own = link.choice("Data", "counts", sources, default=link.value("data", loading.OWN))
        sample = loading.own_sample() if own == loading.OWN else None
        if not sample:
            st.caption("Counted in 360 areas of rock (Griffiths 1960).")
        values = sample.values if sample else ZIRCON
        minimum = link.notch("Pool cells until each expects", "minimum", [0.5, 1, 2, 3, 5, 10], 3)
        counted = looks_like_counts(values)
        laws = COUNT_LAWS if counted else _CONTINUOUS
        opening = _closest(sample) if sample and not counted else None
        chosen = link.choice(
            "Work it out for", "law" if counted else "family", laws, default=opening
        )
    shown = list(laws) if counted else [chosen]
    for place, family in zip(st.columns(len(shown)), shown, strict=True):
        with place:
            st.markdown(f"**{laws[family]}**")
            try:
                case = fitting.fitted(values, family)
                result, labels = fitting.pooled(case, minimum)
            except vl.DataError as error:
                frame.problem(str(error), "This law cannot be tested")
                continue
            frame.plot(counts(labels, result.observed, result.expected, "Cell", height=270), family)
            verdict = ":red[**Rejected**]" if result.pvalue < level else ":green[**Not rejected**]"
            st.markdown(
                f"{verdict}: {testing.p_equals(result.pvalue)}  \nχ² = {result.statistic:.1f} on "
                f"{result.df} degrees of freedom"
            )
        if family == chosen:
            with working:
                _pooling(case, labels, result, level)


def _closest(sample: Sample) -> str:
    return state.remember("closest", sample.key, lambda: fitting.closest_family(sample.ordered))


def _pooling(
    case: Case, labels: list[str], result: vl.goodness.ChiSquareResult, level: float
) -> None:
    st.markdown(f"{case.about}, fitted by maximum likelihood.")
    if case.family in COUNT_LAWS:
        before, after = st.columns([2, 3], gap="medium")
        with before:
            st.caption("Before pooling")
            tables.plain(fitting.unpooled(case), {"E": "%.4f"})
    with after if case.family in COUNT_LAWS else st.container():
        made = "After pooling from the left."
        if case.family not in COUNT_LAWS:
            made = "The cells are about equally likely, and pooled only if they expect too little."
        st.caption(f"{made} The outer cells take the whole tails.")
        testing.sum_of_terms(labels, result, case.estimated)
        critical = number(fitting.chi_square_critical(result.df, level))
        st.markdown(f"At the {percent(level)} level, reject beyond {critical}.")


def _case(controls: DeltaGenerator, *, refit: bool = False) -> tuple[Case, str]:
    with controls:
        name = link.choice("Data", "data", _CASES, default=link.value("counts", loading.OWN))
        if name == "typed":
            text = link.text("Values", "values", "92 105 118 87 131")
            values = as_sample(typed.numbers(text, "Values"))[0]
            family = link.choice("Against", "against", _STATED)
            law = None if refit else inversion.with_parameters(family).law
            return Case(values, family, law, _STATED[family]), "x"
        if name != loading.OWN:
            listed = ", ".join(map(number, EXAMPLES[name].values))
            st.caption(f"{listed}." if refit else f"{listed}. Against: {EXAMPLES[name].about}.")
            return EXAMPLES[name], "x"
        sample = loading.own_sample()
        family = link.choice("Family", "family", _CONTINUOUS, default=_closest(sample))
        key = sample.key, family
        case = state.remember("case", key, lambda: fitting.fitted(sample.ordered, family))
        st.caption(f"Fitted: {case.about}.")
    return case, sample.name


def _kolmogorov(level: float, controls: DeltaGenerator, working: DeltaGenerator) -> None:
    case, name = _case(controls)
    table, result, law = fitting.kolmogorov(case)
    frame.plot(figures.gaps(table, case.law, name, 340), "gaps")
    if case.estimated:
        st.info(
            f"D = {result.statistic:.3f}. The model was fitted to these data, so a table's p-value "
            "would be false. **Fitted parameters**, above, gives the right one."
        )
    else:
        testing.verdict("the model", result.pvalue, level)
    with working:
        testing.largest_gaps(table, result)
        st.markdown(
            f"For n = {len(table):,} and a model fixed in advance, the exact {percent(level)} "
            f"critical value is {law.isf(level):.3f}. Older printed tables are up to 0.003 higher."
        )


def _plots(_: float, controls: DeltaGenerator, working: DeltaGenerator) -> None:
    case, _name = _case(controls)
    table = vl.goodness.worked_table(case.values, case.law)
    for place, chart in zip(st.columns(2), figures.probability_plots(table), strict=True):
        with place:
            frame.plot(chart, chart.alt)
    names = {"level": "q = (i − 0.5)/n", "quantile": "F⁻¹(q)", "x": "x", "cdf": "F(x)"}
    with working:
        tables.plain(table[list(names)].rename(columns=names), index=True)


def _refitted(level: float, controls: DeltaGenerator, working: DeltaGenerator) -> None:
    case, _ = _case(controls, refit=True)
    with st.spinner("Simulating…"):
        key = case.family, case.estimated, case.values.tobytes()
        both = state.remember("refitted", key, lambda: fitting.refitted(case))
    simulations, plain = both.honest.replicates.size, both.plain.statistic
    honest = testing.p_equals(both.honest.pvalue, 2)
    if both.honest.pvalue * (simulations + 1) < 1.5:
        honest = f"{honest.replace('=', '≤')}, the least that {simulations:,} simulations can show"
    rounding = ""
    if abs(plain - both.honest.statistic) > 5e-4:
        rounding = (
            f" As they are rounded, each is allowed its step: **{both.honest.statistic:.3f}**."
        )
    frame.plot(
        figures.two_nulls(both.table, both.honest.replicates, both.honest.statistic), "nulls"
    )
    st.info(
        f"The table gives {testing.p_equals(both.plain.pvalue, 2)}, and with the fitting allowed "
        f"for, **{honest}**. The table is meant to reject {percent(level)} of samples from the "
        f"family itself, and rejected {percent(both.table_rate(level))} of those simulated."
    )
    with working:
        st.markdown(
            f"1. Fit the family to the {case.values.size:,} values: {both.about}. Their D is "
            f"{plain:.3f}.{rounding}\n"
            f"2. Draw {both.honest.replicates.size:,} samples of that size from the fitted law, "
            "rounded as the data are if they are your own.\n"
            "3. Fit the family again to each one, and find its D.\n"
            f"4. The p-value is the share that reach {both.honest.statistic:.3f}, counting the "
            f"data as one more. The {percent(level)} critical value is "
            f"{both.critical(level):.3f}, where the table has {both.table.isf(level):.3f}."
        )


PARTS = {
    "chi_square": Part(
        "Chi-square",
        "Count the data in cells, and compare with what the model expects. Cells that expect too "
        "little are pooled.",
        r"\chi^2 = \textstyle\sum (O - E)^2 / E",
        _chi_square,
    ),
    "ks": Part(
        "Kolmogorov–Smirnov",
        "The data's CDF is a staircase. D⁺ is the most that it rises above the model's CDF, and D⁻ "
        "the most that it falls below. No cells are needed.",
        r"D^+ = \max(i/n - F(x_{(i)})), \quad D^- = \max(F(x_{(i)}) - (i - 1)/n), \quad "
        r"D = \max(D^+, D^-)",
        _kolmogorov,
    ),
    "plots": Part(
        "Probability plots",
        "A test says whether a model misfits; a plot says where. Points follow the diagonal if it "
        "fits. The Q–Q plot magnifies the tails, and the P–P plot the middle.",
        r"q_i = (i - 0.5)/n, \quad \text{Q–Q: } (F^{-1}(q_i),\ x_{(i)}), \quad "
        r"\text{P–P: } (q_i,\ F(x_{(i)}))",
        _plots,
    ),
    "fitted": Part(
        "Fitted parameters",
        "A model that was fitted to the data lies closer to them than the truth does. D comes out "
        "small, and a table made for a fixed model lets poor fits pass.",
        r"p = (1 + \text{simulated } D\text{'s that reach the data's}) / (1 + \text{simulations})",
        _refitted,
    ),
}
