"""From the bytes of a workbook to a grid of cells for each sheet."""
