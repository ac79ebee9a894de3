"""Bytes to a table: encoding, layout, cell values and workbooks."""
