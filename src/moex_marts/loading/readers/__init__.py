"""One module for each format.

A reader of grids has `NAMES`, the column names by which its header is found, and
`read(grid, options)`, which gives the grid's parts, or none if the grid is not in its format.
"""
