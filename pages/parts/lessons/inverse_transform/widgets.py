"""The choice of law, and the tables, of the lesson on the inverse transform."""

import pandas as pd
import streamlit as st

from pages.parts.lessons.inverse_transform import figures
from pages.shared import frame, link, loading, models, tables
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.randomness import DiscreteTable
from variatelab.teaching.lessons import inverse_transform as inversion
from variatelab.teaching.lessons import typed
from variatelab.teaching.lessons.inverse_transform import LAWS, Taught

CHOICES = {name: entry.label for name, entry in LAWS.items()} | {
    "table": "A table that I type",
    "elk": "My data: piecewise linear",
    "kde": "My data: kernel",
}
PARAMETERS = sorted({name for entry in LAWS.values() for name in entry.parameters})
WORKED = (
    {"Exponential": {"generator": "textbook"}}
    | {
        f"Binomial at {u}": {"law": "binomial", "u": u, "generator": "textbook"}
        for u in ("0.7", "0.3")
    }
    | {f"Normal at {u}": {"law": "normal", "u": u} for u in ("0.9131", "0.9139", "0.1038")}
)
_FORMULAS = {
    "elk": r"x = x_{(i+1)} + ((n - 1)u - i)\,(x_{(i+2)} - x_{(i+1)}), "
    r"\quad i = \lfloor (n - 1)u \rfloor",
    "kde": inversion.NUMERICAL_RULE,
}
_SLOWER = 1.2
_PAIRINGS = {"Independent": "fresh numbers", "Common": "the same u", "Antithetic": "1 − u"}


def formula(choice: str, taught: Taught) -> str:
    if choice in LAWS:
        return LAWS[choice].formula
    return inversion.DISCRETE_RULE if isinstance(taught.law, DiscreteTable) else _FORMULAS[choice]


def with_parameters(name: str) -> Taught:
    """Offer a family's parameters, and return its law."""
    values, parameters = {}, LAWS[name].parameters
    places = st.columns(len(parameters), gap="xsmall")
    for place, (key, each) in zip(places, parameters.items(), strict=True):
        with place:
            step = 0.05 if each.high < 1 else None
            values[key] = link.number(each.label, key, each.default, each.low, each.high, step)
    return LAWS[name].build(**values)


def law(choice: str) -> tuple[Taught, str]:
    """Offer what the law needs. Return it, and a name for its values."""
    if choice in LAWS:
        return with_parameters(choice), "x"
    if choice == "table":
        x = link.text("Values", "values", "1 2 5 10")
        p = link.text("Their probabilities", "chances", "0.1 0.4 0.3 0.2", help="1/3 will do too.")
        table = DiscreteTable(typed.numbers(x, "Values"), typed.numbers(p, "Probabilities"))
        return Taught(table), "x"
    sample = loading.own_sample()
    model = models.model(sample, choice)
    if model.integer:
        whole, masses = model.point_masses()
        return Taught(DiscreteTable(whole, masses / masses.sum())), sample.name
    if choice == "elk":
        return Taught(model, inversion.piecewise_working(sample.ordered)), sample.name
    return Taught(model), sample.name


def steps(taught: Taught, u: Floats) -> None:
    draws = pd.DataFrame({"The first draws": list(map(taught.step, u))})
    if not isinstance(table := taught.law, DiscreteTable):
        tables.plain(draws)
        return
    left, right = st.columns(2, gap="medium")
    with left:
        rows = {"x": table.values, "P(x)": table.probabilities, "F(x)": table.cumulative}
        tables.plain(pd.DataFrame(rows), {"P(x)": "%.4f", "F(x)": "%.4f"})
    with right:
        tables.plain(draws)


def pairs(taught: Taught, seed: int) -> None:
    st.markdown(
        f"Suppose that you simulate two systems: A has these values, and B has {_SLOWER:g} times "
        "them. Inversion never gives a smaller x for a larger u, so their runs can be tied "
        "together. **Common** numbers steady the difference, and **antithetic** ones the average."
    )
    pairings = inversion.pairings(taught.law, _SLOWER, seed)
    for place, (name, pairing) in zip(st.columns(3), pairings.items(), strict=True):
        with place:
            frame.plot(figures.paired(f"{name}: B uses {_PAIRINGS[name]}", pairing), name.lower())
            st.markdown(
                f"Correlation **{pairing.correlation:.2f}**  \n"
                f"Standard deviation of B − A: **{number(pairing.difference_sd, 3)}**  \n"
                f"And of their average: **{number(pairing.average_sd, 3)}**"
            )
