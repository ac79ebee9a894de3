"""`variatelab sample`: variates from one or more columns of a file, or from a saved model."""

import argparse
import secrets
from dataclasses import replace

from variatelab.base.errors import ArgumentError
from variatelab.cli import choosing, output, over_time, source
from variatelab.cli.console import say
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.samples import FORMATS, sample_note
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.kinds import arrivals_of

_BINARY = ("xlsx", "parquet")
_SEEDS = 10**9  # few enough digits to retype


def run(args: argparse.Namespace) -> None:
    form = args.format or (output.suffix(args) if output.suffix(args) in _BINARY else "csv")
    output.check(args, FORMATS[form].extension, binary=form in _BINARY)
    seed = secrets.randbelow(_SEEDS) if args.seed is None else args.seed
    model = choosing.choose(args, source.content(args)).model
    drawing = Drawing(model, args.size, seed, args.inversion, args.antithetic, args.replications)
    if arrivals := arrivals_of(model):
        drawing = _over_the_period(args, drawing, arrivals)
    elif args.times_in:
        raise ArgumentError("--times-in is for arrivals: add --arrivals.")
    say(sample_note(model))
    if args.seed is None:
        say(f"To get these values again, add --seed {seed}")
    with output.opened(args) as stream:
        FORMATS[form].write(drawing, stream)


def _over_the_period(args: argparse.Namespace, drawing: Drawing, model: ArrivalModel) -> Drawing:
    start, end = (over_time.moment(model, vars(args)[flag]) for flag in ("from", "until"))
    model._start(start)  # which refuses a wrong one before any file is opened
    drawing = replace(drawing, start=start, times_in=args.times_in)
    return drawing if end is None else drawing.until(end)
