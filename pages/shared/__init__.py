"""Code that the pages share."""
