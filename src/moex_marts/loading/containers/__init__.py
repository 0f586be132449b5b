"""Opens files, and finds the grids of cells in them. Nothing here knows what a cell means."""
