"""Fitting to values of which some were cut short, so that the real value is larger."""
