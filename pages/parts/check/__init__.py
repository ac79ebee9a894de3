"""The parts of Check the data."""
