"""The studies of Hörmann and Bayar (2000), on generators for one variable."""
