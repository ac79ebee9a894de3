"""The convex-hull method of Kaczynski et al. (2012), and its variants."""
