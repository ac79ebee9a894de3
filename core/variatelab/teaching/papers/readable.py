"""A study's table laid out as a paper prints one: a column a method."""

import math

import pandas as pd

from variatelab.base.wording import number
from variatelab.teaching.papers import judging
from variatelab.teaching.papers.study import Study

MARKS = {
    judging.AGREES: "✓",
    judging.KNOWN: "≠",
    judging.DIFFERS: "✗",
    judging.UNDECIDED: "?",
    judging.UNCHECKED: "◦",
}
_COLUMNS = "case", "n", "measure", "method", "published", "ours", "se", "low", "high", "verdict"
_HEADINGS = {"n": "n", "se": "Standard error", "low": "Agrees from", "high": "To"}  # or capitalised


def measures(study: Study, table: pd.DataFrame) -> dict[str, str]:
    """Label what was simulated with its mismatches. What shows the finding best comes first."""
    labels = {}
    for measure, rows in table[table["n"].notna()].groupby("measure", sort=False):
        amounts = rows["verdict"].value_counts()
        odd = [f"{amounts[v]} {MARKS[v]}" for v in (judging.KNOWN, judging.DIFFERS) if v in amounts]
        labels[str(measure)] = f"{measure} ({', '.join(odd)})" if odd else str(measure)
    return dict(sorted(labels.items(), key=lambda each: each[0] != study.lead))


def mismatches(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["verdict"].isin([judging.KNOWN, judging.DIFFERS])]


def places(rows: pd.DataFrame) -> list[str]:
    """Name each row's case, with its number of observations if that varies."""
    if rows["n"].nunique() < 2:
        return list(rows["case"])
    one_case, names = rows["case"].nunique() == 1, []
    for case, n in zip(rows["case"], rows["n"], strict=True):
        if pd.isna(n):
            names.append(case)
        else:
            names.append(f"n = {n:,}" if one_case else f"{case}, n = {n:,}")
    return names


def side_by_side(study: Study, rows: pd.DataFrame) -> pd.DataFrame:
    """Lay out one measure, with the published figures above ours."""
    lines: dict[tuple[str, str], dict[str, str]] = {}
    for place, row in zip(places(rows), rows.to_dict("records"), strict=True):
        label = study.methods[row["method"]]
        printed, ours = (lines.setdefault((place, source), {}) for source in ("Published", "Ours"))
        if not math.isnan(row["published"]):
            printed[label] = _with_error(row["published"], row["published_se"])
        mark = MARKS.get(row["verdict"], "")
        ours[label] = f"{_to_its_error(row['ours'], row['se'])}\xa0{mark}".strip()
    labels = [label for method, label in study.methods.items() if method in set(rows["method"])]
    filled = [{"Case": key[0], "Source": key[1]} | line for key, line in lines.items() if line]
    return pd.DataFrame(filled, columns=["Case", "Source", *labels]).fillna("")


def reasons(study: Study, rows: pd.DataFrame) -> dict[str, list[str]]:
    """Return each reason that is given, and the methods for which it is."""
    given = rows[rows["reason"] != ""].groupby("reason", sort=False)["method"]
    return {str(why): [study.methods[m] for m in methods.unique()] for why, methods in given}


def in_full(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    """Return every cell, under headings in words."""
    labelled = table.assign(method=table["method"].map(study.methods))
    return labelled[[*_COLUMNS, "reason"]].rename(columns=lambda c: _HEADINGS.get(c, c.title()))


def _with_error(value: float, se: float) -> str:
    return number(value, 6) + (f" ± {number(se, 2)}" if se > 0 else "")


def _to_its_error(value: float, se: float) -> str:
    """Write an estimate to as many places as its error warrants, and the table has kept.

    Examples
    --------
    >>> _to_its_error(1221.37, 9.46), _to_its_error(0.119512, 0.00017), _to_its_error(72.3144, 0)
    ('1,221.4 ± 9.5', '0.11951 ± 0.00017', '72.3144')
    >>> _to_its_error(0.991508, 2.95e-08), _to_its_error(1.06107, 4.74e-05)
    ('0.991508 ± <0.000001', '1.06107 ± 0.00005')
    """
    if math.isnan(value):
        return "none"
    if not se > 0:
        return number(value, judging.DIGITS)
    decimals = max(1 - math.floor(math.log10(se)), 0)
    if value:
        decimals = min(decimals, max(judging.DIGITS - 1 - math.floor(math.log10(abs(value))), 0))
    if not round(se, decimals):
        return f"{value:,.{decimals}f} ± <{10.0**-decimals:.{decimals}f}"
    return f"{value:,.{decimals}f} ± {se:,.{decimals}f}"
