"""`variatelab compare`: every method in one table, with a verdict."""

import argparse
import sys

from variatelab.cli import source
from variatelab.cli.console import paragraph, progress, say
from variatelab.cli.flags import KERNEL
from variatelab.cli.parsing import given
from variatelab.fitting.comparing.readable import HEADINGS, filled, readable
from variatelab.fitting.comparing.univariate import compare

_TOO_WIDE = ("label", "median", "description")  # for a terminal


def run(args: argparse.Namespace) -> None:
    data, options = source.observed(args, source.content(args)), given(args, KERNEL)
    options.update(lower=data.input.lower, upper=data.input.upper, integer=data.input.integer)
    with progress("Comparing", logged=False) as done:
        table = compare(
            **data.arguments, methods=args.method, pvalues=args.pvalues, progress=done, **options
        )
    for note in table.attrs["notes"]:
        say(note)
    if args.csv:
        say(table.attrs["verdict"])
        table.to_csv(sys.stdout, index=False, lineterminator="\n")
        return

    paragraph(table.attrs["verdict"])
    shown = filled(readable(table), [key for key in HEADINGS if key not in _TOO_WIDE])
    explained = [key for key in ("score", "standing", "impossible", "wait") if key in shown]
    shown = shown.rename(columns={key: heading.short for key, heading in HEADINGS.items()})
    print(f"\n{shown.to_string(index_names=False)}\n")
    for key in explained:
        paragraph(f"{HEADINGS[key].short}: {HEADINGS[key].meaning}")
    refused = table[table["reason"] != ""]
    if len(refused):
        print("\nCannot apply:")
        for reason, names in refused.groupby("reason", sort=False)["method"]:
            paragraph(f"{', '.join(names)}: {reason}", indent="  ")
