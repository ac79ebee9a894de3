"""The law of a log-concave density in several variables."""

from dataclasses import replace

import numpy as np

from variatelab.checks import Floats
from variatelab.errors import DensityError
from variatelab.joint.law import JointLaw
from variatelab.rejection.density import Function, Given
from variatelab.rejection.several.cones import Cones
from variatelab.rejection.several.frame import Domain, centred, check_terms, frame_for
from variatelab.rejection.several.hat import JointHat
from variatelab.rejection.several.polygons import Polygons

HATS = ("polygons", "cones")


class LogConcave(JointLaw):
    def __init__(
        self,
        density: Given,
        lower: Floats,
        upper: Floats,
        constraints: Floats | None,
        mode: Floats | None,
        method: str,
        points: Floats | None,
        most_points: int,
    ) -> None:
        self.arguments = density, lower, upper, constraints, mode, method, points, most_points
        function = Function(density)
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
