"""How much of a model a bound would cut off."""

from variatelab.models.joint import JointModel
from variatelab.models.univariate import Model

_TRIAL = 10_000  # points, which tell a share to about a per cent


def share_beyond(model: Model | JointModel, side: str, bound: float) -> float:
    """A joint model's point is cut off if any of its columns is."""
    if isinstance(model, Model):
        return model.cdf(bound) if side == "lower" else model.sf(bound)
    points = model._coded(_TRIAL, rng=0)
    return float((points < bound if side == "lower" else points > bound).any(axis=1).mean())
