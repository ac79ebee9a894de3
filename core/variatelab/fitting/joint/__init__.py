"""From rows and options to a joint model, and the comparison of methods."""
