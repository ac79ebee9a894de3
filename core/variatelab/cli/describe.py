"""`variatelab describe`: how a file was read, a summary, and findings."""

import argparse

from variatelab.cli import source
from variatelab.cli.output import paragraph
from variatelab.wording import count

HELP = "say how a file was read, and what in a column could spoil a simulation"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from variatelab.checks import as_sample
    from variatelab.diagnostics.diagnosis import diagnose, independence_verdict, summary
    from variatelab.reading.quoting import quoted

    table = source.read(args)
    data = source.values(table, args)
    name, where = source.select(table, args)
    arrivals = table.column(name, where=where) if table.is_timestamp(name) else None
    findings = diagnose(data, timestamps=arrivals)
    values, _ = as_sample(data)

    print(f"{quoted(str(data.name))}: {count(values.size, 'value')}")
    for label, figure in summary(values).items():
        print(f"  {label:20}{figure:>12}")
    for finding in findings:
        print(f"\n{finding.level.capitalize()}: {finding.title}")
        paragraph(finding.message, indent="  ")
    if verdict := independence_verdict(findings, values.size):
        print(f"\n{verdict}")
