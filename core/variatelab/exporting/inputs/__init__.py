"""A set of inputs as a program, a SimPy model, a workbook, or one zip file."""
