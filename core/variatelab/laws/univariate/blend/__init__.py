"""The recommended generator: many candidate laws, averaged by how well they fit."""
