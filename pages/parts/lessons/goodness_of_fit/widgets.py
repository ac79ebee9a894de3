"""The four parts of the lesson on goodness of fit. Each draws its picture, then its arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.parts.lessons import verdicts
from pages.parts.lessons.goodness_of_fit import chi_square, figures
from pages.parts.lessons.inverse_transform import widgets as inversion
from pages.shared import frame, link, loading, state, tables, travel
from variatelab.base.validation import Floats, as_sample
from variatelab.base.wording import number, percent
from variatelab.teaching.lessons import goodness_of_fit as fitting
from variatelab.teaching.lessons import typed
from variatelab.teaching.lessons.goodness_of_fit import EXAMPLES, Case
from variatelab.teaching.lessons.inverse_transform import LAWS

_CASES = {
    "exponential": "Example: 8 waits",
    "normal": "Example: 5 readings",
    "typed": "Numbers and a distribution that I type",
    loading.OWN: "My data",
}
_STATED = {
    name: LAWS[name].label
    for name in ("normal", "exponential", "uniform", "weibull", "triangular", "lognormal", "gamma")
}
_UNSEEN = 5e-4  # a change in D that three decimals do not show


@dataclass(frozen=True)
class Part:
    """`show` takes the level of the test, and the places for controls and arithmetic."""

    label: str
    words: str
    formula: str
    show: Callable[[float, DeltaGenerator, DeltaGenerator], None]


def _case(controls: DeltaGenerator, *, refit: bool = False) -> tuple[Case, str]:
    with controls:
        opening = link.value("counts", loading.OWN)
        name = link.choice("Data", "data", _CASES, default=opening, resets=travel.SETTINGS)
        if name == "typed":
            text = link.text("Values", "values", "92 105 118 87 131")
            return _stated(as_sample(typed.observations(text, "Values"))[0], refit=refit), "x"
        if name != loading.OWN:
            listed = ", ".join(map(number, EXAMPLES[name].values))
            st.caption(f"{listed}." if refit else f"{listed}. Against: {EXAMPLES[name].about}.")
            return EXAMPLES[name], "x"
        sample = loading.own_sample()
        if not refit and link.toggle("State the distribution myself", "fixed"):
            return _stated(sample.ordered, refit=False), sample.name
        family = link.choice(
            "Family", "family", chi_square.FAMILIES, default=chi_square.closest(sample)
        )
        key = sample.key, family
        case = state.remember("case", key, lambda: fitting.fitted(sample.ordered, family))
        st.caption(f"Fitted: {case.about}.")
    return case, sample.name


def _stated(values: Floats, *, refit: bool) -> Case:
    family = link.choice("Against", "against", _STATED, resets=inversion.PARAMETERS)
    law = None if refit else inversion.with_parameters(family).law
    return Case(values, family, law, _STATED[family])


def _kolmogorov(level: float, controls: DeltaGenerator, working: DeltaGenerator) -> None:
    case, name = _case(controls)
    table, result, law = fitting.kolmogorov(case)
    frame.plot(figures.gaps(table, case.law, name, 340), "gaps")
    if case.estimated:
        _simulated_verdict(_simulated(case), level)
    else:
        verdicts.verdict("the model", result.pvalue, level)
        if fitting.is_heavily_tied(case.values):
            st.caption(f"{frame.WARNING} Many values are equal. If by rounding, that adds to D.")
    with working:
        verdicts.largest_gaps(table, result)
        if case.estimated:
            st.markdown(_simulated_critical(_simulated(case), level))
        else:
            st.markdown(
                f"For n = {len(table):,} and a model fixed in advance, the exact {percent(level)} "
                f"critical value is {law.isf(level):.3f}. Older printed tables are up to 0.003 "
                "higher."
            )


def _simulated_critical(both: fitting.Refitted, level: float) -> str:
    return (
        f"With the fitting allowed for, the {percent(level)} critical value is "
        f"**{both.critical(level):.3f}**.{_rounding(both)} A table would give "
        f"{both.table.isf(level):.3f}, but it is only for a model fixed in advance."
    )


def _rounding(both: fitting.Refitted) -> str:
    if abs(both.plain.statistic - both.honest.statistic) <= _UNSEEN:
        return ""
    return (
        f" The values are rounded, and with that allowed for D is **{both.honest.statistic:.3f}**."
    )


def _simulated(case: Case) -> fitting.Refitted:
    with st.spinner("Simulating…"):
        key = case.family, case.estimated, case.values.tobytes()
        return state.remember("refitted", key, lambda: fitting.refitted(case))


def _simulated_chance(both: fitting.Refitted) -> str:
    chance, simulations = verdicts.p_equals(both.honest.pvalue, 2), both.honest.replicates.size
    if both.is_beyond_all:
        return f"{chance.replace('=', '≤')}, the least that {simulations:,} simulations can show"
    return chance


def _simulated_verdict(both: fitting.Refitted, level: float) -> None:
    chance = _simulated_chance(both)
    if both.is_beyond_all and both.honest.pvalue > level:
        verdicts.no_verdict(f"{chance}. Choose a higher level")
    else:
        verdicts.verdict("the family", both.honest.pvalue, level, chance=chance)
    st.caption(
        "The model was fitted to these data, so a table's p-value would be false. This one is "
        "simulated, as **Fitted parameters** explains."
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
    both = _simulated(case)
    plain, honest = both.plain.statistic, _simulated_chance(both)
    frame.plot(
        figures.two_nulls(both.table, both.honest.replicates, both.honest.statistic), "nulls"
    )
    st.info(
        f"The table gives {verdicts.p_equals(both.plain.pvalue, 2)}, and with the fitting allowed "
        f"for, **{honest}**. The table is meant to reject {percent(level)} of samples from the "
        f"family itself, and rejected {percent(both.table_rate(level))} of those simulated."
    )
    with working:
        st.markdown(
            f"1. Fit the family to the {case.values.size:,} values: {both.about}. Their D is "
            f"{plain:.3f}.{_rounding(both)}\n"
            f"2. Draw {both.honest.replicates.size:,} samples of that size from the fitted "
            "distribution, rounded as the data are if they are your own.\n"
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
        chi_square.show,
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
        r"p = (1 + k) / (1 + B), \quad \text{if } k \text{ of } B \text{ simulations reach } D",
        _refitted,
    ),
}
