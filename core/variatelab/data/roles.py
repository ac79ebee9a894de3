"""Tell measurements from the numbers that only label a row: ids, ranks and calendar parts."""

import re

import numpy as np
import pandas as pd

_LABEL_WORDS = re.compile(
    r"(^|\s)(id|uuid|key|code|zip|zipcode|postcode|fips|phone|index|idx|rank|bib|seq)$|^id\s"
    r"|\s(no|nr|num|number|nummer|#)$"
    r"|^(#|no|nr|n°|nº|num|number|row|rownames|record|obs|observation|position|pos|place"
    r"|serial|sequence|unnamed 0)$"
)
# A name such as "hours" or "day" may also head a measurement, so the values must fit too.
_CALENDAR_PARTS = {
    r"year|yr|yy|yyyy|jahr|ano|año|année|annee": (0, 2200),
    r"month|mon|mo|mm|monat|mes|mês|mois": (1, 12),
    r"day|dy|dd|tag|dia|día|jour|weekday|day of (the )?(week|month)": (0, 31),
    r"week|quarter": (0, 53),
    r"doy|day of (the )?year": (0, 366),
    r"hour|hr|hh|stunde|hora|heure|hour of (the )?day": (0, 24),
    r"minute|mn|mm|ss": (0, 59),
    r"date|datum|fecha|yyyymm|yyyymmdd|timestamp|epoch|unix time": (190_001, np.inf),
}


def words(name: str) -> str:
    """Write a column's name as lower-case words.

    Examples
    --------
    >>> words("TicketID"), words("wait_time (2)")
    ('ticket id', 'wait time')
    """
    name = re.sub(r" \(\d+\)$", "", name)
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+°?|#", name.lower()))


def labels_rows(column: pd.Series) -> bool:
    """Say whether a numeric column names, numbers or dates the rows, and measures nothing."""
    values = column.dropna().to_numpy(float)
    if _is_evenly_spaced(values):
        return True
    if not np.array_equal(values, np.round(values)):
        return False
    name = words(str(column.name))
    if _LABEL_WORDS.search(name) or counts_up(values) or _are_serial_numbers(values):
        return True
    return any(
        re.fullmatch(pattern, name) and low <= values.min() and values.max() <= high
        for pattern, (low, high) in _CALENDAR_PARTS.items()
    )


def counts_up(values: np.ndarray) -> bool:
    """Say whether the values go up in ones, as row numbers do even when some rows are gone."""
    steps = np.diff(values)
    return bool(steps.size and (steps > 0).all() and np.mean(steps == 1) >= 0.75)


def _are_serial_numbers(values: np.ndarray) -> bool:
    """Recognise order numbers, such as 10023, 10027, 10040: long, close, and always rising."""
    rising = values.size >= 5 and (np.diff(values) > 0).all()
    return bool(rising and values[0] >= 1_000 and values[-1] < 1.5 * values[0])


def _is_evenly_spaced(values: np.ndarray) -> bool:
    """Recognise a logger's clock, such as 0, 0.5, 1 and so on."""
    steps = np.diff(values[:1_000] / 2)  # Halved, so that no difference overflows.
    return len(steps) >= 9 and steps[0] > 0 and bool(np.ptp(steps / 2) <= 1e-6 * steps[0])
