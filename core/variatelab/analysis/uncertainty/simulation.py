"""The uncertainty that a simulation's answer inherits from its inputs.

The simulation is run on plausible inputs: all of them at once for the interval, and one at a time
for the shares (Song and Nelson 2015). Each case is run with two seeds. What the two runs have in
common is due to the inputs, and the rest is the simulation's own noise.
"""

import math
import numbers
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError
from variatelab.base.notes import Note
from variatelab.base.parallel import run_all
from variatelab.base.validation import Floats, Seed, as_generator, as_real, as_whole
from variatelab.base.wording import number, percent, quoted, quoted_names
from variatelab.models.base import MOST_PLAUSIBLE, ModelBase
from variatelab.models.inputs import InputSet

Simulation = Callable[[Any, np.random.Generator], float]
_FEWEST_DRAWS = 20
_BATCH = 5  # draws in one job, which share the cost of sending the inputs to a worker
_ONLY = "input"  # the name of a model that comes alone
_SURE = 2.0  # standard errors


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """A simulation's answer, and how far other data of the same size could have moved it.

    Attributes
    ----------
    estimate
        The mean answer with the inputs as they were fitted.
    low, high, level
        The interval that holds the true answer with about this probability.
    shares
        For each input: its `observations`, its `share` of the variance, and by how much twice its
        data would narrow the interval (`narrowing`). The largest share comes first.
    noise
        The standard deviation of one run, which more runs can reduce, as the interval's cannot.
    advice
        Where more data would help most.
    """

    estimate: float
    low: float
    high: float
    level: float
    shares: pd.DataFrame = field(repr=False)
    noise: float
    advice: str
    notes: tuple[Note, ...] = field(repr=False)

    def __str__(self) -> str:
        mean, low, high = (
            number(x, scale=self.high - self.low) for x in (self.estimate, self.low, self.high)
        )
        answer = (
            f"The answer is {mean}, with a {percent(self.level)} interval from {low} to {high}."
        )
        return " ".join([answer, self.advice, *self.notes])


def uncertainty(
    simulate: Simulation,
    inputs: Any,
    *,
    draws: int = 100,
    level: float = 0.9,
    rng: Seed = 0,
    executor: Executor | None = None,
    progress: Callable[[float], object] | None = None,
) -> Uncertainty:
    """Return an interval for a simulation's answer that includes the uncertainty of its inputs.

    Parameters
    ----------
    simulate
        Your simulation. It takes inputs in the form of `inputs` and a numpy Generator, from which
        it must draw all its random numbers, and it returns one number.
    inputs
        A model, a mapping from names to models, or an `InputSet`.
    draws
        The number of plausible inputs. With k inputs, `simulate` runs 2(k + 2) times for each.
    executor
        Where to run, such as a `ProcessPoolExecutor` or a Dask client's `get_executor()`. The
        result does not depend on it.

    Examples
    --------
    >>> from variatelab import example, fit
    >>> service = fit(example("service_times").values())
    >>> result = uncertainty(lambda model, rng: model.sample(2000, rng=rng).mean(), service)
    >>> result.low < service.mean() < result.high
    True
    """
    if not callable(simulate):
        raise ArgumentError("Give your simulation first: a function of the inputs and a Generator.")
    draws = as_whole("The number of draws", draws, _FEWEST_DRAWS, MOST_PLAUSIBLE)
    level = as_real("level", level, 0, 1)
    sizes, fixed = _sources(inputs)
    if not sizes:
        raise ArgumentError("None of these inputs rests on observations, so none can be varied.")
    seeds = as_generator(rng).integers(2**63, size=draws).tolist()
    jobs = [(simulate, inputs, [*sizes], seeds[x : x + _BATCH]) for x in range(0, draws, _BATCH)]
    answers = np.concatenate(list(run_all(_run_batch, jobs, executor, progress)))
    return _summary(answers, sizes, fixed, level)


def _sources(inputs: Any) -> tuple[dict[str, int], list[str]]:
    """Return the observations behind each input that can vary, and the names of the others."""
    if isinstance(inputs, InputSet):
        sizes = inputs._sources()
        return sizes, [name for name in ("arrivals", *inputs.names) if name not in sizes]
    models = inputs if isinstance(inputs, Mapping) else {_ONLY: inputs}
    sizes = {}
    for name, model in models.items():
        if not isinstance(model, ModelBase):
            raise ArgumentError(
                "The inputs must be a model, a set of inputs, or a mapping from names to models; "
                f"{quoted(str(name))} is of the type {type(model).__name__}."
            )
        if model._evidence:
            sizes[name] = model._evidence.observations
    return sizes, [name for name in models if name not in sizes]


