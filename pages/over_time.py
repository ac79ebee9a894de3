"""Over time: arrivals, or values that follow one another, observed beside generated."""

from pages.parts.over_time import arrivals, series, subject
from pages.shared import frame

frame.start("Over time")
chosen = subject.choose()
with frame.explain_errors():
    if chosen.are_arrivals:
        arrivals.show(chosen)
    else:
        series.show(chosen)
