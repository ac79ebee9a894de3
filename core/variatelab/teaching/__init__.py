"""The lessons and the published studies."""
