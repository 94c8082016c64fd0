"""Reductions: they drop bids that no cheapest award needs."""
