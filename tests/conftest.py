import gc
import importlib
from pathlib import Path

from hypothesis import HealthCheck, settings

# Derandomised, so that a run fails only when the code changes.
settings.register_profile(
    "project",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("project")

# Hypothesis also draws constants from the project's modules that are imported so far. With all of
# them imported first, a test's examples do not depend on which tests ran before it.
ROOT = Path(__file__).parents[1]
for base, pattern in [(ROOT / "core", "variatelab/*/**/*.py"), (ROOT, "pages/*/**/*.py")]:
    for path in sorted(base.glob(pattern)):
        parts = path.relative_to(base).with_suffix("").parts
        importlib.import_module(".".join(parts).removesuffix(".__init__"))


def pytest_collection_finish():
    """The app collects garbage at each upload, and would walk through every test and module."""
    gc.collect()
    gc.freeze()
