"""The parts of the lesson Inverse transform."""
