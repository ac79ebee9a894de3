"""The parts of the lesson Random numbers."""
