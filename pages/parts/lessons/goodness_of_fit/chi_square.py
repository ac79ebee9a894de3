"""The chi-square part of the lesson: the data, what they are tested against, and the working."""

from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.parts.lessons import lesson, verdicts
from pages.parts.lessons.inverse_transform import widgets as inversion
from pages.parts.lessons.runs_and_poker.figures import counts
from pages.shared import frame, link, loading, state, tables, travel
from pages.shared.data import Sample
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number, percent
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.problem import looks_like_counts
from variatelab.randomness import DiscreteTable
from variatelab.teaching.lessons import chi_square as testing
from variatelab.teaching.lessons import goodness_of_fit as fitting
from variatelab.teaching.lessons import pasted, tallies, typed
from variatelab.teaching.lessons.chi_square import Cells, Worked
from variatelab.teaching.lessons.goodness_of_fit import CONTINUOUS, COUNT_LAWS, ZIRCON, Case
from variatelab.teaching.lessons.inverse_transform import LAWS
from variatelab.teaching.lessons.tallies import Tally

FAMILIES = {name: METHODS[name].label for name in CONTINUOUS}
WORKED = {
    "A die": {"counts": "table"},
    "Mendel's peas": {
        "counts": "table",
        "classes": "round-yellow round-green wrinkled-yellow wrinkled-green",
        "observed": "315 108 101 32",
        "hypothesis": "chances",
        "chances": "9 3 3 1",
    },
    "Waits in classes": {
        "counts": "table",
        "classes": "0-5 5-10 10-20 20+",
        "observed": "35 28 25 12",
        "hypothesis": "stated",
        "rate": "0.1",
    },
}
_SOURCES = {
    "zircon": "Zircon grains",
    "typed": "Values that I type",
    "table": "A table of counts that I type",
    loading.OWN: "My data",
}
_HYPOTHESES = {
    "fitted": "A distribution fitted to the data",
    "stated": "A distribution that I state",
    "equal": "Equally likely values",
    "chances": "Probabilities that I state",
}
_SPACINGS = {"probability": "Equal probability", "width": "Equal width"}
_MINIMA = [0, 0.5, 1, 2, 3, 5, 10]
_ROLLS = "3 6 1 5 5 2 4 6 6 1 3 2 5 4 4 6 2 1 5 3 6 5 2 4 1 6 3 5 2 6"
_CELLS_HELP = "Values, classes such as 10-20 and 5+, or words. Empty means 1, 2, 3 and so on."
_MOST_ESTIMATED = 10


@dataclass(frozen=True, eq=False)
class _Given:
    """The data, and the hypothesis to open on."""

    data: Floats | Tally
    opening: str = "fitted"
    is_typed: bool = True
    sample: Sample | None = None


def show(level: float, controls: DeltaGenerator, working: DeltaGenerator) -> None:
    with working:
        lesson.worked_examples(frame.GOODNESS, WORKED)
    with controls:
        given = _given()
        # What it opens on depends on the data, so a choice is always written into the link.
        hypothesis = link.choice(
            "Against", "hypothesis", _HYPOTHESES, default=given.opening, explicit=True
        )
        details = st.container(gap="xsmall")
        minimum = link.notch("Pool cells until each expects", "minimum", _MINIMA, 3)
    if hypothesis == "fitted":
        _fitted(given, minimum, level, details, working)
        return
    with details:
        if hypothesis == "stated":
            worked = _stated(given, minimum)
        else:
            worked = _listed(given, minimum, equal=hypothesis == "equal")
    result = worked.result
    frame.plot(counts(worked.labels, result.observed, result.expected, "Cell"), "cells")
    chance = f"{_statistic(result)}, {verdicts.p_equals(result.pvalue)}"
    claim = {
        "stated": "the distribution",
        "equal": "equal chances",
        "chances": "these probabilities",
    }
    verdicts.verdict(claim[hypothesis], result.pvalue, level, chance=chance)
    _warn_if_rough(result)
    with working:
        _arithmetic(worked, level)


def closest(sample: Sample) -> str:
    return state.remember("closest", sample.key, lambda: fitting.closest_family(sample.ordered))


def _given() -> _Given:
    opening, resets = link.value("data", loading.OWN), ["hypothesis", *travel.SETTINGS]
    source = link.choice("Data", "counts", _SOURCES, default=opening, resets=resets)
    if source == "zircon":
        st.caption("Counted in 360 areas of rock (Griffiths 1960).")
        return _Given(ZIRCON, is_typed=False)
    if source == "table":
        cells = link.text("Cells", "classes", "1 2 3 4 5 6", help=_CELLS_HELP)
        observed = link.text("Their counts", "observed", "8 12 10 9 14 7")
        return _Given(tallies.typed_tally(cells, observed), "equal")
    sample = None
    if source == loading.OWN:
        values = (sample := loading.own_sample()).values
    else:
        values, notes = pasted.sequence(link.long_text("Values", "sample", _ROLLS))
        for note in notes:
            st.text(note)
    hypothesis = "equal" if testing.looks_like_a_die(values) else "fitted"
    return _Given(values, hypothesis, is_typed=sample is None, sample=sample)


