"""A finding's cures, as the flags that give them."""

import argparse
import shlex

from variatelab.analysis.findings.finding import Finding
from variatelab.analysis.findings.observed import Observed
from variatelab.base.wording import listing, printable
from variatelab.cli.parsing import spelling
from variatelab.data.offer import Offer


def as_flags(offer: Offer, args: argparse.Namespace) -> str:
    """Say which flags to add, and which of those in `args` to take away."""
    words, gone = [], []
    for name, value in offer.settings.items():
        if value is None or value is False:
            if getattr(args, name, None) not in (None, False):
                gone.append(spelling(name))
        elif value is True:
            words.append(spelling(name))
        else:
            for each in value if isinstance(value, tuple) else [value]:
                words += [spelling(name), shlex.quote(_written(each))]
    changes = [" ".join(words)] if words else []
    if gone:
        changes.append(f"without {listing(gone)}")
    return printable(f"{offer.label}: {', '.join(changes)}")


def over_time_flag(finding: Finding, data: Observed) -> str | None:
    """Name the flag for the model that keeps what the finding says would be lost."""
    if not data.is_cured_over_time(finding):
        return None
    if data.are_arrivals:
        return "Model the arrivals over time: --arrivals"
    return "Keep how the values follow one another: --series"


def _written(value: object) -> str:
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
