"""Grids of cells in, a job out, and every fault with its cell."""
