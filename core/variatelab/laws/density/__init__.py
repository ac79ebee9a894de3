"""Exact variates from a density, by rejection from a hat that is built for it."""
