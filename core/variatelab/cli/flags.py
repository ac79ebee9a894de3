"""Every command and flag, in the sections that `--help` shows. Nothing here imports numpy."""

from argparse import BooleanOptionalAction
from functools import partial
from pathlib import Path

from variatelab.cli.parsing import Command, Flag, OneOf
from variatelab.cli.values import (
    checked,
    condition,
    corners,
    named,
    number_or_rule,
    staffing,
    whole,
)
from variatelab.data.reading.options import CHOICES, SECONDS_IN, check_encoding, separator_character

# As in the slow `exporting.code`.
TOOLS = ("python", "r", "excel", "arena", "simio", "anylogic", "jaamsim", "matlab")
SCHEDULE_TOOLS = ("ciw", "sim-tools")  # which take only arrivals
_repeated = partial(Flag, action="append")
_yes_or_no = partial(Flag, action=BooleanOptionalAction)

ROWS = [
    _repeated("--column NAME", "(default: the first that looks like a measurement)"),
    _repeated("--where TEST", "rows to keep, as desk=A or 'wait>0'; repeat it", checked(condition)),
    Flag("--unit U", "of times worked out: %(choices)s (default: seconds)", choices=SECONDS_IN),
]
LOG = [
    Flag("--start NAME", "with --end: model end minus start; with --case, an event: step=opened"),
    Flag("--end NAME", "the column, or the event, at which that time ends"),
    Flag("--or-end NAME", "the column of ends for rows that have none in --end"),
    Flag("--case NAME", "the column that names each row's case; its first row is its arrival"),
    Flag("--skip-breaks", "leave out the gaps across nights, weekends and other closures"),
    Flag("--differences", "take the gaps of a running clock, or of times of day"),
    Flag("--per-day", "count the rows of each open day"),
]
FORMS = [
    Flag("--counts NAME", "the column of frequencies, in a frequency table"),
    Flag("--up-to NAME", "with --counts: where each class ends, if --column is where it begins"),
    _repeated("--censored TEST", "rows whose value is unfinished, as status=0", checked(condition)),
    Flag("--censored-from X", "a time limit: values of X or more are unfinished", float),
]
READING = [
    Flag("--sheet NAME", "the sheet of a workbook"),
    Flag(
        "--separator MARK",
        "a character, or comma, semicolon, tab, pipe, space or none",
        checked(separator_character),
    ),
    Flag("--encoding NAME", "such as utf-8 or cp1252", checked(check_encoding)),
    _yes_or_no("--header", "whether the table's first row holds the names of the columns"),
    Flag("--decimal MARK", "the decimal mark: . or ,", choices=CHOICES["decimal"]),
    Flag("--date-order O", "day, month or year first: %(choices)s", choices=CHOICES["date_order"]),
    Flag("--clock C", "what 12:30 is: %(choices)s (to take gaps)", choices=CHOICES["clock"]),
    Flag("--layout L", "table, or series if one wraps over many lines", choices=CHOICES["layout"]),
]
LIMITS = [
    _repeated("--lower X", "the lowest, or -inf (default: 0 if no observation is negative)", float),
    _repeated("--upper X", "the highest", float),
    _yes_or_no("--integer", "whether to give whole numbers (default: auto does for counts)"),
    Flag("--drop-outliers", "leave out the values that `describe` finds far from the rest"),
]
STEP = Flag("--step X", "give multiples of X, as for packs; 0 for none", float)
KERNEL = [
    Flag("--bandwidth B", "of a kernel: a number, silverman (default), sj or cv", number_or_rule),
    Flag("--kernel K", "gaussian (the default), rectangular, epanechnikov, logistic or student"),
]
METHOD = Flag(
    "--method M",
    "auto (the default), resample, kde or kdevc; for one column also elk, ebfs or a family such "
    "as gamma; for several also hull, normal or taylor_thompson",
    default="auto",
)
SINGLE = [
    *KERNEL,
    Flag("--zeros", "for a continuous family: give 0 its observed share, and fit the rest"),
    Flag("--tail K", "for ebfs: how many values the tail replaces", whole),
]
JOINT = [
    _repeated("--classes NAME", "a column of codes, to be drawn as classes as text is"),
    Flag("--groups NAME", "for hull: a column of labels, or auto"),
    Flag("--weights W", "for hull: local (the default), published or published_text"),
    Flag("--match-moments", "for hull: stretch it to the data's means and variances"),
    Flag("--outline CORNERS", 'for hull: a convex "X,Y X,Y ..."; two make a rectangle', corners),
    Flag("--order O", "for hull: draw x first (the default), y, or alternate"),
    Flag("--smoothing B", "for hull: larger is more local (default: 1)", float),
    Flag("--bandwidth-factor F", "for kde and kdevc: times the rule's (default: 1)", float),
    Flag("--neighbours M", "for taylor_thompson (default: 5)", int),
    _yes_or_no("--standardise", "for taylor_thompson: measure in standard deviations (default)"),
]
SERIES = [
    Flag("--series", "keep how values follow one another; --method is then auto, arma or blocks"),
    Flag("--marginal M", "with --series: the method for one value (default: auto)"),
]
ARRIVALS = [
    Flag("--arrivals", "give times of arrival; --method is then auto or poisson"),
    Flag("--cycle X", "with --arrivals on a numeric clock: when the rate repeats, as 1440", float),
]
VOLUME = Flag("--volume F", "for arrivals: times the observed demand, as 1.2", float)
PERIOD = [
    Flag("--from TIME", "for arrivals: when to start (default: the record's first Monday)"),
    Flag("--until TIME", "for arrivals: when to stop, in place of -n"),
]
ROLES = [
    Flag("--arrival NAME", "the column that says when each entity came"),
    Flag("--by NAME", "the column of classes"),
    Flag("--no-by", "use no classes"),
    _repeated("--where TEST", "rows to keep, as desk=A or 'wait>0'; repeat it", checked(condition)),
    _repeated("--value NAME=COLUMN", "as service=minutes, or service=START..END; repeat it", named),
    _repeated(
        "--value-where NAME=TEST", "the rows that have that value, as service=agent>0", named
    ),
    _repeated("--value-censored NAME=TEST", "the rows where that value is unfinished", named),
    Flag("--case NAME", "in a log with a row for each event, the column that names the entity"),
    Flag("--cycle X", "on a numeric clock: when the rate repeats, as 1440", float),
    Flag("--like MODEL", "take the roles of this model file, as for next month's log", Path),
]
QUEUE = [
    Flag("--servers N", "one number, or 24 or 168 with commas (default: from the log)", staffing),
    _repeated("--service NAME", "the value that holds a server (default: service); repeat it"),
    Flag("--patience NAME", "the value after which an entity gives up (default: patience)"),
    Flag("--no-patience", "nobody gives up"),
    Flag("--unit U", "of values whose unit the log does not show: %(choices)s", choices=SECONDS_IN),
]
STUDY = [
    Flag("--seed S", "(default: 1, as stored)", whole),
    Flag("-n N", "the number of observations", whole),
    _repeated("--method M", "only these; repeat it"),
    Flag("--kernel K", "as for sample (default: gaussian)"),
    Flag("--replications R", "how many", whole),
]

