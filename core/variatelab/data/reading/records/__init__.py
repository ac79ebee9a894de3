"""Formats that name their columns: Parquet and JSON."""