def _varied(inputs: Any, names: list[str], seed: int, places: list[int]) -> Any:
    """Vary some inputs. Each gets the same variant alone as it does among all."""
    for place in places:
        rng, name = np.random.default_rng([seed, 0, place]), names[place]
        if isinstance(inputs, InputSet):
            inputs = inputs._varied(name, [inputs], rng)[0]
        elif isinstance(inputs, Mapping):
            inputs = {**inputs, name: inputs[name].plausible(1, rng=rng)[0]}
        else:
            inputs = inputs.plausible(1, rng=rng)[0]
    return inputs


def _run_batch(simulate: Simulation, inputs: Any, names: list[str], seeds: list[int]) -> Floats:
    """Return answers by draw, case and seed. The cases are none varied, all, and each alone."""
    cases = [[], [*range(len(names))]]
    if len(names) > 1:
        cases += [[place] for place in range(len(names))]
    answers = np.empty((len(seeds), len(cases), 2))
    for draw, seed in enumerate(seeds):
        for case, places in enumerate(cases):
            varied = _varied(inputs, names, seed, places)
            for run in range(2):
                answer = simulate(varied, np.random.default_rng([seed, 1, run]))
                if not isinstance(answer, numbers.Real):
                    raise ArgumentError(
                        f"The simulation must return one finite number, not {answer!r:.60}."
                    )
                if not math.isfinite(answer):
                    raise ArgumentError(
                        f"The simulation must return one finite number, not {answer}. Plausible "
                        "inputs can overload a queue, so let it run for a fixed time."
                    )
                answers[draw, case, run] = answer
    return answers


def _summary(answers: Floats, sizes: dict[str, int], fixed: list[str], level: float) -> Uncertainty:
    usual, estimate = answers[:, 0], float(answers[:, 0].mean())
    if (answers == answers[:, :1]).all():
        raise ArgumentError(
            "The answer was the same whatever the inputs. The simulation must draw from the "
            "inputs that it is given as its first argument, and not from models of its own."
        )
    together, *alone = (_steadiest(answers[:, case], usual) for case in range(1, answers.shape[1]))
    variance, error = _common_variance(together)
    # Shrinking takes the runs' noise out of the spread, and leaves that of the estimate in it.
    means = together.mean(axis=1)
    wanted = variance + usual.var() / usual.size
    shrunk = means.mean() + (means - means.mean()) * math.sqrt(min(wanted / (means.var() or 1), 1))
    low, high = np.quantile(shrunk, [(1 - level) / 2, (1 + level) / 2], method="median_unbiased")

    parts = np.array([_common_variance(each)[0] for each in alone or [together]])
    share = parts / (parts.sum() or math.nan)
    shares = pd.DataFrame(
        {
            "observations": [*sizes.values()],
            "share": share,
            "narrowing": 1 - np.sqrt(1 - share / 2),
        },
        pd.Index([*sizes], name="input"),
    ).sort_values("share", ascending=False, kind="stable")
    notes = []
    if variance < _SURE * error:
        text = "The runs' own noise hides the inputs' effect. Make them longer, or raise draws."
        notes.append(Note("noisy", text, warning=True))
    if fixed:
        text = (
            f"{quoted_names([*map(str, fixed)])} rest on no observations, and are taken as known."
        )
        notes.append(Note("fixed", text))
    noise = float(usual.std(ddof=1))
    return Uncertainty(
        estimate, float(low), float(high), level, shares, noise, _advice(shares), (*notes,)
    )


def _steadiest(answers: Floats, usual: Floats) -> Floats:
    """Take out the noise that a run shares with the one on the fitted inputs, if it shares much."""
    adjusted = (answers - usual) + usual.mean()
    return min(answers, adjusted, key=lambda pairs: float(np.var(np.diff(pairs))))


def _common_variance(pairs: Floats) -> tuple[float, float]:
    """Return the covariance of the two runs of each case, and its standard error."""
    products = np.prod(pairs - pairs.mean(axis=0), axis=1)
    error = float(products.std()) / math.sqrt(products.size)
    return max(float(products.sum()) / (products.size - 1), 0), error


def _advice(shares: pd.DataFrame) -> str:
    if shares["share"].isna().all():
        return "No input was seen to move the answer."
    first, top = quoted(str(shares.index[0])), shares.iloc[0]
    if len(shares) == 1:
        return f"Four times the {int(top['observations']):,} observations would about halve it."
    text = (
        f"{first} causes {percent(top['share'])} of the uncertainty, and twice its "
        f"{int(top['observations']):,} observations would narrow the interval by "
        f"{percent(top['narrowing'])}."
    )
    cheapest = (shares["share"] / shares["observations"]).idxmax()
    if cheapest != shares.index[0]:
        text += f" Each further observation helps most in {quoted(str(cheapest))}, which has fewer."
    return text
