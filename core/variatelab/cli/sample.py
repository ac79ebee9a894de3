"""`variatelab sample`: variates from one or more columns of a file, or from a saved model."""

import argparse
import secrets

from variatelab.cli import choosing, output
from variatelab.cli.console import say
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.samples import FORMATS

_BINARY = ("xlsx", "parquet")
_SEEDS = 10**9  # few enough digits to retype


def run(args: argparse.Namespace) -> None:
    form = args.format or (output.suffix(args) if output.suffix(args) in _BINARY else "csv")
    output.check(args, FORMATS[form].extension, binary=form in _BINARY)
    seed = secrets.randbelow(_SEEDS) if args.seed is None else args.seed
    model = choosing.model(args)
    drawing = Drawing(model, args.size, seed, args.inversion, args.antithetic, args.replications)
    if args.seed is None:
        say(f"To get these values again, add --seed {seed}")
    with output.opened(args) as stream:
        FORMATS[form].write(drawing, stream)
