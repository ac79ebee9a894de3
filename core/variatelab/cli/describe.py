"""`variatelab describe`: how a file was read, a summary, and findings."""

import argparse

from variatelab.analysis.findings.diagnosis import independence_verdict
from variatelab.analysis.splitting import split_by
from variatelab.base.wording import count, quoted
from variatelab.cli import source
from variatelab.cli.console import paragraph
from variatelab.cli.offers import as_flags, over_time_flag
from variatelab.fitting.split.classes import Split


def run(args: argparse.Namespace) -> None:
    data = source.observed(args, source.content(args))
    print(f"{quoted(str(data.column.name))}: {count(data.size, 'value')}")
    for label, figure in data.summary.items():
        print(f"  {label:20}{figure:>12}")
    if args.split_by is not None:
        _print_split(split_by(data, args.split_by))
    for finding in data.findings:
        print(f"\n{finding.level.capitalize()}: {finding.title}")
        paragraph(finding.message, indent="  ")
        for offer in finding.offers:
            print(f"  {as_flags(offer, args)}")
        if cure := over_time_flag(finding, data):
            print(f"  {cure}, with `variatelab sample`")
    if verdict := independence_verdict(data.findings, data.values.size):
        print(f"\n{verdict}")


def _print_split(split: Split) -> None:
    print()
    paragraph(f"{split.headline} {split.reason}")
    print(split.table().to_string(index=False))
    if split.footnote:
        paragraph(split.footnote)
