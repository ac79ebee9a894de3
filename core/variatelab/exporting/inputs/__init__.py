"""A set of inputs as a program, a SimPy model, a workbook, or all that a simulation needs at once."""