_FILE = Flag("FILE", "a text, Parquet or JSON file, or a workbook; - is standard input")
_FILE_OR_MODEL = Flag("FILE", "a file of data, or a saved model; - is standard input")
_SPLIT = Flag("--split-by NAME", "say whether the classes in this column differ enough to matter")
_OUTPUT = Flag("-o --output OUT", "(default: standard output)", Path, default="-")
_COMPARE = [
    _FILE,
    _repeated("--method M", "compare only these; repeat it"),
    Flag("--pvalues", "test each family (slower)"),
    Flag("--csv", "write the whole table as CSV"),
    *KERNEL,
]
_SAMPLE = [
    _FILE_OR_MODEL,
    Flag("-n --size N", "how many (default: 1000)", whole, default=1000),
    Flag("--seed S", "(default: a new one, which is printed)", whole),
    _OUTPUT,
    Flag(
        "--format F",
        "%(choices)s; text has no header (default: csv, unless OUT ends in .xlsx or .parquet)",
        choices=["csv", "xlsx", "parquet", "text"],
    ),
    Flag("--inversion", "use one uniform a variate, so that models with one seed share them"),
    Flag("--antithetic", "use inversion, and add a column from 1 - u"),
    Flag(
        "--replications R",
        "write R columns, from independent streams; with --until, one below another",
        whole,
        default=1,
    ),
    *PERIOD,
    Flag(
        "--times-in UNIT",
        "for arrivals: write times from 0 in %(choices)s, in place of timestamps",
        choices=SECONDS_IN,
    ),
]
_EXPORT = [
    _FILE_OR_MODEL,
    Flag(
        "--to TOOL",
        f"code for {', '.join(TOOLS)}; for arrivals also {', '.join(SCHEDULE_TOOLS)} or schedule "
        "(.csv); or workbook (.xlsx), model (.json), report (.html). For a set of inputs, arena, "
        "simio, anylogic and jaamsim give a workbook",
        str.lower,
        required=True,
        choices=[*TOOLS, *SCHEDULE_TOOLS, "workbook", "model", "report", "schedule"],
    ),
    _OUTPUT,
    Flag("--points N", "the most points that a table may have", whole),
    Flag(
        "--times-in UNIT",
        "the unit of the values for jaamsim, of the clock in ciw and sim-tools, or of a numeric "
        "clock: %(choices)s (default: as in the column's name, or minutes)",
        choices=[*SECONDS_IN, "none"],
    ),
    Flag("--schedule-step WIDTH", "of a schedule, as 15min (default: 1h, or less if need be)"),
    Flag("--reason TEXT", "for the report: why you chose this model"),
    Flag("-n --size N", "for the report: the size of its sample (default: 1000)", whole),
    Flag("--seed S", "for the report: the seed of its sample (default: 42)", whole),
]
_INPUTS = [
    _FILE,
    Flag(
        "-o --output OUT",
        "a .zip of the model file, a synthetic log, a SimPy model and the report; or a .json of "
        "the model file alone",
        Path,
        default="-",
    ),
    Flag("--seed S", "of the check and the synthetic log (default: 42)", whole, default=42),
    Flag("--no-check", "leave out the replay check"),
]
_NAME = Flag("NAME", "such as distances", nargs="?")
_QUICK = Flag("--quick", "a smaller run, of under a minute")
_WORKERS = Flag("--workers N", "local processes", whole, default=1)
_SCHEDULER = Flag("--scheduler ADDRESS", "a Dask cluster's scheduler")

