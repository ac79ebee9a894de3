"""The parts of From estimates."""
