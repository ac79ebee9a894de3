"""The studies of Kaczynski et al. (2012), on generators for pairs."""
