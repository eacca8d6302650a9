"""Where grids of cells come from and where result sheets go: a file, or an open Excel."""
