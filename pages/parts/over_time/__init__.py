"""The parts of Over time."""
