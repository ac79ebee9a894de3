"""Classes such as "5-10", in which a frequency table may group its values."""
