"""From an expert's estimates to a model, where there are no data."""
