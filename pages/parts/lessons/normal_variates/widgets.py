"""The four parts of the lesson on normal variates. Each draws its film, then its arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.parts.lessons.normal_variates import figures
from pages.shared import link, player, tables
from pages.shared.figures.film import counts_up_to
from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats
from variatelab.base.wording import number, percent
from variatelab.randomness.normals import Pairs, box_muller_pairs, cholesky, polar_pairs
from variatelab.teaching.lessons import tails, typed

Uniforms = Callable[[int], Floats]
_ROWS = 10
_MOST_VARIABLES = 6


@dataclass(frozen=True)
class Part:
    """`show` takes the source of uniforms, a size, and the places for controls and arithmetic."""

    label: str
    words: str
    formula: str
    show: Callable[[Uniforms, int, DeltaGenerator, DeltaGenerator], None]


def _pairs(
    uniforms: Uniforms, size: int, controls: DeltaGenerator, working: DeltaGenerator, *, polar: bool
) -> None:
    with controls:
        text = link.text("Your own R₁ and R₂", "r", "", help="Two numbers, such as 0.3 0.8.")
    own = typed.numbers(text, "R₁ and R₂") if text.strip() else np.empty(0)
    if own.size not in (0, 2) or ((own < 0) | (own > 1)).any():
        raise ArgumentError("R₁ and R₂ are two numbers from 0 to 1, such as 0.3 0.8.")
    worked = (polar_pairs if polar else box_muller_pairs)(np.append(uniforms(2 * size), own))
    counts = [*counts_up_to(size), size + 1] if own.size else counts_up_to(size)
    captions = [
        (f"Pair {n:,}: " if n <= size else "Your pair: ")
        + _pair_working(worked, n - 1, polar=polar)
        for n in counts
    ]
    player.play(figures.pairs(worked, counts, captions, polar=polar))
    (r1, r2), (z1, z2) = worked.uniforms.T, worked.normals.T
    rows = pd.DataFrame({"R₁": r1, "R₂": r2, **worked.columns, "Z₁": z1, "Z₂": z2}).head(_ROWS)
    with working:
        tables.plain(rows, dict.fromkeys(rows.columns, "%.6f"))
        if polar:
            st.markdown(
                f"A row with no Z was rejected. Of {size:,} pairs, "
                f"**{percent(float(worked.accepted[:size].mean()))}** were kept; in the long run "
                "it is π/4, or 78.5%."
            )


def _pair_working(worked: Pairs, row: int, *, polar: bool) -> str:
    known = {name: values[row] for name, values in worked.columns.items()}
    found = ", ".join(f"{name} = {x:.3f}" for name, x in known.items() if np.isfinite(x))
    z1, z2 = worked.normals[row]
    outcome = f"so Z = ({z1:.3f}, {z2:.3f})"
    if not worked.accepted[row]:
        outcome = f"rejected, as {'W is not between 0 and 1' if polar else 'R₂ is 0'}"
    return f"{found}, {outcome}"


def _twelve(uniforms: Uniforms, size: int, _: DeltaGenerator, working: DeltaGenerator) -> None:
    u = uniforms(12 * size).reshape(-1, 12)
    z, counts = vl.randomness.sum_of_twelve(u), counts_up_to(size)
    sums = [
        f"{row[0]:.3f} + {row[1]:.3f} + … + {row[-1]:.3f} − 6" for row in u[np.subtract(counts, 1)]
    ]
    captions = [
        f"Draw {n:,}: {text} = {z[n - 1]:.3f}" for n, text in zip(counts, sums, strict=True)
    ]
    player.play(figures.twelve(z, counts, captions))
    places = np.arange(1.0, 7.0)
    ours, normal = tails.beyond(places)
    with working:
        twelves = [" + ".join(f"{r:.3f}" for r in row) for row in u[:5]]
        tables.plain(
            pd.DataFrame({"Twelve uniforms": twelves, "Less 6": z[:5]}), {"Less 6": "%.6f"}
        )
        st.markdown("The exact chance of exceeding z:")
        rows = {"z": places, "Sum of twelve": ours, "Normal": normal, "Ratio": ours / normal}
        tables.plain(
            pd.DataFrame(rows), {"Sum of twelve": "%.2e", "Normal": "%.2e", "Ratio": "%.3f"}
        )


def _correlated(
    uniforms: Uniforms, size: int, controls: DeltaGenerator, working: DeltaGenerator
) -> None:
    with controls:
        text = link.text("Covariance Σ", "covariance", "4 2; 2 3", help="A semicolon ends a row.")
        means = link.text("Means μ", "means", "1 2", help="Those left out are 0.")
        own = link.text("Your own Z", "z", "1 -1", help="Those left out are 0.")
    covariance = typed.matrix(text, "The covariance")
    factor, width = cholesky(covariance), len(covariance)
    if not 2 <= width <= _MOST_VARIABLES:
        raise ArgumentError(f"Give the covariance of 2 to {_MOST_VARIABLES} variables.")
    mean, chosen = typed.vector(means, "The means", width), typed.vector(own, "Z", width)
    normals = vl.randomness.box_muller(uniforms(2 * size * width))[: size * width]
    z = np.vstack([normals[: normals.size // width * width].reshape(-1, width), chosen])
    x = vl.randomness.correlated_normals(z, covariance, mean)
    counts = [*(counts_up_to(len(z) - 1) if len(z) > 1 else []), len(z)]
    captions = [f"Z = {_tuple(z[count - 1])} gives X = {_tuple(x[count - 1])}" for count in counts]
    captions[-1] = f"Your {captions[-1]}"
    ellipse = vl.randomness.correlated_normals(figures.circle(), covariance[:2, :2], mean[:2])
    player.play(figures.correlated(z, x, ellipse, counts, captions))
    with working:
        left, right = st.columns(2, gap="medium")
        left.markdown(
            "The factor, entry by entry:  \n" + "  \n".join(_factor_steps(covariance, factor))
        )
        lines = [
            f"X{i + 1} = {mean[i]:g} + "
            + " + ".join(f"{number(factor[i, k], 5)} × {_signed(chosen[k])}" for k in range(i + 1))
            + f" = **{number(x[-1, i], 7)}**"
            for i in range(width)
        ]
        right.markdown("Then, for your Z:  \n" + "  \n".join(lines))


def _factor_steps(covariance: Floats, factor: Floats) -> list[str]:
    lines = []
    for i, j in zip(*np.tril_indices(len(factor)), strict=True):
        taken = "".join(f" − {_signed(factor[i, k])} × {_signed(factor[j, k])}" for k in range(j))
        rest = f"({covariance[i, j]:g}{taken})"
        working = f"√{rest}" if i == j else f"{rest} / {number(factor[j, j], 5)}"
        lines.append(f"L({i + 1},{j + 1}) = {working} = **{number(factor[i, j], 5)}**")
    return lines


def _signed(value: float) -> str:
    return f"({number(value, 5)})" if value < 0 else number(value, 5)


def _tuple(values: Floats) -> str:
    return f"({', '.join(number(value).replace(',', '') for value in values)})"


PARTS = {
    "polar": Part(
        "Polar",
        "Marsaglia and Bray (1964) throw a point at a square and reject it if it misses the disc. "
        "Its direction is then random, with no sine or cosine, and only its distance is changed.",
        r"V = 2R - 1, \quad W = V_1^2 + V_2^2 < 1, \quad Z = C\,V, \quad C = \sqrt{-2 \ln W / W}",
        partial(_pairs, polar=True),
    ),
    "box_muller": Part(
        "Box–Muller",
        "Two independent normals are a point with a random angle, and a radius that is easy to "
        "invert. Box and Muller (1958) draw those two, and so get two exact variates at once.",
        r"\theta = 2\pi R_1, \quad W = \sqrt{-2 \ln R_2}, \quad Z = (W \cos\theta,\ W \sin\theta)",
        partial(_pairs, polar=False),
    ),
    "twelve": Part(
        "Sum of twelve",
        "Twelve uniforms have a sum with mean 6 and variance 1, and its middle looks normal. Its "
        "tails are far too thin, and it can never pass ±6.",
        r"Z = R_1 + R_2 + \dots + R_{12} - 6",
        _twelve,
    ),
    "correlated": Part(
        "Correlated",
        "Independent normals make a round cloud. The Cholesky factor L of a covariance stretches "
        "and shears it into that covariance. The first two variables are drawn.",
        r"X = \mu + L Z, \quad L L^{\mathsf T} = \Sigma",
        _correlated,
    ),
}
WORKED = {
    part.label: {"method": name, "generator": "textbook", "n": "10"} for name, part in PARTS.items()
}
