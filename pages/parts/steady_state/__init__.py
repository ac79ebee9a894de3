"""The parts of Steady-state output."""
