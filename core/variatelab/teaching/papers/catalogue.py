"""The one table of studies. The library, the command line and the app all read it."""

from variatelab.teaching.papers import chen_kelton
from variatelab.teaching.papers.hormann_bayar import collisions, distances, gaps, queue, variance
from variatelab.teaching.papers.kaczynski import (
    coverage,
    geyser,
    l_shape,
    mixture,
    modes,
    square,
    warranty,
)
from variatelab.teaching.papers.study import Study

STUDIES: dict[str, Study] = {
    "distances": distances.STUDY,
    "queue": queue.STUDY,
    "gaps": gaps.STUDY,
    "collisions": collisions.STUDY,
    "variance": variance.STUDY,
    "geyser": geyser.STUDY,
    "modes": modes.STUDY,
    "warranty": warranty.STUDY,
    "mixture": mixture.STUDY,
    "square": square.STUDY,
    "coverage": coverage.STUDY,
    "l_shape": l_shape.STUDY,
    **chen_kelton.STUDIES,
}
