"""Laws whose variates depend on the earlier ones: series, and arrivals."""
