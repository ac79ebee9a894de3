"""Models and samples in forms that other programs read."""
