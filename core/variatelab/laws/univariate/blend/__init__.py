"""The recommended method: many candidate laws, averaged by how well they fit."""
