"""Finds the table in a grid: its header, what each column holds, and which rows are data."""