_DATA = {
    "choosing the data": ROWS,
    "values from a log": LOG,
    "frequencies and unfinished values": FORMS,
    "reading the file (each is detected unless given)": READING,
}
_MODEL = {
    "the model": [METHOD, *SINGLE],
    "over time": [*SERIES, *ARRIVALS, VOLUME],
    "several columns (repeat --column; give a bound once for all, or once for each)": JOINT,
    "possible values": [*LIMITS, STEP],
    **_DATA,
}
COMMANDS: dict[str, Command] = {
    "app": ("open the app; takes Streamlit's options", {}),
    "describe": (
        "say how a file was read, and what in a column could spoil a simulation",
        {"the file": [_FILE, _SPLIT], "possible values": [*LIMITS, STEP], **_DATA},
    ),
    "compare": (
        "rank all methods and families on held-out data",
        {"the comparison": _COMPARE, "possible values": [*LIMITS, STEP], **_DATA},
    ),
    "sample": (
        "write variates that behave like one or more columns, or come from a saved model",
        {"the sample": _SAMPLE, **_MODEL},
    ),
    "export": (
        "write a model as code for a simulation tool, a workbook, a model file or a report",
        {"the export": _EXPORT, **_MODEL},
    ),
    "inputs": (
        "fit all of a simulation's inputs to one log, and check that they reproduce it",
        {
            "the log": _INPUTS,
            "the roles (each is proposed unless given)": ROLES,
            "the queue of the check": QUEUE,
            "reading the file (each is detected unless given)": READING,
        },
    ),
    "study": (
        "rerun a published study and write its table as CSV; with no name, list the studies",
        {
            "the study": [_NAME, _QUICK, _OUTPUT],
            "changes to the published set-up": STUDY,
            "where to run; the results are the same anywhere": OneOf([_WORKERS, _SCHEDULER]),
        },
    ),
}
