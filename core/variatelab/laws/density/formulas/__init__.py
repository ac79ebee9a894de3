"""Formulas as data: text is parsed into a few fixed operations, and is never run."""
