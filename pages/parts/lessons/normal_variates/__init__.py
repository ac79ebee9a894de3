"""The parts of the lesson Normal variates."""
