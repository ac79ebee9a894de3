"""Laws of one variable, and the wrappers that bound or round any of them."""
