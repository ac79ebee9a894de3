"""What users hold: laws behind a checked interface, and their files."""
