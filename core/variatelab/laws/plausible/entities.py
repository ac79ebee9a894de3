"""Plausible mixes of classes."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.time.entities import Entities


def remixed(law: Entities, sizes: Floats, rng: np.random.Generator) -> Entities:
    """Move each class's share at all hours alike. `sizes` counts the entities of each period."""
    counts = sizes @ law.mix
    factors = rng.standard_gamma(counts + 1) / (counts + 1)
    mix = law.mix * factors
    return Entities(mix / mix.sum(axis=1, keepdims=True), law.periods, law.correlations, law.orders)
