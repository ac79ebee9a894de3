"""Turn observed data into random variates."""
