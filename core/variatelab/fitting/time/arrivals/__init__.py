"""The three layers of a model of arrivals: the rate, busy days, and the gaps that are left."""
