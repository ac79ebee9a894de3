"""From a file's bytes to a table. `reader.read_table` runs these stages in order.

1. `content` takes the bytes, and refuses the formats that hold no table.
2. `text` or `workbooks` cuts them into a `Grid` of `Cells`, all of which are text.
3. `layout` finds the header and the body in the grid, and leaves out the other lines.
   Parquet and JSON name their columns, so `records` does both of these stages for them.
4. `values` reads each column as numbers, durations or timestamps, and sets totals aside.
5. `assembly`, which runs the last two stages, makes the `Table`.

Every stage obeys the caller's `options` and the `limits`, and tells the `report` what it decided.
"""
