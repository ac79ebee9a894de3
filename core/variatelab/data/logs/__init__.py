"""Take values out of a raw log: chosen rows, timestamps, the gaps between them, and elapsed times.

Everything here knows a row by its position. `Table` puts the row labels back.
"""
