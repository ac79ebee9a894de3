"""The parts of From a formula."""
