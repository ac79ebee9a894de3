"""From data to a model, and the comparison of methods."""
