"""The arguments that limit a model's variates."""

import argparse
import re
from typing import Any


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the bounds and the whole-number switch."""
    # argparse would take -inf and -1e3 for flags.
    parser._negative_number_matcher = re.compile(r"-(\.?\d|inf)")
    limits = parser.add_argument_group("possible values")
    limits.add_argument(
        "--lower",
        type=float,
        metavar="X",
        help="the lowest possible value, or -inf (default: 0 if no observation is negative)",
    )
    limits.add_argument("--upper", type=float, metavar="X", help="the highest possible value")
    limits.add_argument(
        "--integer",
        action=argparse.BooleanOptionalAction,
        help="whether to give whole numbers (default: auto does for counts)",
    )


def given(args: argparse.Namespace) -> dict[str, Any]:
    """Return them as arguments of `fit` and `compare`."""
    return {"lower": args.lower, "upper": args.upper, "integer": args.integer}
