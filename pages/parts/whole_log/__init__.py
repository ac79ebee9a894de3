"""The page Whole log."""
