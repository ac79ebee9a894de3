"""The convex-hull generator of Kaczynski et al. (2012), and its variants."""
