"""The standard families: how each is estimated, and when it can apply."""
