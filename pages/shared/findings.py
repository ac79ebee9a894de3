"""Findings about the data, as a line or as a card with its plot."""

import streamlit as st

from pages.shared import frame
from pages.shared.data import Sample
from variatelab.analysis.findings.diagnosis import independence_verdict, order_finding
from variatelab.base.wording import count

MARKS = {"warning": frame.WARNING, "note": ":material/info:"}


def headline(sample: Sample, unread: int) -> str:
    """Return the most important finding as Markdown, and how many cells could not be read."""
    top = sample.findings[0] if sample.findings else None
    calm = independence_verdict(sample.findings, sample.values.size)
    if top and (top.level == "warning" or not calm):
        line = f"{MARKS[top.level]} **{top.title}.** {top.found}"
    else:
        line = f":green[:material/check_circle:] {calm}" + (f" {top.title}." if top else "")
    return f"{line} **{count(unread, 'cell')} could not be read.**" if unread else line


def reminder(sample: Sample) -> None:
    """Repeat the most important warning, if there is one."""
    if warning := next((each for each in sample.findings if each.level == "warning"), None):
        st.caption(f"{MARKS['warning']} {warning.title}. {warning.found}")


def about_order(sample: Sample) -> None:
    """Pass on what other tests found, since one test alone can miss it."""
    if finding := order_finding(sample.findings):
        st.markdown(f"{MARKS['warning']} **Check the data** finds: {finding.title}.")
