"""From a whole log to a set of inputs."""
