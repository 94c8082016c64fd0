"""Bounds from pricing the demand rows, after which every supplier can be judged by itself."""
