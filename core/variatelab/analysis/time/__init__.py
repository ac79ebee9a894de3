"""Models over time beside their data: what a queue would feel, and the numbers behind plots."""
