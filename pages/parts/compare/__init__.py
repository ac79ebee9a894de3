"""The parts of Compare methods."""
