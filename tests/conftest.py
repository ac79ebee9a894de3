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
