"""Findings about the data as a line, and the buttons that cure them."""

import streamlit as st

import variatelab as vl
from pages.shared import data, frame, sureness
from pages.shared.data import Sample
from variatelab.analysis.findings.diagnosis import independence_verdict, order_finding
from variatelab.base.wording import count

MARKS = {"warning": frame.WARNING, "note": ":material/info:"}
_CURED_IN_THE_APP = ("outliers", "small", "summaries")  # by a control, where others make offers


def headline(sample: Sample, unread: int) -> None:
    """Show the most important finding with its cures, and how many cells were skipped."""
    top = sample.findings[0] if sample.findings else None
    calm = independence_verdict(sample.findings, sample.values.size)
    skipped = f" **{count(unread, 'cell was', 'cells were')} skipped.**" if unread else ""
    if top and (top.level == "warning" or top.offers or not calm):
        _line(top, skipped)
        cures(top, sample)
    else:
        aside = f" {top.title}." if top else ""
        st.markdown(f":green[:material/check_circle:] {calm or ''}{aside}{skipped}")
    if sample.dropped:
        outlier_switch(sample, sample.dropped)


def is_urgent(sample: Sample) -> bool:
    """Tell whether the model is likely wrong until a finding's offer is taken."""
    top = sample.findings[0] if sample.findings else None
    if top is None or top.level != "warning":
        return False
    if top.kind == "trend" and not sample.are_arrivals:  # which may be only the order of a file
        return False
    if top.kind == "summaries":
        return True
    return bool(top.offers) or (sample.are_arrivals and sample.is_cured_over_time(top))


def reminder(sample: Sample) -> None:
    """Repeat the most important warning, if there is one."""
    if warning := next((each for each in sample.findings if each.level == "warning"), None):
        _line(warning)
        cures(warning, sample)
    if sample.dropped:
        outlier_switch(sample, sample.dropped)


def cures(finding: vl.Finding, sample: Sample) -> None:
    is_over_time = sample.is_cured_over_time(finding)
    if not finding.offers and not is_over_time and finding.kind not in _CURED_IN_THE_APP:
        return
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        for offer in finding.offers:
            key = f"cure {finding.kind} {offer.label}"
            st.button(offer.label, key, on_click=data.accept, args=(offer, sample))
        if is_over_time:
            what = "the arrivals over time" if sample.are_arrivals else "it as a series"
            frame.link(frame.OVER_TIME, f"Model {what}")
        if finding.kind == "outliers":
            outlier_switch(sample, len(finding.values))
        if finding.kind == "summaries":
            frame.link(frame.ESTIMATES, "Model one row's figures")
        if finding.kind == "small" and st.button("See how sure the model is"):
            sureness.pop_up(sample)


def ways_past_the_ends(sample: Sample, model: vl.Model) -> None:
    """Offer to lift a floor or a ceiling of the model's, unless the headline does."""
    ends = {note.kind for note in model.notes} & {"floor", "ceiling"}
    for finding in sample.findings[1:]:
        if finding.kind in ends:
            cures(finding, sample)


def outlier_switch(sample: Sample, amount: int) -> None:
    st.toggle(f"Leave out {count(amount, 'value')}", **sample.of_rows.drop_outliers.widget())


def about_order(sample: Sample) -> None:
    """Pass on what other tests found, since one test alone can miss it."""
    if finding := order_finding(sample.findings):
        st.markdown(f"{MARKS['warning']} **Check the data** finds: {finding.title}.")


def _line(finding: vl.Finding, ending: str = "") -> None:
    with st.container(gap=None):
        st.markdown(f"{MARKS[finding.level]} **{finding.title}.**{ending}")
        st.text(finding.found)  # it may quote the file
