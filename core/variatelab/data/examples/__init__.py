"""Example data sets. README.md, beside them, lists their credits and licences."""

from dataclasses import dataclass
from importlib import resources

from variatelab.base.validation import check_choice
from variatelab.data.reading.reader import read_table
from variatelab.data.table import Table


@dataclass(frozen=True)
class Example:
    """How a data set is introduced."""

    title: str
    about: str


EXAMPLES = {
    "service_times": Example(
        "Service times (simulated)",
        "Simulated for this app: mostly quick jobs, and some slow ones.",
    ),
    "cafe_arrivals": Example(
        "Café arrivals (simulated)",
        "Simulated for this app: four weeks with a lunch rush, small groups and busy days.",
    ),
    "help_desk": Example(
        "Help desk calls (simulated)",
        "Simulated for this app: four weeks of calls on three topics, some of which hang up.",
    ),
    "cycle_times": Example(
        "Machine cycles (simulated)",
        "Simulated for this app: a machine that now and then runs slowly for a while.",
    ),
    "geyser": Example(
        "Old Faithful geyser",
        "Two peaks, and each value depends on the last. Azzalini and Bowman (1990).",
    ),
    "aircondit_failures": Example(
        "Air-conditioning failures", "Only twelve times between failures. Proschan (1963)."
    ),
    "groundbeef_serving": Example(
        "Ground beef servings", "Heaped on round numbers. From the R package fitdistrplus."
    ),
    "danish_claims": Example(
        "Danish fire losses", "A very heavy tail. From the R package fitdistrplus."
    ),
    "galaxies": Example("Galaxy velocities", "Several separate groups. Roeder (1990)."),
    "lake_huron": Example(
        "Level of Lake Huron", "Far from zero, and drifting. Brockwell and Davis (1991)."
    ),
    "mcycle": Example("Crash-helmet test", "Acceleration after an impact. Silverman (1985)."),
}

# Example 2.1 of Kaczynski et al. (2012).
HULL_EXAMPLE = (
    *((4.1, 1.5), (6.2, 3.4), (8.3, 5.1), (7.8, 6.4), (5.2, 7.8), (2.0, 4.5), (1.9, 1.3)),
    *((2.7, 2.1), (3.5, 3.9), (4.0, 4.3), (3.6, 2.2), (4.4, 5.2), (5.0, 3.1), (5.3, 5.3)),
)


def example_bytes(name: str) -> bytes:
    """Return the CSV file of an example."""
    check_choice("example", name, EXAMPLES)
    return resources.files(__name__).joinpath(f"{name}.csv").read_bytes()


def example(name: str = "service_times") -> Table:
    """Read one of the example data sets.

    Examples
    --------
    >>> example("geyser").frame.shape
    (299, 2)
    """
    return read_table(example_bytes(name))
