"""The parts of Published studies."""
