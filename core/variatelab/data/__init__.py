"""From a file to a table, and from its columns to values."""
