"""Fitting series and arrivals."""
