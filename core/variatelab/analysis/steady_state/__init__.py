"""The steady-state density of a correlated series, after Chen and Kelton (2006)."""
