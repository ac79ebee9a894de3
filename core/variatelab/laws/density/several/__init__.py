"""Rejection from log-concave densities of several variables."""
