"""The parts of the Several variables page."""
