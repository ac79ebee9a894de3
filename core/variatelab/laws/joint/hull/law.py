"""What every form of the hull method offers: points from uniforms, and how they arose."""

from abc import abstractmethod
from dataclasses import dataclass

from variatelab.base.validation import Floats
from variatelab.laws.joint.law import JointLaw


@dataclass(frozen=True, eq=False)
class Steps:
    """How one point is made. Here x is the column that is drawn first."""

    points: Floats  # the observations of the hull in use
    corners: Floats
    marginal: Floats  # the knots of x's CDF, which have equal steps between them
    u1: float  # within the group's own share, if there are several hulls
    u2: float
    knots: Floats  # the slice's lower end, the selected points by y, and its upper end
    weights: Floats  # of the knots, with a sum of 1
    levels: Floats  # the conditional CDF at the knots
    x: float
    y: float
    swapped: bool = False  # whether x is the data's second column


class Inversion(JointLaw):
    """A law in the plane that turns two uniform numbers into each point."""

    @abstractmethod
    def transform(self, u: Floats) -> Floats:
        """Return a point for each row of `u`."""

    @abstractmethod
    def explain(self, u1: float, u2: float) -> Steps:
        """Return the working behind one point."""

    @abstractmethod
    def outlines(self) -> list[Floats]:
        """Return the polygons that hold every point."""
