"""Findings about values that had not ended when they were recorded, or lie past a limit."""

import re

import numpy as np

from variatelab.analysis.findings.finding import Finding
from variatelab.base.validation import Floats
from variatelab.base.wording import count, listing, number, percent, quoted
from variatelab.data.conditions import in_words, opposite
from variatelab.data.logs.syntax import Condition
from variatelab.data.offer import Offer
from variatelab.data.selection import Selection
from variatelab.data.table import Table
from variatelab.fitting.shapes.flags import Flag
from variatelab.fitting.shapes.open_rows import open_rows
from variatelab.fitting.univariate.censored.building import MUCH_BEYOND
from variatelab.fitting.univariate.censored.flags import shortfall
from variatelab.laws.univariate.life_table import LifeTable

_PAST_A_LIMIT = re.compile(r"\s*(<=?|>=?|≤|≥)\s*[-+]?[.,]?\d|[\d.,]+\s*\+\s*$")


def ignored_flag(table: Table, flag: Flag, values: Floats, rows: np.ndarray) -> Finding | None:
    """Warn that a flag marks some of the values, which lie in these rows, as unfinished."""
    unfinished = table.meets([flag.unfinished])[rows]
    lives = LifeTable.of(values, unfinished)
    if not unfinished.any() or unfinished.all():
        return None
    marked = f"{count(int(unfinished.sum()), 'value')} where {_words(table, [flag.unfinished])}"
    settings = {"censored": (flag.unfinished,), "drop_outliers": None}
    if flag.is_patience:
        return Finding(
            "flag",
            "note",
            "These waits can also give the patience",
            f"The {marked} ended before anyone gave up, so the patience was longer.",
            "The waits of those who left are the shortest patiences, and understate the rest.",
            "To model patience, treat the other waits as unfinished.",
            offers=(Offer("Model the patience", settings),),
        )
    return Finding(
        "flag",
        "warning",
        "Some values seem to be unfinished",
        f"The {marked} may not have ended when recorded. {_means(values, lives)}",
        "Taking them as finished makes lives too short, and failures too frequent.",
        "Treat them as unfinished, or the others if the flag means the opposite.",
        offers=(
            Offer("Treat them as unfinished", settings),
            Offer("It is the others", settings | {"censored": (flag.finished,)}),
        ),
    )


def lost_open_rows(table: Table, chosen: Selection, values: Floats) -> Finding | None:
    """Warn that the rows with no end yet are left out, which leaves the short ones."""
    if chosen.start is None or chosen.end is None or chosen.case or chosen.or_end:
        return None
    if (marks := open_rows(table, chosen.start, chosen.end)) is None:
        return None
    settings = {"censored": (marks,), "drop_outliers": None}
    taken = chosen.replace(**settings).take(table, warn=False)
    if taken.censored is None or not taken.censored.any():
        return None
    corrected = _corrected_mean(LifeTable.of(taken.values.to_numpy(), taken.censored))
    return Finding(
        "open_rows",
        "warning",
        "Rows that have not ended yet are left out",
        f"{quoted(chosen.end)} is empty in {count(int(taken.censored.sum()), 'row')}. The mean is "
        f"{number(float(values.mean()))} without them, and {corrected} with them.",
        "Long cases are the likeliest to be still open, so the rest are too short.",
        "Treat them as unfinished. Each is then timed up to the end of the log.",
        offers=(Offer("Treat them as unfinished", settings),),
    )


def cut_short() -> Finding:
    return Finding(
        "cut_short",
        "note",
        "The order of the values cannot be judged",
        "The later rows had less time in which to end, which alone makes them look shorter.",
        "A real trend would be hidden by that.",
        "To test the order, keep only the rows of an early period.",
    )


