"""Whole log: all of a simulation's inputs from one log, and the check that they reproduce it."""

import streamlit as st

from pages.parts.whole_log import check, inputs, offer, roles, subject
from pages.shared import frame

frame.start("Whole log")
log = subject.choose()
with frame.explain_errors():
    chosen = roles.pick(log)
    parts, answer = st.columns([6, 5], gap="medium")
    with parts:
        fitted = inputs.show(log, chosen)
    with answer:
        checked = check.headline(log, fitted)
        offer.download(log, fitted, checked)
    check.details(log, fitted, checked)
    offer.other_exports(log, fitted, checked)
