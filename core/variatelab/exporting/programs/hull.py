"""The hull methods as calls of the routines in `routines/hull.*`."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.exporting.programs.calls import Call
from variatelab.laws.joint.hull.geometry import Boundary, rounding_slack
from variatelab.laws.joint.hull.single import Hull
from variatelab.laws.joint.hull.weights import Local
from variatelab.laws.joint.hull.whole import WholeInHull

_ON_THE_EDGE = 1e-9  # of a polygon's height: a point so near an edge lies on it


def single_hull(law: Hull) -> Call:
    weighing, boundary = law._weighing, law._boundary
    weigh = Call("published_weights", smoothing=law.smoothing, with_ends=not weighing.strict)
    if isinstance(weighing, Local):
        weigh = Call("local_weights", width=weighing.width)
    # The knots of x that are no observation's.
    first = int(boundary.left < law._x[0])
    beyond = np.delete(law._knots, np.s_[first : first + law._x.size])
    return Call(
        "hull",
        weigh=weigh,
        slack=-law._slack if weighing.strict else law._slack,
        floor=boundary._floor,
        ceiling=boundary._ceiling,
        beyond=beyond,
        rows=np.column_stack([law._x_by_y, law._y]),
    )


def whole_in_hull(law: WholeInHull, inner: Call) -> Call:
    """The routine wants the whole column first. `inner` is the call of the law that is rounded."""
    polygons, both, turned = law.outlines(), bool(law.integer.all()), not law.integer[0]
    if turned:
        polygons = [polygon[::-1, ::-1] for polygon in polygons]
    outlines = [_outline(polygon) for polygon in polygons if _spans_a_whole_x(polygon)]
    if not outlines:
        return inner
    call = Call(
        "whole_in_hull",
        both=both,
        move=Call("to_whole_point" if both else "to_same_height"),
        outlines=outlines,
        law=Call("swapped", law=inner) if turned else inner,
    )
    return Call("swapped", law=call) if turned else call


def _spans_a_whole_x(polygon: Floats) -> bool:
    return bool(np.ceil(polygon[:, 0].min()) <= polygon[:, 0].max())


def _outline(polygon: Floats) -> tuple[Floats, Floats, float]:
    boundary, y = Boundary(polygon), polygon[:, 1]
    return boundary._floor, boundary._ceiling, rounding_slack(y) + _ON_THE_EDGE * float(np.ptp(y))
