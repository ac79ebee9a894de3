"""`variatelab study`: rerun a published study, or list them."""

import argparse
from concurrent.futures import BrokenExecutor

from variatelab.base.errors import Refusal
from variatelab.cli import output, workers
from variatelab.cli.console import progress, say
from variatelab.cli.flags import STUDY
from variatelab.cli.parsing import given
from variatelab.teaching.papers.catalogue import STUDIES
from variatelab.teaching.papers.reporting import agreement, as_csv
from variatelab.teaching.papers.running import run_study


def run(args: argparse.Namespace) -> None:
    if args.name is None:
        for name, study in STUDIES.items():
            print(f"{name:12} {study.title}: {study.paper}, {study.place}")
            print(f"{'':12} methods: {', '.join(study.methods)}")
        return
    output.check(args, "csv", binary=False)
    choices = given(args, STUDY)
    choices.update(quick=args.quick, methods=choices.pop("method", None))
    # The file is opened before the run, so that a wrong path does not cost it, and after the
    # workers, so that on a stop its draft is removed without waiting for them.
    with workers.executor(args) as executor, output.opened(args) as stream:
        try:
            with progress(args.name, logged=True) as done:
                table = run_study(args.name, executor=executor, progress=done, **choices)
        except BrokenExecutor:
            raise Refusal("A worker was stopped, perhaps for lack of memory.") from None
        stream.write(as_csv(table))
        stream.flush()
    say(agreement(table))
