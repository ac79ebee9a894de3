"""What the engine raises and warns about.

The app and the command show a `Refusal` to the user. Any other exception is a bug of ours.
"""


class Refusal(ValueError):
    """Something that the user gave cannot be used. The message is written for them."""


class ArgumentError(Refusal):
    """An argument or a choice is not among those allowed, whatever the data are."""


class DataError(Refusal):
    """The data cannot be used. The message says what was found and what is needed."""


class DensityError(Refusal):
    """A function is no density, or cannot be sampled as asked. The message says where."""


class DataWarning(UserWarning):
    """The data were used, but something about them or the result deserves attention."""


OUT_OF_MEMORY = "There is not enough memory for this. Use fewer rows or columns."
BUG = "This is a fault in Variate Lab, not in your data."
