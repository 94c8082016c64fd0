"""Reads any supported file into grids of cells."""
