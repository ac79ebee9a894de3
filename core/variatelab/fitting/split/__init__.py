"""Whether the classes of a column differ enough to be modelled apart."""
