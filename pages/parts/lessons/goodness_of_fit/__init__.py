"""The parts of the lesson Goodness of fit."""
