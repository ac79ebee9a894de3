"""Find the table in a grid: its header, its body, and the lines that are neither."""