def correction(table: Table, chosen: Selection, values: Floats, lives: LifeTable) -> Finding:
    """Say which values are taken as unfinished, and what that changes."""
    ways = [f"where {_words(table, chosen.censored)}"] if chosen.censored else []
    if chosen.censored_from is not None:
        ways.append(f"from {number(chosen.censored_from, 15)} up")
    given = [name for name in ("censored", "censored_from") if name in chosen.settings()]
    offers = [Offer("Take all as finished", dict.fromkeys(given))]
    advice = "Check that the flag is the right way round."
    if not chosen.censored:
        advice = "If the values could not have been larger, take all as finished."
    elif _marks_rows_with_no_end(table, chosen):  # which have no value unless they are marked
        offers = [Offer("Leave those rows out", {"censored": None})]
        advice = "If their ends were only lost, leave those rows out."
    elif chosen.censored_from is None and (other := opposite(chosen.censored, table)):
        offers.insert(0, Offer("It is the others", {"censored": (other,)}))
    amount = lives.size - lives.finished
    is_thin = lives.beyond >= MUCH_BEYOND or shortfall(lives) is not None
    return Finding(
        "censored",
        "warning" if is_thin else "note",
        "Many lives outlast the data" if is_thin else "The model allows for unfinished values",
        f"{count(amount, 'value is', 'values are')} taken as unfinished: those "
        f"{' and those '.join(ways)}. {shortfall(lives) or _means(values, lives)}",
        "An unfinished value says only that the real one is larger.",
        advice,
        offers=tuple(offers),
    )


def _marks_rows_with_no_end(table: Table, chosen: Selection) -> bool:
    if chosen.end is None or chosen.case or chosen.or_end:
        return False
    has_no_end = table.meets([str(Condition(chosen.end, "=", ""))])
    return bool(has_no_end[table.meets(chosen.censored)].all())


def past_a_limit(table: Table, chosen: Selection) -> Finding | None:
    """Warn of cells such as <0.5, which the reader has skipped."""
    columns = chosen.columns(table)
    cells = [cell.text for cell in table.skipped if cell.column in columns]
    if not (cells := [text for text in cells if _PAST_A_LIMIT.match(text)]):
        return None
    below = sum(text.strip()[0] in "<≤" for text in cells)
    sides = [side for side, there in [("low", below), ("high", len(cells) - below)] if there]
    return Finding(
        "detection_limit",
        "warning",
        "Leaving out values past a limit biases the model",
        f"{count(len(cells), 'cell', 'cells')} such as {quoted(cells[0])} could not be read.",
        f"They stand for {listing(sides)} values, of which a model of the rest has too few.",
        "For a value above a limit, write the limit and flag the row as unfinished. For one "
        "below, half the limit is a rough stand-in.",
    )


def summary(lives: LifeTable) -> dict[str, str]:
    """Return the figures of the Kaplan-Meier curve. It may end before it reaches a quartile."""
    quartiles = [
        f"above {number(lives.last)}" if np.isnan(quartile) else number(quartile)
        for quartile in lives.quantiles(np.array([0.25, 0.5, 0.75]))
    ]
    return {
        "Unfinished": f"{lives.size - lives.finished:,}",
        "Corrected mean": _corrected_mean(lives),
        **dict(zip(["Lower quartile", "Median", "Upper quartile"], quartiles, strict=True)),
        "Largest recorded": number(lives.last),
    }


def _corrected_mean(lives: LifeTable) -> str:
    """The area under the Kaplan-Meier curve, as far as it goes. It is an estimate, and no bound."""
    area = number(float(lives.masses @ lives.times + lives.beyond * lives.last))
    return f"about {area} or more" if lives.beyond else area


def _words(table: Table, conditions: list[str] | tuple[str, ...]) -> str:
    return " and ".join(in_words(conditions, table.log.names))


def _means(values: Floats, lives: LifeTable) -> str:
    text = f"The mean is {number(float(values.mean()))} as recorded, and "
    if lives.beyond and not lives.cut[:-1].any():  # the curve's area is then the plain mean
        return f"{text}larger by as much as those {percent(lives.beyond)} outlast the limit."
    text += f"{_corrected_mean(lives)} with the correction."
    if lives.beyond:
        text += f" An estimated {percent(lives.beyond)} last longer than any that was recorded."
    return text
