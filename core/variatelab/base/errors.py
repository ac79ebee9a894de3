"""What the engine raises and warns about."""


class DataError(ValueError):
    """The data cannot be used. The message says what was found and what is needed."""


class DensityError(ValueError):
    """A function is no density, or cannot be sampled as asked. The message says where."""


class DataWarning(UserWarning):
    """The data were used, but something about them or the result deserves attention."""


OUT_OF_MEMORY = "There is not enough memory for this. Use fewer rows or columns."
