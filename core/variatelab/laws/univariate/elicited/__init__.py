"""A smooth distribution through stated quantiles."""
