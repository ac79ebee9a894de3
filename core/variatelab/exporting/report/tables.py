"""Tables of a model's own figures, which need no data."""

import pandas as pd

from variatelab.base.wording import number, percent
from variatelab.exporting.report.sections import Section
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.clock import WEEKDAYS
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part

_DIGITS = 3


def schedule(model: ArrivalModel) -> Section:
    """List the rate of each hour in which anybody comes."""
    rates, cycle = model.schedule(), model.clock.cycle
    text = f"These are the mean arrivals {'per unit of time' if cycle else 'an hour'}."
    if not (is_open := rates.to_numpy().any(axis=1)).all():
        text += " Nobody comes at other times."
    table = pd.DataFrame(rates[is_open]).map(lambda rate: number(rate, _DIGITS))
    if cycle:
        table = table.rename(index=number)
    return Section("The schedule", texts=[text], table=with_index(table))


def by_class(inputs: InputSet, part: Part) -> pd.DataFrame:
    """List what to expect of one value in each class."""
    rows = []
    for label, share, place in zip(
        inputs.classes or ["All"], inputs._overall_shares, part.of_class, strict=True
    ):
        model = part.models[place]
        figures = {
            "Mean": model.mean(),
            "SD": model.std(),
            "Median": model.ppf(0.5),
            "95% below": model.ppf(0.95),
        }
        written = {name: number(figure, _DIGITS) for name, figure in figures.items()}
        rows.append({"Class": str(label), "Share": percent(share)} | written)
    return pd.DataFrame(rows)


def with_index(table: pd.DataFrame) -> pd.DataFrame:
    """Make the times a column. The headings are our own, and short ones suit a phone."""
    short = {day: day[:3] for day in WEEKDAYS}
    return table.reset_index().rename(columns=short).rename(columns=str.capitalize)
