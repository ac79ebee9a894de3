"""Setting methods beside each other and beside the data."""
