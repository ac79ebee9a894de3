"""The table of methods, and fitting by name."""
