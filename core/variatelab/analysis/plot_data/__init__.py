"""The numbers behind each plot, in arrays small enough for a browser."""
