"""How sure an answer is, given that its inputs rest on only so many observations."""
