"""Laws that the same data could as well have come from."""
