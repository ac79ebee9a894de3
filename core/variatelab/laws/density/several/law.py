"""The law of a log-concave density in several variables."""

from dataclasses import replace

import numpy as np

from variatelab.base.errors import DensityError
from variatelab.base.validation import Floats
from variatelab.laws.density.density import Function, Given
from variatelab.laws.density.several.cones import Cones
from variatelab.laws.density.several.frame import Domain, centred, check_terms, frame_for
from variatelab.laws.density.several.hat import JointHat
from variatelab.laws.density.several.polygons import Polygons
from variatelab.laws.joint.law import JointLaw

HATS = ("polygons", "cones")


class LogConcave(JointLaw):
    """Draws by rejection under tangent planes. `formula` may also be a function."""

    holds_observations = False

    def __init__(
        self,
        formula: Given,
        lower: Floats,
        upper: Floats,
        constraints: Floats | None,
        mode: Floats | None,
        method: str,
        points: Floats | None,
        most_points: int,
    ) -> None:
        self.formula, self.lower, self.upper, self.constraints = formula, lower, upper, constraints
        self.mode, self.method, self.points, self.most_points = mode, method, points, most_points
        function = Function(formula)
        cuts = function.formula.half_spaces(lower.size) if function.formula else []
        given = np.empty((0, lower.size + 1)) if constraints is None else constraints
        frame = frame_for(function, Domain(lower, upper, np.vstack([given, *cuts])), mode)
        frame.check_concave()
        check_terms(frame)
        self.envelope: JointHat
        if method == "polygons":
            self.envelope = Polygons(
                centred(frame) if len(cuts) + len(given) else frame, points, most_points
            )
            return
        # Cones leave out what is behind a wall, so they must start right on it.
        on_walls = np.select([frame.walls > 0, frame.walls < 0], [lower, upper], frame.origin)
        try:
            self.envelope = Cones(replace(frame, origin=on_walls))
        except DensityError:  # as when the mode is on a slanted edge
            self.envelope = Cones(centred(frame))

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        return self.envelope._draw(size, rng)