def _cells(given: _Given, minimum: float) -> Cells:
    left, right = st.columns([2, 3], gap="xsmall")
    with left:
        amount = link.optional_number("Cells", "cells", 2, tallies.MOST_CELLS, placeholder="Usual")
    with right:
        spacing = link.choice("Each of", "spacing", _SPACINGS)
    return Cells(minimum, amount, spacing == "width", exact=given.is_typed)


def _estimated() -> int:
    label = "Parameters that came from these data"
    return int(link.number(label, "estimated", 0, 0, _MOST_ESTIMATED))


def _stated(given: _Given, minimum: float) -> Worked:
    labels = {name: entry.label for name, entry in LAWS.items()}
    name = link.choice("Law", "stated", labels, resets=inversion.PARAMETERS)
    law = inversion.with_parameters(name)
    if name == "uniform" and testing.are_whole(given.data):
        st.caption(
            f"{frame.WARNING} This distribution is continuous. For a die or for digits, test "
            f"against **{_HYPOTHESES['equal']}**."
        )
    has_cells = isinstance(given.data, Tally) or isinstance(law.law, DiscreteTable)
    cells = Cells(minimum) if has_cells else _cells(given, minimum)
    return testing.against_stated(given.data, law, cells, _estimated())


def _listed(given: _Given, minimum: float, *, equal: bool) -> Worked:
    listed, stated = "", ""
    if not isinstance(given.data, Tally):
        usual = "Empty means each whole number from the smallest value to the largest."
        listed = link.text("Possible values", "outcomes", "", help=usual)
    if not equal:
        ways = "In the order of the cells. 1/6 will do, as will percentages or a ratio: 9 3 3 1."
        stated = link.text("Their probabilities", "chances", "0.1 0.2 0.2 0.2 0.2 0.1", help=ways)
    estimated = 0 if equal else _estimated()
    if isinstance(tally := given.data, Tally):
        counted = tally
    else:
        outcomes = typed.numbers(listed, "The possible values") if listed.strip() else None
        counted = tallies.of_outcomes(tally, outcomes)
    if equal:
        return testing.of_tally(counted, None, minimum, estimated)
    weights = typed.weights(stated, "The probabilities")
    chances, scaled = testing.as_probabilities(weights, counted.counts.sum())
    if scaled:
        st.caption(f"{frame.WARNING} {scaled}")
    return testing.of_tally(counted, chances, minimum, estimated)


def _fitted(
    given: _Given, minimum: float, level: float, controls: DeltaGenerator, working: DeltaGenerator
) -> None:
    values = testing.values_to_fit(given.data)
    counted = looks_like_counts(values)
    with controls:
        if given.is_typed and counted:  # homework may mean whole numbers as measurements
            counted = not link.toggle("These are measurements, not counts", "measured")
        if counted:
            chosen, cells = link.choice("Work it out for", "law", COUNT_LAWS), Cells(minimum)
        else:
            opening = closest(given.sample) if given.sample else fitting.closest_family(values)
            chosen = link.choice("Work it out for", "family", FAMILIES, default=opening)
            cells = _cells(given, minimum)
        if chosen == "sichel":
            st.caption(
                "Sichel's distribution is a Poisson whose mean varies, for very uneven counts."
            )
    shown = COUNT_LAWS if counted else {chosen: FAMILIES[chosen]}
    for place, (family, label) in zip(st.columns(len(shown)), shown.items(), strict=True):
        with place:
            st.markdown(f"**{label}**")
            try:
                case = fitting.fitted(values, family)
                worked = testing.of_values(
                    values, case.law, cells, case.estimated, discrete=counted
                )
            except vl.DataError as error:
                frame.problem(str(error), "This distribution cannot be tested")
                continue
            result = worked.result
            chart = counts(worked.labels, result.observed, result.expected, "Cell", height=270)
            frame.plot(chart, family)
            verdict = ":red[**Rejected**]" if result.pvalue <= level else ":green[**Not rejected**]"
            st.markdown(f"{verdict}: {verdicts.p_equals(result.pvalue)}  \n{_statistic(result)}")
            _warn_if_rough(result)
        if family == chosen:
            with working:
                _fitting(case, worked, level)


def _fitting(case: Case, worked: Worked, level: float) -> None:
    st.markdown(f"{case.about}, fitted by maximum likelihood.")
    if case.family not in COUNT_LAWS:
        _arithmetic(worked, level)
        return
    before, after = st.columns([2, 3], gap="medium")
    with before:
        st.caption("Before pooling")
        tables.plain(fitting.unpooled(case), {"E": "%.4f"})
    with after:
        _arithmetic(worked, level)


def _arithmetic(worked: Worked, level: float) -> None:
    st.caption(worked.made)
    verdicts.sum_of_terms(worked.labels, worked.result, worked.estimated)
    st.markdown(f"At the {percent(level)} level, reject beyond {number(worked.critical(level))}.")


def _statistic(result: vl.goodness.ChiSquareResult) -> str:
    return f"χ² = {number(result.statistic)} on {count(result.df, 'degree')} of freedom"


def _warn_if_rough(result: vl.goodness.ChiSquareResult) -> None:
    if (least := result.expected.min()) < 1:
        st.caption(f"{frame.WARNING} A cell expects only {number(least, 2)}, so p is rough.")
