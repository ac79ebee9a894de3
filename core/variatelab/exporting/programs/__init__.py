"""Programs in Python and R for models that no expression can hold: arrivals, series and rows.

A law becomes a tree of `Call`s, each a routine with its data. A `Language` writes that tree at the
end of a file, below just the routines that it uses.
"""
