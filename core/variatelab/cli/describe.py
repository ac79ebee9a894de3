"""`variatelab describe`: how a file was read, a summary, and findings."""

import argparse

from variatelab.analysis.findings.diagnosis import independence_verdict, summary
from variatelab.base.wording import count, quoted
from variatelab.cli import source
from variatelab.cli.console import paragraph


def run(args: argparse.Namespace) -> None:
    data = source.observed(args, source.content(args))
    print(f"{quoted(str(data.column.name))}: {count(data.values.size, 'value')}")
    for label, figure in summary(data.values).items():
        print(f"  {label:20}{figure:>12}")
    for finding in data.findings:
        print(f"\n{finding.level.capitalize()}: {finding.title}")
        paragraph(finding.message, indent="  ")
    if verdict := independence_verdict(data.findings, data.values.size):
        print(f"\n{verdict}")
