"""Pictures of a model by itself, for a notebook or a report."""
