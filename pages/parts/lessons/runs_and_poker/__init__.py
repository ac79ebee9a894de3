"""The parts of the lesson Runs and poker tests."""
